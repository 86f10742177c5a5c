package groundwalk.statistics;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/**
 * The method of batch means (Schmeiser 1982): a run is cut into n batches of equal length, and
 * error^2 is the variance of their means over n. They see what an autocorrelation window misses:
 * slow modes of small amplitude, and a mean that rests on a few events.
 *
 * @param error of the mean, if the batches are independent
 * @param skew of the mean's distribution; about 1 / sqrt(k) if k rare events carry the variance
 */
public record Batches(int count, double mean, double error, double skew) {
  /** Beyond this, two-sigma intervals cover visibly less than they should. */
  private static final double LARGEST_SKEW = 0.25;

  /** So few batches are long enough for a slow mode, and still give an error to 20%. */
  public static final int LONG_BATCHES = 16;

  /**
   * Whole bins make a batch up to twice as long as asked, so it is asked for shorter by this
   * factor.
   */
  private static final double BIN_ROUNDING = 1.5;

  /** Long batches overrule another error by chance once in 1,000 estimates. */
  private static final double CONFIDENCE = 0.999;

  /** A start is remembered early, so one part in this many is compared with the rest. */
  private static final int EARLY_PARTS = 16;

  /** A chain's last batch takes what is left over; a short chain is one batch. */
  public static Batches of(List<Trace> traces, double length) {
    double mean = Estimate.weightedMean(traces, Trace::mean);
    double time = 0;
    double squares = 0;
    double cubes = 0;
    int count = 0;
    for (Trace trace : traces) {
      int bins = (int) Math.max(1, Math.min(1 << 30, Math.ceil(length / trace.width())));
      double[] means = Series.coarsen(trace.means(), bins, trace.means().length / bins);
      double rest = (trace.mean() - mean) * trace.time();
      for (int batch = Math.max(0, means.length - 1); batch >= 0; batch--, count++) {
        double excess = batch == 0 ? rest : (means[batch - 1] - mean) * bins * trace.width();
        rest -= excess;
        squares += excess * excess;
        cubes += excess * excess * excess;
      }
      time += trace.time();
    }
    return new Batches(
        count,
        mean,
        Math.sqrt(squares * count / (count - 1)) / time,
        cubes / Math.pow(squares, 1.5));
  }

  public boolean restsOnFewEvents() {
    return !(Math.abs(skew) <= LARGEST_SKEW);
  }

  /** A control whose mean is zero only through rare states has another mean in this run. */
  boolean isSoundControl() {
    return !restsOnFewEvents() && Math.abs(mean) <= ControlVariates.SIGMAS * error;
  }

  /**
   * Widens an error to that of a few long batches, which see a slow mode of small amplitude. They
   * are noisy, so they count only where the ratio of the squared errors fails a chi-squared test,
   * or where such a mode is known.
   *
   * @param time summed over the chains
   */
  public static double widenedError(
      List<Trace> traces, double time, double error, boolean hasSlowMode) {
    Batches batches = of(traces, time / LONG_BATCHES / BIN_ROUNDING);
    int freedom = batches.count - 1;
    if (freedom == 0) {
      return error;
    }
    double chance =
        new ChiSquaredDistribution(null, freedom).inverseCumulativeProbability(CONFIDENCE)
            / freedom;
    return batches.error > error * (hasSlowMode ? 1 : Math.sqrt(chance)) ? batches.error : error;
  }

  /**
   * By how many errors the beginning of the chains differs from the rest, after Geweke (1992); NaN
   * if unknown.
   */
  public static double drift(List<Trace> traces, double errorOfMean) {
    double[][] bins = Trace.aligned(Estimate.diagnosed(traces));
    int count = bins[0].length;
    int early = count / EARLY_PARTS;
    double excess = 0;
    for (double[] chain : bins) {
      excess += Series.mean(Arrays.copyOf(chain, early)) - Series.mean(chain);
    }
    double error = errorOfMean * Math.sqrt((double) traces.size() / bins.length);
    return excess / bins.length / (error * Math.sqrt((double) count / early - 1));
  }
}
