package groundwalk.method.lanczos;

import java.util.List;
import java.util.Optional;

/**
 * The energy extrapolated to zero variance (Sorella 2001; Hu, Becca, Parola and Sorella, Phys. Rev.
 * B 88, 060402 (2013)). Near an eigenstate the excess energy is proportional to the variance, so a
 * line through two steps gives
 *
 * <pre>  E = E_2 - v_2 (E_1 - E_2) / (v_1 - v_2).</pre>
 *
 * <p>It finds the nearest eigenstate, which need not be the lowest.
 *
 * @param systematic the part of the error that no longer run would remove
 */
record ZeroVariance(double energy, double statistical, double systematic) {
  /**
   * The systematic error over the distance from the last step's energy. docs/lanczos.md gives the
   * models that set it.
   */
  private static final double SYSTEMATIC = 1;

  /**
   * A line through two variances that differ by less than this share of the first is too steep to
   * trust.
   */
  private static final double LEAST_FALL = 0.1;

  /** A step's energy and variance, with their errors. */
  record Point(double energy, double error, double variance, double varianceError) {}

  /**
   * Takes the distinct steps in their order. Uses the last two that have a variance; nothing unless
   * it falls between them.
   */
  static Optional<ZeroVariance> of(List<Point> steps) {
    Point last = steps.get(steps.size() - 1);
    if (last.variance == 0) {
      return Optional.of(new ZeroVariance(last.energy, last.error, 0));
    }
    List<Point> known = steps.stream().filter(step -> !Double.isNaN(step.variance)).toList();
    if (known.size() < 2) {
      return Optional.empty();
    }
    Point first = known.get(known.size() - 2);
    Point second = known.get(known.size() - 1);
    double fall = first.variance - second.variance;
    if (!(fall > LEAST_FALL * first.variance)) {
      return Optional.empty();
    }
    double lever = second.variance / fall;
    // A step never raises the true energy.
    double slope = Math.max(0, first.energy - second.energy) / fall;
    double line = second.energy - slope * second.variance;
    // The four errors are correlated, and their plain sum holds whatever the correlations are.
    double statistical =
        lever * (first.error + slope * first.varianceError)
            + (1 + lever) * (second.error + slope * second.varianceError);
    // A later step without a variance may lie below the line's end, and the ground state does too.
    return Optional.of(
        new ZeroVariance(
            Math.min(line, last.energy),
            Math.max(statistical, last.error),
            SYSTEMATIC * (second.energy - Math.min(line, last.energy))));
  }

  double error() {
    return Math.hypot(statistical, systematic);
  }
}
