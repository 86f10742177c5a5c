/** Pilot chains, which find the burn-in, the valleys and the rare states before a run. Internal. */
@NullMarked
package groundwalk.method.convergence;

import org.jspecify.annotations.NullMarked;
