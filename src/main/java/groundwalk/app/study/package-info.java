/** The paper's experiments and tools, beyond a plain run. Internal. */
@NullMarked
package groundwalk.app.study;

import org.jspecify.annotations.NullMarked;
