/** What a model is: a Hamiltonian, a state, and what is known about them. Internal. */
@NullMarked
package groundwalk.physics.model;

import org.jspecify.annotations.NullMarked;
