package groundwalk.statistics;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The time-weighted mean of several chains, with its error. NaN marks what the data cannot give.
 *
 * <p>One convention holds throughout: error^2 = variance * tau / time, and ess = time / tau. Tau is
 * the larger of emcee's estimate and posterior's; the second also sees chains that disagree.
 *
 * @param time summed over chains
 * @param tauError Madras and Sokal's formula for a window of five autocorrelation times
 * @param tauEmcee emcee's estimate alone, in chain time
 * @param mcse posterior's standard error alone
 * @param rHatLimit the largest R-hat that chance explains in a run of this length
 */
public record Estimate(
    int chains,
    double time,
    double mean,
    double variance,
    double tau,
    double tauError,
    double tauEmcee,
    double mcse,
    double essBulk,
    double rHat,
    double rHatSplit,
    double rHatPlain,
    double rHatLimit)
    implements Serializable {

  /** emcee's advice: a chain should be this many autocorrelation times long. */
  public static final int TRUSTED_LENGTH = 50;

  /** The bins of this many chains pin tau well enough; the others count through their means. */
  public static final int DIAGNOSED_CHAINS = 4096;

  /** With fewer bins, the halves of a chain are too short for an autocorrelation function. */
  static final int FEWEST_BINS = 12;

  /**
   * The spread of so many short chains gives the error to a tenth. The largest of three noisy
   * estimates would only inflate it.
   */
  private static final int MANY_CHAINS = 48;

  /**
   * The limit on R-hat of Vehtari et al. (2021), and the older one, which no run may pass however
   * short it is.
   */
  private static final double STRICT_R_HAT = 1.01;

  private static final double LOOSE_R_HAT = 1.05;

  /** Chance raises R-hat by about tau over a chain's length. So many times that is allowed. */
  private static final double R_HAT_ALLOWANCE = 10;

  /** A chain below this share of the longest gives no bins, since all are cut to the shortest. */
  private static final double SHORTEST_SHARE = 0.25;

  /** Ranking is slow, and finer bins than this add nothing to it. */
  private static final int MOST_RANKED_BINS = 512;

  /** A standard deviation up to {@code rounding} means that the quantity is constant. */
  public static Estimate of(List<Trace> traces, double rounding) {
    int chains = traces.size();
    double time = traces.stream().mapToDouble(Trace::time).sum();
    double mean = weightedMean(traces, Trace::mean);
    double variance =
        weightedMean(
            traces, trace -> trace.variance() + trace.imaginary() + square(trace.mean() - mean));
    double nan = Double.NaN;
    if (variance <= square(rounding)) {
      return new Estimate(chains, time, mean, 0, 0, 0, 0, 0, nan, 1, 1, 1, 1);
    }
    double spread = weightedMean(traces, trace -> square(trace.mean() - mean));
    double tauBetween = chains == 1 ? nan : spread / (chains - 1) * time / variance;
    List<Trace> diagnosed = diagnosed(traces);
    double[][] bins = Trace.aligned(diagnosed);
    int count = bins[0].length;
    if (count < FEWEST_BINS || !Double.isFinite(variance)) {
      return new Estimate(
          chains, time, mean, variance, tauBetween, nan, nan, nan, nan, nan, nan, nan, nan);
    }

    double width = Trace.widest(diagnosed);
    double binsToTau = width * Series.variance(Series.pool(bins)) / variance;
    double tauEmcee = Autocorrelation.integratedTime(bins) * binsToTau;
    double mcse = Autocorrelation.standardError(bins);
    double tau =
        binsToTau == 0
            ? 0
            : larger(tauEmcee, square(mcse) * bins.length * count * width / variance);
    // Both estimates fall short on a short chain; the spread of independent chains does not.
    if (time / chains < TRUSTED_LENGTH * tau || chains > DIAGNOSED_CHAINS) {
      boolean suffices = chains >= MANY_CHAINS && time / chains < TRUSTED_LENGTH * tauBetween;
      tau = suffices ? tauBetween : larger(tau, tauBetween);
    }

    double[][] ranked = Series.coarsen(bins, (count - 1) / MOST_RANKED_BINS + 1);
    double chance = larger(tauEmcee * chains / time, 1.0 / ranked[0].length);
    double rankedToEss = variance / Series.variance(Series.pool(ranked));
    return new Estimate(
        chains,
        time,
        mean,
        variance,
        tau,
        tau
            * Math.sqrt(
                2
                    * (2 * Autocorrelation.WINDOW_FACTOR + 1)
                    * Math.max(1, tau / width)
                    / bins.length
                    / count),
        tauEmcee,
        mcse * Math.sqrt((double) bins.length / chains),
        Autocorrelation.bulkEffectiveSize(ranked) * rankedToEss * chains / bins.length,
        RHat.rankNormalised(ranked),
        RHat.split(ranked),
        RHat.plain(ranked),
        Math.min(LOOSE_R_HAT, STRICT_R_HAT + R_HAT_ALLOWANCE * chance));
  }

  /** Beside a number that is no time average. */
  public static Estimate unknown(int chains, double time) {
    double nan = Double.NaN;
    return new Estimate(chains, time, nan, nan, nan, nan, nan, nan, nan, nan, nan, nan, nan);
  }

  /** In a stopped run, a chain that has barely begun would cut all the others to its length. */
  static List<Trace> diagnosed(List<Trace> traces) {
    List<Trace> first = traces.subList(0, Math.min(traces.size(), DIAGNOSED_CHAINS));
    double longest = first.stream().mapToDouble(Trace::time).max().orElseThrow();
    return first.stream().filter(trace -> trace.time() >= longest * SHORTEST_SHARE).toList();
  }

  /**
   * For chains that differ in their spread by design. The rank-normalised R-hat would take that for
   * a disagreement.
   */
  public Estimate comparingMeansAlone() {
    return new Estimate(
        chains, time, mean, variance, tau, tauError, tauEmcee, mcse, essBulk, rHatSplit, rHatSplit,
        rHatPlain, rHatLimit);
  }

  public double error() {
    return Math.sqrt(variance * tau / time);
  }

  public double ess() {
    return time / tau;
  }

  public boolean isConstant() {
    return variance == 0;
  }

  public boolean isTooShort() {
    return !isConstant() && (Double.isNaN(rHatLimit) || !(time / chains >= TRUSTED_LENGTH * tau));
  }

  public boolean chainsDisagree() {
    return rHat > rHatLimit;
  }

  public static double weightedMean(List<Trace> traces, ToDoubleFunction<Trace> quantity) {
    double first = quantity.applyAsDouble(traces.get(0));
    double excess = 0;
    double time = 0;
    for (Trace trace : traces) {
      excess += trace.time() * (quantity.applyAsDouble(trace) - first);
      time += trace.time();
    }
    return first + excess / time;
  }

  /** NaN only if both are. */
  private static double larger(double a, double b) {
    return Double.isNaN(a) || b > a ? b : a;
  }

  static double square(double value) {
    return value * value;
  }
}
