/** Internal. The paper's Lemma 1: a complex system made real by one more qubit. */
@NullMarked
package groundwalk.model.ancilla;

import org.jspecify.annotations.NullMarked;
