package groundwalk.job;

import groundwalk.core.Numbers;
import groundwalk.statistics.Curve;
import groundwalk.statistics.Estimate;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The best estimate of one observable at one point, and how far it can be trusted.
 *
 * @param plain the paper's time average
 * @param statisticalError that of the sampling alone, which {@code error} may exceed for a bias
 * @param evidence the effective samples that count towards convergence; more time should raise it
 */
public record Result(
    Estimate plain,
    double mean,
    double error,
    double statisticalError,
    double evidence,
    Context context,
    Curve curve,
    List<Warning> warnings,
    Projected projected,
    List<Projected.Stage> stages)
    implements Serializable {

  /**
   * By so many errors an estimate may pass the bounds of its operator. At the very edge, chance
   * does so once in 30,000 runs.
   */
  private static final double CHANCE = 4;

  /** What is stored beside an estimate without entering it; NaN where it does not apply. */
  public record Context(
      double exact,
      double acceptance,
      double tvDistance,
      double sectorTvDistance,
      double perSite,
      double vScore,
      Place place,
      @Nullable Step step)
      implements Serializable {
    /** For a mean that is multiplied by this factor. */
    Context scaled(double factor) {
      return new Context(
          exact,
          acceptance,
          tvDistance,
          sectorTvDistance,
          factor * perSite,
          Double.isNaN(factor) ? factor : vScore,
          place,
          step);
    }
  }

  /**
   * What tells the points of a job apart, beside their sites, and what is known of the sector.
   *
   * @param coupling the one that is swept, if any
   * @param waveVector of an order parameter
   * @param sector the symmetry sector that the job names, if any
   * @param sectorGap to that sector's next level, if it was diagonalised; else NaN
   */
  public record Place(
      @Nullable String cells,
      @Nullable String coupling,
      double couplingValue,
      @Nullable String waveVector,
      @Nullable String sector,
      double sectorGap)
      implements Serializable {}

  /**
   * The Lanczos step that an estimate belongs to, if any.
   *
   * @param number null for the extrapolation
   * @param variance of the energy in that step's state; NaN where it cannot be had
   */
  public record Step(@Nullable Integer number, double variance, double varianceError)
      implements Serializable {}

  public boolean converged() {
    return !isStuck()
        && warnings.stream().noneMatch(warning -> warning.kind() == Warning.Kind.UNCONVERGED);
  }

  public boolean isStuck() {
    return warnings.stream().anyMatch(warning -> warning.kind() == Warning.Kind.STUCK);
  }

  /**
   * Holds the estimate to the range of its operator. Within {@link #CHANCE} errors it is moved to
   * the edge, which is nearer the truth. Beyond them, or with an error wider than the range, it is
   * withheld, with all that would repeat it.
   */
  public Result within(double lowest, double highest, double rounding, String remedy) {
    double inside = Math.max(lowest, Math.min(highest, mean));
    if (inside == mean || Double.isNaN(mean)) {
      return this;
    }
    if (Math.abs(mean - inside) <= CHANCE * error + rounding && error <= highest - lowest) {
      return new Result(
          plain,
          inside,
          error,
          statisticalError,
          evidence,
          context.scaled(inside / mean),
          curve,
          warnings,
          projected,
          stages);
    }
    List<Warning> more = new ArrayList<>(warnings);
    more.add(
        new Warning(
            Warning.Kind.UNCONVERGED,
            "No estimate is given, because the average fell outside the range from %s to %s that any state must keep. %s"
                .formatted(Numbers.round(lowest, 4), Numbers.round(highest, 4), remedy)));
    return new Result(
        plain,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        evidence,
        context.scaled(Double.NaN),
        curve,
        more,
        projected.withheld(),
        List.of());
  }

  /** With one more reason for not being converged, if it is not. */
  public Result explained(String reason) {
    List<Warning> more = new ArrayList<>(warnings);
    more.add(new Warning(Warning.Kind.UNCONVERGED, reason));
    return converged()
        ? this
        : new Result(
            plain,
            mean,
            error,
            statisticalError,
            evidence,
            context,
            curve,
            more,
            projected,
            stages);
  }

  public Optional<String> warning() {
    return warnings.stream().map(Warning::text).reduce((all, next) -> all + " " + next);
  }
}
