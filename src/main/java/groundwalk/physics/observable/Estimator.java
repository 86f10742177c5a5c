package groundwalk.physics.observable;

import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A function of the state of a chain, whose time average is an observable or a part of one. */
public interface Estimator extends Observable {
  @Override
  default List<Estimator> parts() {
    return List.of(this);
  }

  @Override
  default double combine(double[] means) {
    return means[0];
  }

  /** How many independent copies of the chain it looks at. */
  default int replicas() {
    return 1;
  }

  /** A state like this one where it has another value than in most, if guessing would find none. */
  default byte[] witness(byte[] bits) {
    return bits;
  }

  /** The size of its values. */
  default double magnitude() {
    return 1;
  }

  /** Differences up to this size are rounding. */
  default double rounding() {
    return 1e-9 * magnitude();
  }

  /** The quantity, or its local estimator, at the replicas' positions. */
  double value(List<Walker> replicas);

  /**
   * With the plain local estimator, the only one whose mean over a projector's walkers is the mixed
   * estimate.
   */
  default Estimator unbalanced() {
    return this;
  }

  /** Makes a tracker for this, and for as many of those still waiting as it can serve with it. */
  Tracker tracker(List<Estimator> waiting, List<Walker> replicas, Measurement measurement);

  /** Trackers are saved in this order, so a released kind must keep its rank. */
  int rank();

  /** The operator behind its local estimator, if it has one. */
  default Optional<Operator> operator() {
    return Optional.empty();
  }

  default boolean isEnergy() {
    return false;
  }

  default boolean isDiagonal() {
    return true;
  }

  /** Whether its estimator stays within its magnitude, even near a zero of the state. */
  default boolean isBounded() {
    return true;
  }

  /** The chain time between its evaluations; zero if it is integrated exactly along the path. */
  default double spacing(Measurement measurement, Walker walker) {
    return 0;
  }

  /** What flipping does to a diagonal observable, up to a constant factor. Restores the bits. */
  default double change(byte[] bits, Flips flips) {
    return 0;
  }

  static double difference(ToDoubleFunction<byte[]> value, byte[] bits, Flips flips) {
    flips.applyTo(bits);
    double after = value.applyAsDouble(bits);
    flips.applyTo(bits);
    return after - value.applyAsDouble(bits);
  }

  static <T> List<T> only(Class<T> type, List<? extends Observable> observables) {
    return observables.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
