/** Internal. The paper's experiments and tools, beyond a plain run. */
@NullMarked
package groundwalk.study;

import org.jspecify.annotations.NullMarked;
