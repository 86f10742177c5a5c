package groundwalk.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Subtracts fitted multiples of series whose means are zero. The fit is on batch means, so it
 * minimises the variance of the average and not of the values. Each of the {@link Folds} is
 * corrected with multiples fitted on the others.
 */
public final class ControlVariates {
  private static final int FOLDS = Folds.MOST;

  /** Of the trace of the normal equations: above their rounding, and far below any real term. */
  private static final double RIDGE = 1e-10;

  /** Shorter batches would not show what a long average does. In autocorrelation times. */
  private static final int SHORTEST_BATCH = 6;

  /** With fewer, the noise of the fitted multiples spoils the gain and the error. */
  private static final int FEWEST_BATCHES_PER_CONTROL = 16;

  /** Beyond this, longer batches help the fit more than further ones. */
  private static final int AMPLE_BATCHES_PER_CONTROL = 128;

  /** A smaller gain might be chance. */
  private static final double LEAST_GAIN = 1.1;

  /** Chance gives this many errors once in 16,000 tests. */
  static final double SIGMAS = 4;

  /** Which of the measured controls are used. */
  private final int[] used;

  private final int controls;
  private final int count;
  private final double width;

  /** By chain, then by series, then by bin. The observable comes after the controls. */
  private final double[][][] series;

  /** With the traces whose mean it is. */
  public record Mean(double value, double error, List<Trace> traces) {}

  private ControlVariates(List<Trace> traces, int[] used) {
    this.used = used;
    controls = used.length;
    width =
        Math.max(
            Trace.widest(traces),
            traces.stream().mapToDouble(trace -> trace.controls().width()).max().orElseThrow());
    count =
        traces.stream()
            .mapToInt(
                trace ->
                    (int)
                        (Math.min(
                                trace.means().length * trace.width(),
                                trace.controls().binCount() * trace.controls().width())
                            / width))
            .min()
            .orElseThrow();
    series = new double[traces.size()][controls + 1][];
    for (int chain = 0; chain < series.length; chain++) {
      Trace trace = traces.get(chain);
      Arrays.setAll(
          series[chain],
          k ->
              k < controls
                  ? trace.controls().series(used[k], width, count)
                  : trace.controls().holdsObservable()
                      ? trace.controls().series(trace.controls().controls(), width, count)
                      : Series.coarsen(trace.means(), (int) (width / trace.width()), count));
    }
  }

  /** The better of the plain estimate and the corrected one. A short run keeps the plain one. */
  public static Mean improve(List<Trace> traces, Estimate plain) {
    Mean fallback = new Mean(plain.mean(), plain.error(), traces);
    if (traces.get(0).controls().means().length == 0 || plain.isConstant() || plain.isTooShort()) {
      return fallback;
    }
    List<Batches> controls =
        IntStream.range(0, traces.get(0).controls().controls())
            .mapToObj(
                control ->
                    Batches.of(
                        traces.stream()
                            .map(trace -> trace.controls().trace(control, trace.time()))
                            .toList(),
                        SHORTEST_BATCH * plain.tau()))
            .toList();

    int[] frequent =
        IntStream.range(0, controls.size())
            .filter(k -> !controls.get(k).restsOnFewEvents())
            .toArray();
    int[] sound = Arrays.stream(frequent).filter(k -> controls.get(k).isSoundControl()).toArray();
    Mean trusting = using(frequent, traces, plain).orElse(fallback);
    Mean kept =
        sound.length == frequent.length ? trusting : using(sound, traces, plain).orElse(fallback);
    if (Math.abs(kept.value - plain.mean()) > SIGMAS * plain.error()) {
      kept = fallback;
    }
    // Where chance trips a guard, it has misled the plain estimate too. So the error covers both.
    return new Mean(
        kept.value, Math.max(kept.error, Math.abs(trusting.value - kept.value) / 2), kept.traces);
  }

  /** Empty if these controls cannot be fitted, or gain nothing sure. */
  private static Optional<Mean> using(int[] candidates, List<Trace> traces, Estimate plain) {
    List<Trace> diagnosed = Estimate.diagnosed(traces);
    double length = SHORTEST_BATCH * plain.tau();
    ControlTrace first = traces.get(0).controls();
    // A short run takes only the best few. Whole bins make batches up to twice as long.
    long affordable =
        (long) (plain.time() / Math.max(length, first.width()) / 2 / FEWEST_BATCHES_PER_CONTROL)
            - 2;
    int[] used =
        Arrays.stream(candidates)
            .limit(first.holdsObservable() ? Math.max(1, affordable) : candidates.length)
            .toArray();
    ControlVariates data = new ControlVariates(diagnosed, used);
    int batch = data.batch(plain.tau());
    if (batch == 0 || used.length == 0) {
      return Optional.empty();
    }
    return Optional.of(data.corrected(traces, diagnosed, plain, data.fit(batch, plain.mean())))
        .filter(mean -> LEAST_GAIN * Estimate.square(mean.error) < Estimate.square(plain.error()))
        .filter(mean -> !Batches.of(mean.traces, length).restsOnFewEvents());
  }

  /** How many bins make a batch; zero if there is too little data for a fit. */
  private int batch(double tau) {
    int batch = (int) Math.max(1, Math.ceil(SHORTEST_BATCH * tau / width));
    if (count < Estimate.FEWEST_BINS
        || series.length * (count / batch) < FEWEST_BATCHES_PER_CONTROL * (controls + 2)) {
      return 0;
    }
    return Math.max(
        batch,
        Math.min(count, series.length * count / (AMPLE_BATCHES_PER_CONTROL * (controls + 2))));
  }

  private int fold(int chain, int bin) {
    return new Folds(series.length).of(chain, bin, count);
  }

  /** Each fold's multiples, from the normal equations of all the other folds. */
  private double[][] fit(int batch, double roughMean) {
    // An intercept comes first, so that the rough mean, which all chains share, drops out.
    int size = controls + 1;
    DMatrixRMaj[] moments = new DMatrixRMaj[FOLDS];
    Arrays.setAll(moments, fold -> new DMatrixRMaj(size, size + 1));
    double[] scales = new double[controls];
    Arrays.setAll(
        scales,
        k ->
            1
                / (Double.MIN_NORMAL
                    + Arrays.stream(series)
                        .flatMapToDouble(chain -> Arrays.stream(chain[k]))
                        .map(Math::abs)
                        .max()
                        .orElseThrow()));
    double[] row = new double[size + 1];
    row[0] = 1;
    for (int chain = 0; chain < series.length; chain++) {
      double[][] batches = Series.coarsen(series[chain], batch);
      for (int at = 0; at < batches[0].length; at++) {
        for (int k = 0; k <= controls; k++) {
          row[k + 1] = k < controls ? batches[k][at] * scales[k] : batches[k][at] - roughMean;
        }
        DMatrixRMaj own = moments[fold(chain, at * batch)];
        for (int entry = 0; entry < own.getNumElements(); entry++) {
          own.data[entry] += row[entry / (size + 1)] * row[entry % (size + 1)];
        }
      }
    }
    double[][] multiples = new double[FOLDS][controls];
    for (int fold = 0; fold < FOLDS; fold++) {
      DMatrixRMaj others = new DMatrixRMaj(size, size + 1);
      for (int other = 1; other < FOLDS; other++) {
        CommonOps_DDRM.addEquals(others, moments[(fold + other) % FOLDS]);
      }
      // Controls can depend on each other exactly; a trace of ridge settles that.
      DMatrixRMaj normal = CommonOps_DDRM.extract(others, 0, size, 0, size);
      double ridge = RIDGE * CommonOps_DDRM.trace(normal);
      IntStream.range(1, size).forEach(k -> normal.add(k, k, ridge));
      DMatrixRMaj solution = new DMatrixRMaj(size, 1);
      if (CommonOps_DDRM.solve(
          normal, CommonOps_DDRM.extractColumn(others, size, null), solution)) {
        Arrays.setAll(multiples[fold], k -> solution.get(k + 1) * scales[k]);
      }
    }
    return multiples;
  }

  @SuppressWarnings("ReferenceEquality") // The diagnosed traces are a part of the same list.
  private Mean corrected(
      List<Trace> traces, List<Trace> diagnosed, Estimate plain, double[][] multiples) {
    List<Trace> residuals = new ArrayList<>();
    int chain = 0;
    for (Trace trace : traces) {
      // A chain outside the fit may take any fold's multiples.
      boolean fitted = chain < series.length && trace == diagnosed.get(chain);
      double[] last = multiples[fold(fitted ? chain : 0, count)];
      double[] bins = fitted ? series[chain][controls].clone() : new double[0];
      double mean =
          trace.controls().holdsObservable()
              ? trace.controls().means()[trace.controls().controls()]
              : trace.mean();
      for (int k = 0; k < controls; k++) {
        mean -= last[k] * trace.controls().means()[used[k]];
        for (int bin = 0; bin < bins.length; bin++) {
          double multiple = multiples[fold(chain, bin)][k];
          bins[bin] -= multiple * series[chain][k][bin];
          mean -= (multiple - last[k]) * series[chain][k][bin] * width / trace.time();
        }
      }
      chain += fitted ? 1 : 0;
      // The variance only sets the unit of tau, and cancels from the error.
      residuals.add(Trace.ofBins(trace.time(), mean, plain.variance(), width, bins));
    }
    Estimate estimate = Estimate.of(residuals, 0);
    return new Mean(
        estimate.mean(),
        Math.hypot(estimate.error(), traces.get(0).controls().grain() / plain.time()),
        residuals);
  }
}
