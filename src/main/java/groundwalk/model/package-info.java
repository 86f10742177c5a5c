/** Internal. Hamiltonians, states, and the rates that follow from them. */
@NullMarked
package groundwalk.model;

import org.jspecify.annotations.NullMarked;
