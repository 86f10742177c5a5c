/**
 * Chains, their starts and their saved state. Internal.
 *
 * <p>A chain's path depends only on the seed, the parameter point, its start and burn-in, and its
 * number: not on what it measures, where it runs, or where it is paused.
 */
@NullMarked
package groundwalk.method.chain;

import org.jspecify.annotations.NullMarked;
