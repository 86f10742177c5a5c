package groundwalk.statistics;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** The R-hat statistics of R's posterior (Vehtari et al. 2021). NaN where nothing varies. */
public final class RHat {
  private RHat() {}

  /**
   * The square root of B / W + (n - 1) / n, with B the variance of the means of chains of length n
   * and W their mean variance (Gelman and Rubin 1992).
   */
  public static double plain(double[][] chains) {
    int length = chains[0].length;
    double between = Series.variance(Arrays.stream(chains).mapToDouble(Series::mean).toArray());
    double within = Series.mean(Arrays.stream(chains).mapToDouble(Series::variance).toArray());
    return Math.sqrt(between / within + (length - 1.0) / length);
  }

  public static double split(double[][] chains) {
    return plain(Series.split(chains));
  }

  /** The larger of the bulk and the tail statistic. */
  public static double rankNormalised(double[][] chains) {
    double[] sorted = Series.pool(chains);
    Arrays.sort(sorted);
    double median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    double[][] folded = Series.split(chains);
    for (double[] half : folded) {
      Arrays.setAll(half, t -> Math.abs(half[t] - median));
    }
    double bulk = plain(normalScores(Series.split(chains)));
    double tail = plain(normalScores(folded));
    return tail > bulk ? tail : bulk;
  }

  /** Replaces values in place by the normal quantiles of their ranks; ties share a mean rank. */
  static double[][] normalScores(double[][] chains) {
    double[] distinct = Series.pool(chains);
    // Adding zero turns -0.0 into 0.0, which a sort would tell apart.
    Arrays.setAll(distinct, k -> distinct[k] + 0.0);
    Arrays.sort(distinct);
    int size = distinct.length;
    double[] scores = new double[size];
    int count = 0;
    for (int first = 0, last = 0; first < size; first = ++last) {
      while (last + 1 < size && distinct[last + 1] == distinct[first]) {
        last++;
      }
      // Blom's offsets make the scores nearly the expected order statistics.
      double quantile = ((first + last) / 2.0 + 1 - 0.375) / (size + 0.25);
      distinct[count] = distinct[first];
      scores[count++] = Math.sqrt(2) * Erf.erfInv(2 * quantile - 1);
    }
    for (double[] chain : chains) {
      for (int t = 0; t < chain.length; t++) {
        chain[t] = scores[Arrays.binarySearch(distinct, 0, count, chain[t] + 0.0)];
      }
    }
    return chains;
  }
}
