package groundwalk.physics.observable;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A quantity to estimate: a function of the means of some estimators. */
public interface Observable extends Serializable {
  String name();

  List<Estimator> parts();

  /** Takes the mean of each part. */
  double combine(double[] means);

  /** No state has a lower true value. An estimate may, by its error. */
  default double lowest() {
    return Double.NEGATIVE_INFINITY;
  }

  /** No state has a higher true value. */
  default double highest() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * A diagonal estimator of the same name that has the same mean in any state of total spin zero.
   */
  default Optional<Observable> inSinglet() {
    return Optional.empty();
  }

  /** The known answer, for display only. */
  default OptionalDouble exact(QuantumSystem model) {
    return OptionalDouble.empty();
  }

  /** That of an order parameter, in the units of the structure factor. */
  default Optional<String> waveVector() {
    return Optional.empty();
  }
}
