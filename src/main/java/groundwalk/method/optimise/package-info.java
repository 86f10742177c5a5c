/** Variational Monte Carlo: finds a good state by stochastic reconfiguration. Internal. */
@NullMarked
package groundwalk.method.optimise;

import org.jspecify.annotations.NullMarked;
