package groundwalk.physics.model;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.State;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A model that leaves its Hamiltonian, its state and what is known of them to another, for those
 * that change a little.
 */
public interface ForwardingModel extends Model {
  Model own();

  @Override
  default Operator hamiltonian() {
    return own().hamiltonian();
  }

  @Override
  default State state() {
    return own().state();
  }

  @Override
  default ExactAnswers known() {
    return own().known();
  }

  @Override
  default List<Symmetry> automorphisms() {
    return own().automorphisms();
  }

  @Override
  default QuantumNumbers quantumNumbers() {
    return own().quantumNumbers();
  }

  @Override
  default OptionalInt ones() {
    return own().ones();
  }

  @Override
  default Optional<ClassicalOrder> classical() {
    return own().classical();
  }

  @Override
  default boolean isVariational() {
    return own().isVariational();
  }

  @Override
  default Variant variant() {
    return own().variant();
  }

  @Override
  default Optional<Lattice> lattice() {
    return own().lattice();
  }

  @Override
  default double timeUnit() {
    return own().timeUnit();
  }

  @Override
  default double nanoseconds(boolean jump) {
    return own().nanoseconds(jump);
  }
}
