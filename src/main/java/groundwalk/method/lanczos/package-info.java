/**
 * Lanczos steps on a sampled state, with their chain, their fit and their extrapolation. Internal.
 */
@NullMarked
package groundwalk.method.lanczos;

import org.jspecify.annotations.NullMarked;
