package groundwalk.physics.observable;

import groundwalk.physics.dynamics.KernelChoice;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a chain measures, and how finely.
 *
 * @param timeUnit a power of two near the time in which each site moves once
 * @param finestBin the width that bins start with, a power of two
 * @param bins how many bins a chain may hold, an even number
 */
public record Measurement(
    List<Observable> observables,
    KernelChoice kernel,
    double timeUnit,
    double finestBin,
    int bins,
    @Nullable Controls controls)
    implements Serializable {

  public List<Estimator> estimators() {
    return observables.stream()
        .flatMap(observable -> observable.parts().stream())
        .distinct()
        .toList();
  }

  public int replicas() {
    return observables.stream()
        .flatMap(observable -> observable.parts().stream())
        .mapToInt(Estimator::replicas)
        .max()
        .orElse(1);
  }
}
