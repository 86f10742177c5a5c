package groundwalk.job;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is stored beside a projected estimate; NaN or null for any other. A Lanczos step has the
 * kind alone.
 *
 * @param kind what the estimate is
 * @param bias what may remain from the finite population, the finite lag and the guide's near-zeros
 * @param lag of forward walking
 * @param window over which the mean weights are multiplied
 */
public record Projected(
    @Nullable String kind,
    double guideMean,
    double guideError,
    double mixedMean,
    double mixedError,
    double bias,
    double lag,
    double window,
    @Nullable Integer walkers)
    implements Serializable {
  public static final Projected NONE = of(null, Double.NaN);

  /** The kinds of an energy. */
  public static final String EXACT = "exact";

  public static final String UPPER_BOUND = "upper bound";
  public static final String EXTRAPOLATED = "extrapolated";

  /** The series of {@link Stage}s. */
  public static final String FALL = "burn-in";

  public static final String WINDOW = "window";
  public static final String LAG = "lag";

  public static Projected of(@Nullable String kind, double bias) {
    double none = Double.NaN;
    return new Projected(kind, none, none, none, none, bias, none, none, null);
  }

  /** Such an error is mostly systematic, so no target applies to it. */
  public boolean isExtrapolated() {
    return EXTRAPOLATED.equals(kind);
  }

  /**
   * Beside a mean that is withheld. The mixed estimate comes from the same walkers, and for the
   * energy it is that very mean.
   */
  Projected withheld() {
    return new Projected(
        EXACT.equals(kind) ? UPPER_BOUND : kind,
        guideMean,
        guideError,
        Double.NaN,
        Double.NaN,
        bias,
        lag,
        window,
        walkers);
  }

  /** The estimate at one time of the burn-in, or with one window or lag. */
  public record Stage(String series, double time, double mean, double error)
      implements Serializable {}
}
