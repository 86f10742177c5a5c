package groundwalk.statistics;

import java.util.Arrays;
import java.util.List;

/**
 * What one chain measured of one quantity.
 *
 * @param variance the time-weighted variance of the quantity itself, not of its bins
 * @param imaginary the mean square of its imaginary part
 * @param means the means of the full bins; {@code mean} also covers the unfinished one
 * @param rho the autocorrelation at {@code firstLag} times 1, 2, .., 8, 10, 12, 14, 16, 20, ..
 */
@SuppressWarnings("ArrayRecordComponent") // Boxing millions of bins would cost too much.
public record Trace(
    double time,
    double mean,
    double variance,
    double imaginary,
    double width,
    double[] means,
    double firstLag,
    double[] rho,
    ControlTrace controls) {

  /** Of a derived series, which has no curve and no controls. */
  public static Trace ofBins(
      double time, double mean, double variance, double width, double[] means) {
    return new Trace(time, mean, variance, 0, width, means, 0, new double[0], ControlTrace.NONE);
  }

  /** The trace of {@code scale * (origin + quantity)}. */
  public Trace transformed(double origin, double scale) {
    double[] moved = new double[means.length];
    Arrays.setAll(moved, bin -> scale * (origin + means[bin]));
    return with(scale * (origin + mean), scale * scale * variance, moved);
  }

  /**
   * With a multiple of a trace of the same bins added to its means. The variance and the curve stay
   * its own.
   */
  public Trace plus(double factor, Trace other) {
    double[] sums = new double[means.length];
    Arrays.setAll(sums, bin -> means[bin] + factor * other.means[bin]);
    return with(mean + factor * other.mean, variance, sums);
  }

  /**
   * The sum of traces of the same bins, times their factors. The variance and the curve are the
   * first one's.
   */
  public static Trace combination(double[] factors, List<Trace> traces) {
    Trace first = traces.get(0);
    double[] sums = new double[first.means.length];
    double mean = 0;
    for (int k = 0; k < factors.length; k++) {
      double[] own = traces.get(k).means;
      mean += factors[k] * traces.get(k).mean;
      for (int bin = 0; bin < sums.length; bin++) {
        sums[bin] += factors[k] * own[bin];
      }
    }
    return first.with(mean, first.variance, sums);
  }

  /** Another series on the same bins, with this one's curve. */
  public Trace with(double otherMean, double otherVariance, double[] otherMeans) {
    return new Trace(
        time, otherMean, otherVariance, imaginary, width, otherMeans, firstLag, rho, controls);
  }

  /** On a clock that runs so many times as fast. */
  public Trace stretched(double factor) {
    return new Trace(
        factor * time,
        mean,
        variance,
        imaginary,
        factor * width,
        means,
        factor * firstLag,
        rho,
        controls);
  }

  public Trace withImaginary(Trace part) {
    double square = part.variance + part.mean * part.mean;
    return new Trace(time, mean, variance, square, width, means, firstLag, rho, controls);
  }

  public Trace withControls(ControlTrace measured) {
    return new Trace(time, mean, variance, imaginary, width, means, firstLag, rho, measured);
  }

  /** The bins of all traces at one width and length, for chains that have not come equally far. */
  public static double[][] aligned(List<Trace> traces) {
    double width = widest(traces);
    int count =
        traces.stream()
            .mapToInt(trace -> (int) (trace.means.length * trace.width / width))
            .min()
            .orElse(0);
    return traces.stream()
        .map(
            trace ->
                Series.coarsen(trace.means, (int) Math.min(width / trace.width, 1 << 30), count))
        .toArray(double[][]::new);
  }

  public static double widest(List<Trace> traces) {
    return traces.stream().mapToDouble(Trace::width).max().orElseThrow();
  }
}
