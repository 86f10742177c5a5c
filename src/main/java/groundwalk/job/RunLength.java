package groundwalk.job;

import groundwalk.core.Numbers;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * The measured time that a point's chains are to reach. On the way to a target error it depends
 * only on estimates at fixed chain times, so a resumed run decides as an unbroken one would.
 *
 * @param evidence the most that the worst unconverged estimate has had
 * @param since the time at which that was reached
 */
public record RunLength(double time, double evidence, double since) implements Serializable {
  /** An estimate of the error from a short run is rough, so no step goes further than this. */
  private static final double LARGEST_STEP = 16;

  /** Chains are stuck if this many times the time has not doubled the evidence. */
  private static final double PATIENCE = 64;

  /** In time units: what any chain is given. */
  private static final double LEAST_TRIAL = 4096;

  /**
   * The time is aimed this much beyond error^2 / target^2, so that noise seldom asks for another
   * round.
   */
  private static final double OVERSHOOT = 1.1;

  /**
   * The error of an unconverged estimate says little, so its time grows by a factor between these
   * two.
   */
  private static final double LEAST_BLIND_STEP = 2;

  private static final double LARGEST_BLIND_STEP = 4;

  public static RunLength of(double time) {
    return new RunLength(time, 0, time);
  }

  /** The next goal on the way to a target error, or this one if more time would not help. */
  public RunLength towards(Method.Pace pace, Equilibration equilibration, List<Result> results) {
    if (!pace.openEnded()) {
      boolean wantsTime =
          equilibration.settled()
              && pace.mixes()
              && results.stream().anyMatch(result -> !result.converged() && !result.isStuck());
      return wantsTime && 2 * time <= Math.min(pace.patience(), pace.longest())
          ? of(2 * time)
          : this;
    }
    double worst = worstEvidence(results);
    boolean stuck = isStuck(pace, equilibration, results);
    double step = 1;
    for (Result result : results) {
      if (result.projected().isExtrapolated()) {
        continue;
      }
      // No length takes an error below its bias.
      double bias = result.projected().bias();
      double excess = result.error() / (bias > pace.targetError() ? bias : pace.targetError());
      double needed =
          result.converged() ? factor(excess) : stuck || result.isStuck() ? 1 : blindFactor(excess);
      step = time * needed > pace.longest() ? step : Math.max(step, needed);
    }
    if (step == 1) {
      return this;
    }
    double next = time * Math.min(LARGEST_STEP, step);
    next = pace.countsSteps() ? Math.ceil(next) : next;
    if (Double.isInfinite(worst)) {
      return of(next);
    }
    return isGain(worst) ? new RunLength(next, worst, time) : new RunLength(next, evidence, since);
  }

  /** An error falls as the square root of the time. Takes the error over its target. */
  private static double factor(double excess) {
    return excess <= 1 ? 1 : OVERSHOOT * excess * excess;
  }

  private static double blindFactor(double excess) {
    return excess > 1 ? Math.min(LARGEST_BLIND_STEP, 1 + excess * excess) : LEAST_BLIND_STEP;
  }

  /** Why the target error is given up for the unconverged estimates, if it is. */
  public Optional<String> reasonToGiveUp(
      Method.Pace pace, Equilibration equilibration, List<Result> results) {
    if (!pace.openEnded()
        || results.stream().allMatch(Result::converged)
        || !(isStuck(pace, equilibration, results) || results.stream().anyMatch(Result::isStuck))) {
      return Optional.empty();
    }
    return Optional.of(
        !equilibration.settled() || !pace.mixes() || !isStuck(pace, equilibration, results)
            ? "The target error was given up, because the chains do not mix."
            : "The target error was given up, because %s times the time left the effective samples near %s."
                .formatted(
                    Numbers.round(time / since, 2), Numbers.round(worstEvidence(results), 2)));
  }

  private boolean isStuck(Method.Pace pace, Equilibration equilibration, List<Result> results) {

    return !equilibration.settled()
        || !pace.mixes()
        || (!isGain(worstEvidence(results))
            && time
                >= Math.max(
                    LEAST_TRIAL * pace.timeUnit(),
                    PATIENCE * Math.max(since, equilibration.burnIn())));
  }

  private boolean isGain(double newEvidence) {
    return newEvidence > Math.max(1, 2 * evidence);
  }

  private static double worstEvidence(List<Result> results) {
    return results.stream()
        .filter(result -> !result.converged() && !result.isStuck())
        .mapToDouble(Result::evidence)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
