/** The rules for a chain's next move that serve any Hamiltonian and state. Internal. */
@NullMarked
package groundwalk.physics.dynamics;

import org.jspecify.annotations.NullMarked;
