package groundwalk.method.sampling;

import static groundwalk.job.Warning.Kind.ABOUT_THE_STATE;
import static groundwalk.job.Warning.Kind.AGAINST_EXACT;

import groundwalk.core.Numbers;
import groundwalk.job.Warning;
import java.util.Optional;

/** Holds an estimate against what is known without it. An unknown value is NaN, and passes. */
public final class ValueChecks {
  /** A mean gathers the rounding of many values, so it is allowed this many times that of one. */
  public static final int ROUNDINGS = 10;

  /** Chance passes this once in 1.7 million estimates. */
  private static final int SIGMAS = 5;

  /** Of the size of H: a product state may be all but exact, and an optimisation is not. */
  private static final double POOR = 1e-3;

  /** A variance is read to its first digit, so a smaller missing share misleads nobody. */
  private static final double UNSEEN_SHARE = 0.25;

  private ValueChecks() {}

  /** The last check, for faults that all others miss. It steers nothing. */
  public static Optional<Warning> exactValue(
      double mean, double error, double rounding, double exact, String lengthFlag) {
    return Warning.when(
        Math.abs(mean - exact) > SIGMAS * error + ROUNDINGS * rounding,
        AGAINST_EXACT,
        "The estimate lies more than %d errors from the exact value, so its error is too small. Do not use it; raise --burn-in and %s.",
        SIGMAS,
        lengthFlag);
  }

  /**
   * An optimised state should be no worse than the product state that it was offered as a start.
   *
   * @param magnitude the size of H
   */
  public static Optional<Warning> ceiling(
      double energy, double error, double rounding, double ceiling, double magnitude) {
    return Warning.when(
        energy - SIGMAS * error - ROUNDINGS * rounding > ceiling + POOR * magnitude,
        ABOUT_THE_STATE,
        "A product state has the lower energy %s, so this state is poor. Optimise with --ansatz rbm --signs learn, or another --seed.",
        Numbers.round(ceiling, 7));
  }

  /**
   * The local energy diverges at a zero of the state, so states that are never visited can hold
   * much of its variance.
   */
  public static Optional<Warning> variance(double measured, double unseen, double rounding) {
    return Warning.when(
        unseen > measured * UNSEEN_SHARE + rounding,
        ABOUT_THE_STATE,
        "The variance and the V-score may be far too low: near-zeros of the state that are too rare to be visited add to them.");
  }
}
