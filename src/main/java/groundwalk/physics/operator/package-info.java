/**
 * Hermitian operators, known by their columns: Pauli sums and the flips that they make. Internal.
 */
@NullMarked
package groundwalk.physics.operator;

import org.jspecify.annotations.NullMarked;
