package groundwalk.method.sampling;

import static groundwalk.job.Warning.Kind.SUSPECT;
import static groundwalk.job.Warning.Kind.UNCONVERGED;

import groundwalk.core.Numbers;
import groundwalk.job.Warning;
import groundwalk.statistics.Batches;
import groundwalk.statistics.ControlVariates;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Jackknife;
import groundwalk.statistics.Trace;
import java.util.List;
import java.util.stream.Stream;

/**
 * Whether a series is long enough for its error to hold. The checks read only traces and numbers,
 * so they serve any method.
 *
 * @param lengthFlag the flag that makes the run longer
 * @param timeUnit in which a chain changes noticeably
 * @param mixingTime after which the pilot chains agreed, or zero if there is none
 * @param targetError infinite if there is none
 */
public record ConvergenceChecks(
    String lengthFlag, double timeUnit, double mixingTime, double targetError) {
  /** Chance passes this once in 150,000 estimates. */
  private static final double DRIFT_SIGMAS = 4.5;

  /**
   * The chains together must last so many mixing times to have met the slowest mode more than once.
   */
  private static final int MIXING_TIMES = 4;

  /** A short run underestimates tau, so the advice asks for this many times what seems needed. */
  private static final int ADVICE_MARGIN = 2;

  /** In autocorrelation times: a batch this long holds one whole visit to a rare state. */
  private static final int EVENT_BATCH = 2;

  /** A floor above so many measured errors means that unseen states matter more than those seen. */
  private static final int DOMINANT_FLOOR = 2;

  /** Even a rough error meets a target that is this many times larger. */
  private static final int AMPLE_TARGET = 10;

  /**
   * What some checks found.
   *
   * @param evidence the effective samples that count towards convergence; infinite if these checks
   *     set no limit
   */
  public record Findings(List<Warning> warnings, double evidence) {
    static final Findings NONE = new Findings(List.of(), Double.POSITIVE_INFINITY);

    Findings(Warning warning, double evidence) {
      this(List.of(warning), evidence);
    }

    Findings and(Findings other) {
      return new Findings(
          Stream.concat(warnings.stream(), other.warnings.stream()).toList(),
          Math.min(evidence, other.evidence));
    }
  }

  /**
   * All the checks of a series that varies.
   *
   * @param plain the estimate from the traces
   * @param best the reported mean with its final error, and the traces that it came from
   * @param bounded whether the estimator stays finite near a zero of the state
   */
  public Findings all(
      List<Trace> traces,
      Estimate plain,
      ControlVariates.Mean best,
      ErrorFloor floor,
      boolean bounded) {
    Findings found = length(plain).and(rHat(plain));
    if (plain.isTooShort()) {
      return found;
    }
    if (floor.covers(plain.error())) {
      return found.and(drift(best.traces(), best.error()));
    }
    Findings rare = rareEvents(traces, plain, best.error(), floor.doubtful(), bounded);
    if (!rare.warnings.isEmpty()) {
      // One rare event near the beginning would look like a drift.
      return found.and(rare);
    }
    Findings drift = drift(traces, plain.error());
    return found.and(drift.warnings.isEmpty() ? drift(best.traces(), best.error()) : drift);
  }

  /**
   * Each chain must last {@link Estimate#TRUSTED_LENGTH} autocorrelation times, or tau itself comes
   * out too small.
   */
  public Findings length(Estimate plain) {
    double perChain = plain.time() / plain.chains();
    // Few chains cannot show a slow mode by their spread, so they must outlast it themselves.
    double outlasting =
        plain.chains() < Batches.LONG_BATCHES ? MIXING_TIMES * mixingTime / plain.chains() : 0;
    double evidence = plain.ess() > 0 ? plain.ess() : 0;
    if (!plain.isTooShort() && !(perChain < outlasting)) {
      return new Findings(List.of(), evidence);
    }
    double needed = Estimate.TRUSTED_LENGTH * (plain.tau() > timeUnit ? plain.tau() : timeUnit);
    return new Findings(
        Warning.of(
            UNCONVERGED,
            "The run is too short to trust: each chain needs %d autocorrelation times. Raise %s to %s or more.",
            Estimate.TRUSTED_LENGTH,
            lengthFlag,
            Numbers.round(ADVICE_MARGIN * Math.max(Math.max(perChain, outlasting), needed), 1)),
        evidence);
  }

  /**
   * The rank-normalised R-hat of Vehtari et al. (2021). It leaves m chains with m / (R-hat^2 - 1)
   * effective samples.
   */
  public Findings rHat(Estimate plain) {
    return plain.chainsDisagree()
        ? new Findings(
            Warning.of(
                UNCONVERGED,
                "%s disagree (R-hat %s). Raise --burn-in and %s.",
                plain.chains() == 1 ? "The chain's halves" : "The chains",
                Numbers.round(plain.rHat(), 3),
                lengthFlag),
            plain.chains() / (plain.rHat() * plain.rHat() - 1))
        : Findings.NONE;
  }

  /**
   * A mean that k rare events carry has the skew 1 / sqrt(k), and is far from Gaussian while k is
   * small.
   */
  public Findings rareEvents(
      List<Trace> traces, Estimate plain, double error, double floor, boolean bounded) {
    Batches batches = Batches.of(traces, EVENT_BATCH * plain.tau());
    if (!batches.restsOnFewEvents() && !(floor > DOMINANT_FLOOR * plain.error())) {
      return Findings.NONE;
    }
    double events = Math.min(Math.pow(batches.skew(), -2), Math.pow(plain.error() / floor, 2));
    return new Findings(
        Warning.of(
            ofRoughError(error),
            "The mean depends on rare states%s, which the run has visited too seldom to measure. Raise %s.",
            bounded ? "" : " or near-zeros of the state",
            lengthFlag),
        events > 0 ? events : 0);
  }

  /** Compares the beginning of the chains with the rest, by {@link Batches#drift}. */
  public Findings drift(List<Trace> traces, double error) {
    return Math.abs(Batches.drift(traces, error)) > DRIFT_SIGMAS
        ? new Findings(
            Warning.of(
                UNCONVERGED,
                "The chains' beginnings differ from the rest, so they still remembered their start. Raise --burn-in."),
            Double.POSITIVE_INFINITY)
        : Findings.NONE;
  }

  /** For a series that stayed constant although its quantity is not. */
  public Findings neverChanged(long moves, double bound) {
    return new Findings(
        Warning.of(
            ofRoughError(bound),
            "The value never changed in %d moves, but other states have other values: they are rare, or the chains are stuck. The error is a rough bound on what they add. Raise %s.",
            moves,
            lengthFlag),
        0);
  }

  /** For a function of means that is not defined everywhere within their errors. */
  public Findings roughFunction(Jackknife jackknife) {
    return new Findings(
        Warning.of(
            UNCONVERGED,
            "It is a function of means that are still too rough for its error to hold. Raise %s.",
            lengthFlag),
        jackknife.significance());
  }

  private Warning.Kind ofRoughError(double error) {
    return Double.isFinite(targetError) && AMPLE_TARGET * error <= targetError
        ? SUSPECT
        : UNCONVERGED;
  }
}
