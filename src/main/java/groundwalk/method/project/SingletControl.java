package groundwalk.method.project;

import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A control variate from the ground state's being a singlet (Lieb and Mattis 1962). There the
 * {@link Anisotropy} {@code A = <H_zz> - E / 3} vanishes. A guide's order has an axis, and turning
 * it is the populations' slowest mode, which A follows. So each forward-walking estimate is
 * regressed on A, with the slope b, and b A is subtracted. What is left of A at the longest lag
 * shows a bias.
 *
 * @param anisotropy the forward-walking estimate of A at each usable lag
 * @param spacing the time between snapshots
 */
record SingletControl(List<List<Trace>> anisotropy, double spacing) {
  /** The slope is fitted at this lag, where noise is still low. */
  private static final int FITTED_LAG = 4;

  /** In snapshots: longer than that lag, so that batches share few ancestors. */
  private static final int BATCH = 8;

  /** With fewer, the slope's own error is too rough for a test. */
  private static final int FEWEST_BATCHES = 16;

  /** Chance gives such a slope once in 370 fits. */
  private static final int SIGMAS = 3;

  /** A fit that leaves less of the variance leaves only rounding. */
  private static final double PERFECT_FIT = 1e-9;

  int fittedLag() {
    return Math.min(FITTED_LAG, anisotropy.size() - 1);
  }

  /**
   * The slope b, from an estimate at the {@link #fittedLag}. It is zero unless it is beyond chance;
   * or if it would leave a constant, which looks like a stuck chain.
   */
  double slope(List<Trace> traces) {
    double[] control = batches(anisotropy.get(fittedLag()));
    double[] values = batches(traces);
    SimpleRegression fit = new SimpleRegression();
    IntStream.range(0, control.length).forEach(k -> fit.addData(control[k], values[k]));
    return fit.getN() >= FEWEST_BATCHES
            && Math.abs(fit.getSlope()) > SIGMAS * fit.getSlopeStdErr()
            && fit.getRSquare() < 1 - PERFECT_FIT
        ? fit.getSlope()
        : 0;
  }

  private double[] batches(List<Trace> traces) {
    int bins = (int) Math.ceil(BATCH * spacing / Trace.widest(traces));
    return Stream.of(Trace.aligned(traces))
        .flatMapToDouble(chain -> Arrays.stream(Series.coarsen(chain, bins, chain.length / bins)))
        .toArray();
  }

  /** An estimate at this lag, less b A. */
  List<Trace> corrected(List<Trace> traces, int lag, double slope) {
    return slope == 0
        ? traces
        : IntStream.range(0, traces.size())
            .mapToObj(
                k -> {
                  Trace sum = traces.get(k).plus(-slope, anisotropy.get(lag).get(k));
                  double kept =
                      Series.variance(sum.means()) / Series.variance(traces.get(k).means());
                  double variance = sum.variance() * (Double.isFinite(kept) ? kept : 1);
                  return Trace.ofBins(sum.time(), sum.mean(), variance, sum.width(), sum.means());
                })
            .toList();
  }

  /**
   * Half of |b| times what A keeps beyond chance at the longest lag, as it does where the
   * populations cannot turn the order all the way. The energy is quadratic in the turn, so this is
   * its excess. For other observables it allows for the bend of the fitted line.
   */
  double bias(double slope) {
    return Math.abs(slope)
        * Math.max(0, Traces.beyondChance(anisotropy.get(anisotropy.size() - 1)))
        / 2;
  }
}
