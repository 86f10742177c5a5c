package groundwalk.physics.observable;

import groundwalk.physics.operator.PauliString;
import java.util.OptionalDouble;

/**
 * What theory or a sum over the whole state says. It is shown beside estimates, and enters none.
 */
public interface ExactAnswers {
  /** Whether the state is the unique ground state. */
  default boolean isGroundState() {
    return false;
  }

  /** Whether its total spin is sure to be zero. */
  default boolean isSinglet() {
    return false;
  }

  /** Whether the state has one valley and no nearly frozen part. */
  default boolean mixes() {
    return false;
  }

  default OptionalDouble energy() {
    return OptionalDouble.empty();
  }

  /** The spectral gap of H. */
  default OptionalDouble spectralGap() {
    return OptionalDouble.empty();
  }

  /** From the lowest level of a named symmetry sector to its next; infinite if it has no other. */
  default OptionalDouble sectorGap() {
    return OptionalDouble.empty();
  }

  /** The norm of H. */
  default OptionalDouble norm() {
    return OptionalDouble.empty();
  }

  /** The mean of Z_k Z_(k + distance) over k. */
  default OptionalDouble zz(int distance) {
    return OptionalDouble.empty();
  }

  /** The mean of an estimator of one replica. */
  default OptionalDouble mean(Estimator estimator) {
    return OptionalDouble.empty();
  }

  default OptionalDouble value(PauliString pauli) {
    return OptionalDouble.empty();
  }
}
