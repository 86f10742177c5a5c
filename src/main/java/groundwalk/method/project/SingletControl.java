package groundwalk.method.project;

import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Uses that the ground state is a singlet. A guide's order has an axis, and turning it is the
 * populations' slowest mode. The {@link Anisotropy} follows that mode and should be zero. So its
 * multiples take noise and slowness out of forward walking, and what is left of it shows a bias.
 */
final class SingletControl {
  /** The multiples are fitted at this rung, where noise is still low. */
  private static final int FITTED_RUNG = 4;

  /** In snapshots. */
  private static final int BATCH = 8;

  private static final int FEWEST_BATCHES = 16;

  private final Reweighting own;

  /** By rung. */
  private final List<List<Trace>> anisotropy;

  private final int fitted;
  private final double[] multiples;

  SingletControl(Reweighting own, Reweighting control, int rungs) {
    this.own = own;
    anisotropy = IntStream.range(0, rungs).mapToObj(rung -> control.rung(true, rung)).toList();
    fitted = Math.min(FITTED_RUNG, rungs - 1);
    multiples = own.estimators(true, fitted).stream().mapToDouble(this::slope).toArray();
  }

  /**
   * Zero unless it is beyond chance; or if it would leave a constant, which looks like a stuck
   * chain.
   */
  private double slope(List<Trace> traces) {
    double[] control = batches(anisotropy.get(fitted));
    double[] values = batches(traces);
    SimpleRegression fit = new SimpleRegression();
    IntStream.range(0, control.length).forEach(k -> fit.addData(control[k], values[k]));
    return fit.getN() >= FEWEST_BATCHES
            && Math.abs(fit.getSlope()) > 3 * fit.getSlopeStdErr()
            && fit.getRSquare() < 1 - 1e-9
        ? fit.getSlope()
        : 0;
  }

  private double[] batches(List<Trace> traces) {
    int bins = (int) Math.ceil(BATCH * own.spacing / Trace.widest(traces));
    return Stream.of(Trace.aligned(traces))
        .flatMapToDouble(chain -> Arrays.stream(Series.coarsen(chain, bins, chain.length / bins)))
        .toArray();
  }

  /** The forward estimators of one rung, corrected. */
  List<List<Trace>> estimators(int rung) {
    List<List<Trace>> estimators = own.estimators(true, rung);
    return IntStream.range(0, multiples.length)
        .mapToObj(k -> corrected(estimators.get(k), multiples[k], anisotropy.get(rung)))
        .toList();
  }

  private static List<Trace> corrected(List<Trace> traces, double multiple, List<Trace> control) {
    return multiple == 0
        ? traces
        : IntStream.range(0, traces.size())
            .mapToObj(
                k -> {
                  Trace sum = traces.get(k).plus(-multiple, control.get(k));
                  double kept =
                      Series.variance(sum.means()) / Series.variance(traces.get(k).means());
                  double variance = sum.variance() * (Double.isFinite(kept) ? kept : 1);
                  return Trace.ofBins(sum.time(), sum.mean(), variance, sum.width(), sum.means());
                })
            .toList();
  }

  /**
   * Populations that cannot turn the order all the way keep an anisotropy at every lag. Half of
   * what the fitted line makes of it is the energy's excess, and is allowed for the line's bend
   * elsewhere.
   */
  double bias() {
    return Math.abs(slope(own.rung(true, fitted)))
        * Math.max(0, Reweighting.beyondChance(anisotropy.get(anisotropy.size() - 1)))
        / 2;
  }
}
