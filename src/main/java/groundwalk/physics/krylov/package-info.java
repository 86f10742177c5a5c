/**
 * The amplitudes of H psi, H^2 psi and so on at one string, which may be a zero of psi. Internal.
 */
@NullMarked
package groundwalk.physics.krylov;

import org.jspecify.annotations.NullMarked;
