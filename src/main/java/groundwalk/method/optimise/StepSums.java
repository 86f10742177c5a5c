package groundwalk.method.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * All that the workers find in one step. It is packed into one array on its way, so that the
 * workers' sums add.
 *
 * @param rows the samples themselves, if they are kept in place of S
 * @param projected null unless a guide is being fitted to its own projection
 */
record StepSums(Covariances sampled, List<float[]> rows, StepSums.@Nullable Projected projected) {
  /** The sums of the derivatives O_k over projected walkers, and the number of those. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Projected(double[] derivatives, double walkers) {}

  static int length(int parameters, boolean keepsSamples, boolean fitting) {
    return Covariances.length(parameters, keepsSamples) + (fitting ? parameters + 1 : 0);
  }

  double[] packed() {
    return projected == null
        ? sampled.sums()
        : ArrayUtils.addAll(
            sampled.sums(), ArrayUtils.add(projected.derivatives, projected.walkers));
  }

  static StepSums unpack(int parameters, double[] packed, List<float[]> rows, boolean fitting) {
    int end = packed.length - parameters - 1;
    return new StepSums(
        new Covariances(parameters, packed),
        rows,
        !fitting
            ? null
            : new Projected(
                Arrays.copyOfRange(packed, end, end + parameters), packed[end + parameters]));
  }

  /**
   * The force lowers the energy; or, in a fit, it raises the overlap with the projected state. The
   * gradient of the log of that overlap is the mean of O_k over the projected walkers, less its
   * mean over |psi|^2.
   */
  Optional<NaturalGradient> direction() {
    double[] force = new double[sampled.size()];
    Arrays.setAll(
        force,
        k ->
            projected == null
                ? sampled.force(k)
                : projected.derivatives[k] / projected.walkers - sampled.derivative(k));
    return NaturalGradient.solve(sampled, rows, force);
  }
}
