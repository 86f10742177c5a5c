/** The kinds of state that a user can give to a Hamiltonian, and the list of them. Internal. */
@NullMarked
package groundwalk.app.catalogue.states;

import org.jspecify.annotations.NullMarked;
