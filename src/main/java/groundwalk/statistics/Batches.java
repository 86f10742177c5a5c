package groundwalk.statistics;

import java.util.Arrays;
import java.util.List;

/**
 * A run cut into stretches of equal length. They see what an autocorrelation window misses: slow
 * modes of small amplitude, and a mean that rests on a few events.
 *
 * @param error of the mean, if the batches are independent
 * @param skew of the mean's distribution; about 1 / sqrt(k) if k rare events carry the variance
 */
public record Batches(int count, double mean, double error, double skew) {
  /** Beyond this, two-sigma intervals cover visibly less than they should. */
  private static final double LARGEST_SKEW = 0.25;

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

  /** By how many errors the first sixteenth of the chains differs from the rest; NaN if unknown. */
  public static double drift(List<Trace> traces, double errorOfMean) {
    double[][] bins = Trace.aligned(Estimate.diagnosed(traces));
    int count = bins[0].length;
    int early = count / 16;
    double excess = 0;
    for (double[] chain : bins) {
      excess += Series.mean(Arrays.copyOf(chain, early)) - Series.mean(chain);
    }
    double error = errorOfMean * Math.sqrt((double) traces.size() / bins.length);
    return excess / bins.length / (error * Math.sqrt((double) count / early - 1));
  }
}
