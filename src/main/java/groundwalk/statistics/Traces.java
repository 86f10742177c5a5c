package groundwalk.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Quick estimates from the traces of one quantity, one for each chain. They serve to compare many
 * series.
 */
public final class Traces {
  /** So many batches give an error to 10%, and are still long in a run that can be trusted. */
  private static final int BATCHES = 48;

  /** Chance passes this many errors once in 80 comparisons. */
  private static final double CHANCE_SIGMAS = 2.5;

  private Traces() {}

  public static double mean(List<Trace> traces) {
    return Estimate.weightedMean(traces, Trace::mean);
  }

  /** The error of the mean by batch means, without the checks of an {@link Estimate}. */
  public static double roughError(List<Trace> traces) {
    return Batches.of(traces, traces.stream().mapToDouble(Trace::time).sum() / BATCHES).error();
  }

  /** By how much the mean is further from zero than chance explains; negative if it is not. */
  public static double beyondChance(List<Trace> traces) {
    return Math.abs(mean(traces)) - CHANCE_SIGMAS * roughError(traces);
  }

  /**
   * The same for the difference of two series of the same chains, in which their common noise
   * cancels.
   */
  public static double differenceBeyondChance(List<Trace> first, List<Trace> second) {
    return beyondChance(
        IntStream.range(0, first.size())
            .mapToObj(k -> first.get(k).plus(-1, second.get(k)))
            .toList());
  }

  /**
   * The ratio estimator r = mean(s) / mean(w), by the delta method. The series r + (s - r w) /
   * mean(w) has the mean r, and to first order the error of r.
   */
  public static List<Trace> ratio(List<Trace> sums, List<Trace> weights) {
    double weight = mean(weights);
    double value = mean(sums) / weight;
    return IntStream.range(0, sums.size())
        .mapToObj(
            k -> sums.get(k).plus(-value, weights.get(k)).transformed(value * weight, 1 / weight))
        .toList();
  }

  /** The variance over the squared mean, with the spread between the chains. */
  public static double relativeVariance(List<Trace> traces) {
    double mean = mean(traces);
    return Estimate.weightedMean(traces, own -> own.variance() + Math.pow(own.mean() - mean, 2))
        / (mean * mean);
  }

  /** The variance of all chains' bins together; NaN if there are fewer than two. */
  public static double binVariance(List<Trace> traces) {
    double[] bins =
        traces.stream().flatMapToDouble(trace -> Arrays.stream(trace.means())).toArray();
    return bins.length < 2 ? Double.NaN : Series.variance(bins);
  }
}
