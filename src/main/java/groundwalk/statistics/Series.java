package groundwalk.statistics;

import java.util.Arrays;

/** Sums over series. An array of series holds one chain a row, all of one length. */
public final class Series {
  private Series() {}

  public static double sum(double[] series) {
    double sum = 0;
    for (double value : series) {
      sum += value;
    }
    return sum;
  }

  public static double mean(double[] series) {
    return sum(series) / series.length;
  }

  /** With n - 1 in the denominator. */
  public static double variance(double[] series) {
    double[] centred = series.clone();
    centre(centred);
    return lagSum(centred, 0) / (series.length - 1);
  }

  /** Subtracts the mean in place, and returns it. A constant series becomes exactly zero. */
  static double centre(double[] series) {
    double first = series.length == 0 ? 0 : series[0];
    double excess = 0;
    for (double value : series) {
      excess += value - first;
    }
    double mean = first + excess / series.length;
    for (int k = 0; k < series.length; k++) {
      series[k] -= mean;
    }
    return mean;
  }

  /** The sum of x[t] x[t + lag], in four strands to hide the latency of addition. */
  static double lagSum(double[] x, int lag) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int t = lag;
    for (; t + 3 < x.length; t += 4) {
      a += x[t] * x[t - lag];
      b += x[t + 1] * x[t + 1 - lag];
      c += x[t + 2] * x[t + 2 - lag];
      d += x[t + 3] * x[t + 3 - lag];
    }
    for (; t < x.length; t++) {
      a += x[t] * x[t - lag];
    }
    return (a + b) + (c + d);
  }

  /** The means of the first {@code count} runs of {@code factor} values. */
  public static double[] coarsen(double[] series, int factor, int count) {
    if (factor == 1 && count == series.length) {
      return series;
    }
    double[] coarse = new double[count];
    for (int run = 0; run < count; run++) {
      for (int k = 0; k < factor; k++) {
        coarse[run] += series[run * factor + k];
      }
      coarse[run] /= factor;
    }
    return coarse;
  }

  static double[][] coarsen(double[][] chains, int factor) {
    return Arrays.stream(chains)
        .map(chain -> coarsen(chain, factor, chain.length / factor))
        .toArray(double[][]::new);
  }

  public static double[] pool(double[][] chains) {
    int length = chains[0].length;
    double[] pooled = new double[chains.length * length];
    for (int chain = 0; chain < chains.length; chain++) {
      System.arraycopy(chains[chain], 0, pooled, chain * length, length);
    }
    return pooled;
  }

  /** Each chain's two halves as chains; an odd length loses the middle value. */
  static double[][] split(double[][] chains) {
    int length = chains[0].length;
    double[][] halves = new double[2 * chains.length][];
    for (int chain = 0; chain < chains.length; chain++) {
      halves[2 * chain] = Arrays.copyOfRange(chains[chain], 0, length / 2);
      halves[2 * chain + 1] = Arrays.copyOfRange(chains[chain], length - length / 2, length);
    }
    return halves;
  }
}
