package groundwalk.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * How many draws one independent draw is worth. Lags are summed only as far as needed, which for
 * binned chains is cheaper than a Fourier transform.
 */
public final class Autocorrelation {
  /**
   * Sokal's window, in autocorrelation times. A longer one adds more noise than it takes off bias.
   */
  static final int WINDOW_FACTOR = 5;

  /**
   * posterior ends Geyer's sequence so many lags before the end of a chain, where too few pairs are
   * left.
   */
  private static final int LAST_LAGS = 5;

  private Autocorrelation() {}

  /**
   * 1 + 2 sum of rho, as emcee computes it: the chains' autocorrelation functions are averaged, and
   * the sum stops at Sokal's window. Constant chains are left out; if all are, the result is NaN.
   */
  public static double integratedTime(double[][] chains) {
    List<double[]> normalised = new ArrayList<>();
    for (double[] chain : chains) {
      double[] centred = chain.clone();
      Series.centre(centred);
      double norm = Math.sqrt(Series.lagSum(centred, 0));
      if (norm > 0) {
        Arrays.setAll(centred, t -> centred[t] / norm);
        normalised.add(centred);
      }
    }
    double tau = normalised.isEmpty() ? Double.NaN : 1;
    for (int lag = 1; lag < chains[0].length && lag - 1 < WINDOW_FACTOR * tau; lag++) {
      tau += 2 * meanLagSum(normalised, lag);
    }
    return tau;
  }

  /** posterior's ess_basic: split chains and Geyer's monotone sequence (Vehtari et al. 2021). */
  public static double effectiveSize(double[][] chains) {
    return effectiveSizeOfHalves(Series.split(chains));
  }

  /** posterior's ess_bulk: the same on normal scores of the ranks. */
  public static double bulkEffectiveSize(double[][] chains) {
    return effectiveSizeOfHalves(RHat.normalScores(Series.split(chains)));
  }

  /** posterior's mcse_mean. */
  public static double standardError(double[][] chains) {
    return Math.sqrt(Series.variance(Series.pool(chains)) / effectiveSize(chains));
  }

  /** Centres its argument in place. */
  private static double effectiveSizeOfHalves(double[][] halves) {
    int length = halves[0].length;
    double between = Series.variance(Arrays.stream(halves).mapToDouble(Series::centre).toArray());
    List<double[]> centred = List.of(halves);
    double squares = meanLagSum(centred, 0);
    double within = squares / (length - 1);
    double total = squares / length + between;
    if (length < 3 || !(total > 0)) {
      return Double.NaN;
    }
    IntToDoubleFunction rho = lag -> 1 - (within - meanLagSum(centred, lag) / length) / total;
    double even = 1;
    double pair = even + rho.applyAsDouble(1);
    double smallestPair = pair;
    double sum = 0;
    int lag = 0;
    while (lag < length - LAST_LAGS && pair > 0) {
      smallestPair = Math.min(smallestPair, pair);
      sum += smallestPair;
      lag += 2;
      even = rho.applyAsDouble(lag);
      pair = even + rho.applyAsDouble(lag + 1);
    }
    double tau = lag == 0 ? 2 : -1 + 2 * sum + (even > 0 || pair >= 0 ? even : 0);
    double draws = (double) halves.length * length;
    return draws / Math.max(tau, 1 / Math.log10(draws));
  }

  private static double meanLagSum(List<double[]> chains, int lag) {
    double sum = 0;
    for (double[] chain : chains) {
      sum += Series.lagSum(chain, lag);
    }
    return sum / chains.size();
  }
}
