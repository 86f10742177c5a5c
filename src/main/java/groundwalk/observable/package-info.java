/** Internal. What is measured along a chain. */
@NullMarked
package groundwalk.observable;

import org.jspecify.annotations.NullMarked;
