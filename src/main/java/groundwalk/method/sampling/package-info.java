/**
 * Monte Carlo averages over |psi|^2, as the run command takes them, with their errors and checks.
 * Internal.
 */
@NullMarked
package groundwalk.method.sampling;

import org.jspecify.annotations.NullMarked;
