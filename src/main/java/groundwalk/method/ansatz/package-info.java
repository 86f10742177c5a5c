/**
 * The forms that an optimised state can take, each with its parameters, starts, derivatives and
 * stored arrays. Internal.
 */
@NullMarked
package groundwalk.method.ansatz;

import org.jspecify.annotations.NullMarked;
