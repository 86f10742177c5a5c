package groundwalk.method.project;

import groundwalk.physics.observable.Estimator;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pure estimate of a diagonal observable (Liu, Kalos and Chester 1974; Calandra Buonaura and
 * Sorella 1998). Each walker's value is weighted by the number of its descendants a lag later,
 * which {@link Genealogy} counts. That number tends to the ratio of the ground state to the guide,
 * so the estimate goes from the mixed one at lag zero to a plateau at the ground state's own.
 */
final class ForwardWalking {
  /** The population must have forgotten all but this, which takes two autocorrelation times. */
  private static final double FORGOTTEN = 0.02;

  /** A bias of this share of the error adds 3% to it in quadrature. */
  private static final double NEGLIGIBLE_BIAS = 0.25;

  /**
   * Among so many comparisons chance makes one fail by a little, so the last lag may be off by this
   * share of its error.
   */
  private static final double TOLERATED_BIAS = 0.5;

  /**
   * The lag that is used, the bias that it may leave, and whether the estimate has stopped changing
   * there.
   */
  record Plateau(int lag, double bias, boolean reached) {}

  private ForwardWalking() {}

  static boolean appliesTo(Estimator estimator) {
    return estimator.isDiagonal() && !estimator.isEnergy();
  }

  /**
   * The first lag that agrees with half of it and with all longer ones, and has let the population
   * forget.
   *
   * @param forward the estimate at each usable lag
   */
  static Plateau plateau(List<List<Trace>> forward, Relaxation relaxation, double rounding) {
    double bias = 0;
    for (int lag = Math.min(Lags.FEWEST, forward.size()) - 1; lag < forward.size(); lag++) {
      List<Trace> own = forward.get(lag);
      double rest =
          Math.abs(Traces.mean(own) - Traces.mean(forward.get(0))) * relaxation.afterLag(lag);
      double change =
          IntStream.concat(IntStream.of(Lags.half(lag)), IntStream.range(lag + 1, forward.size()))
              .mapToDouble(other -> Traces.differenceBeyondChance(own, forward.get(other)))
              .max()
              .orElseThrow();
      bias = Math.max(rest, change);
      if (change <= rounding
          && rest <= Traces.roughError(own) * NEGLIGIBLE_BIAS + rounding
          && relaxation.afterLag(lag) < FORGOTTEN) {
        return new Plateau(lag, bias, true);
      }
    }
    int last = forward.size() - 1;
    return new Plateau(
        last,
        bias,
        !(bias > Traces.roughError(forward.get(last)) * TOLERATED_BIAS)
            && relaxation.afterLag(last) < FORGOTTEN);
  }
}
