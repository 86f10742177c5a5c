package groundwalk.method.lanczos;

import groundwalk.statistics.ControlTrace;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Folds;
import groundwalk.statistics.Jackknife;
import groundwalk.statistics.JointControls;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The state after some Lanczos steps, sum over k of c_k phi_k, fitted to the sampled matrices
 * (Sorella, Phys. Rev. B 64, 024512 (2001)). The lowest solution of noisy matrices lies too low on
 * average. So the energy of each of the {@link Folds} is measured in the state that the others have
 * fitted. Its mean is then that of true states, and so an upper bound.
 */
final class StepFit {
  /**
   * The last vector's energy must be known to this share of the gap between the two lowest
   * solutions. Noise alone passes that once in 3 million fits.
   */
  private static final double RESOLVED = 1.0 / 5;

  /** The root mean square of a second-order error is about this many times its mean. */
  private static final double SECOND_ORDER = 2;

  final int step;

  /** From its energy to the next solution. */
  final double gap;

  private final KrylovSpace space;
  private final Folds folds;

  /** The entries of S and then of K, with their control variates subtracted. */
  private final List<List<Trace>> entries;

  /** The coefficients c from all the data, and from all but each fold. */
  private final double[] whole;

  private final List<double[]> byFold;

  private StepFit(
      int step,
      KrylovSpace space,
      List<List<Trace>> entries,
      Ritz solution,
      List<double[]> byFold) {
    this.step = step;
    this.space = space;
    this.entries = entries;
    whole = solution.coefficients();
    gap = solution.gap();
    this.byFold = byFold;
    folds = new Folds(entries.get(0).size());
  }

  /**
   * The steps from 0 on, as far as the data fix their states. If a vector's energy is mostly noise,
   * the lowest solution may be too.
   */
  static List<StepFit> of(KrylovSpace space) {
    List<Trace> weight = space.overlap.get(0, 0);
    Folds folds = new Folds(weight.size());
    JointControls controls = new JointControls(weight, space.controls());
    SampledMatrix overlap = space.overlap.map(controls::corrected);
    SampledMatrix hamiltonian = space.hamiltonian.map(controls::corrected);
    List<List<Trace>> entries =
        Stream.concat(overlap.entries().stream(), hamiltonian.entries().stream()).toList();
    double[] itself = {1};
    List<StepFit> fits =
        new ArrayList<>(
            List.of(
                new StepFit(
                    0,
                    space,
                    entries,
                    new Ritz(itself, Double.POSITIVE_INFINITY, itself),
                    Collections.nCopies(folds.count(), itself))));
    while (fits.size() <= space.steps) {
      int step = fits.size();
      Ritz whole =
          solve(step, entries.stream().mapToDouble(Traces::mean).toArray(), entries.size())
              .orElse(null);
      List<double[]> byFold =
          IntStream.range(0, folds.count())
              .boxed()
              .flatMap(
                  fold ->
                      solve(
                          step,
                          entries.stream()
                              .mapToDouble(entry -> folds.sumWithout(fold, entry))
                              .toArray(),
                          entries.size())
                          .stream())
              .map(Ritz::coefficients)
              .toList();
      if (whole == null
          || byFold.size() < folds.count()
          || !(Traces.roughError(
                  Traces.ratio(hamiltonian.form(whole.newest()), overlap.form(whole.newest())))
              < RESOLVED * whole.gap())) {
        break;
      }
      fits.add(new StepFit(step, space, entries, whole, byFold));
    }
    return fits;
  }

  /** Takes a number for each of so many entries, and scales them so that psi has the norm 1. */
  private static Optional<Ritz> solve(int step, double[] values, int entries) {
    double[] scaled = MathArrays.scale(1 / values[0], values);
    return Ritz.lowest(
        SampledMatrix.corner(scaled, 0, step + 1),
        SampledMatrix.corner(scaled, entries / 2, step + 1));
  }

  /** The series of the energy, with its controls. */
  List<Trace> energy() {
    List<Trace> series =
        Traces.ratio(
            folds.spliced(
                (fold, chain) -> space.hamiltonian.form(chain, byFold.get(fold), byFold.get(fold))),
            folds.spliced(
                (fold, chain) -> space.overlap.form(chain, byFold.get(fold), byFold.get(fold))));
    double variance = sweepVariance(series, space.overlap.get(0, 0));

    List<List<Trace>> controls = space.controls();
    return IntStream.range(0, series.size())
        .mapToObj(
            chain -> {
              Trace own = series.get(chain).transformed(space.shift, 1);
              return own.with(own.mean(), variance, own.means())
                  .withControls(
                      ControlTrace.of(
                          controls.stream().map(control -> control.get(chain)).toList()));
            })
        .toList();
  }

  /**
   * No sweep has kept such a series, so its variance is scaled from that of a kept one as their
   * bins' are.
   */
  private double sweepVariance(List<Trace> series, List<Trace> kept) {
    double scale = Estimate.weightedMean(kept, Trace::variance) / Traces.binVariance(kept);
    double spread = Traces.binVariance(series);
    return Double.isNaN(spread)
        ? Traces.mean(space.overlap.get(1, 1))
        : spread * (Double.isFinite(scale) && scale > 1 ? scale : 1);
  }

  /**
   * The series of a function of the coefficients and of the means of some matrices' entries, in
   * their order. The jackknife refits the coefficients.
   */
  List<Trace> series(
      List<SampledMatrix> matrices, ToDoubleBiFunction<double[], double[]> function) {
    List<Trace> series =
        new Jackknife(
                means ->
                    solve(step, means, entries.size())
                        .map(
                            state ->
                                function.applyAsDouble(
                                    state.coefficients(),
                                    Arrays.copyOfRange(means, entries.size(), means.length)))
                        .orElse(Double.NaN),
                Stream.concat(
                        entries.stream(),
                        matrices.stream().flatMap(matrix -> matrix.entries().stream()))
                    .toList())
            .traces();
    // The jackknife would borrow from an entry whose controls have changed its bins.
    List<Trace> kept = matrices.get(matrices.size() - 1).get(0, 0);
    double variance = sweepVariance(series, kept);
    return IntStream.range(0, series.size())
        .mapToObj(
            chain ->
                kept.get(chain).with(series.get(chain).mean(), variance, series.get(chain).means()))
        .toList();
  }

  /**
   * What the noise of the coefficients does to such a function at second order, which no series
   * shows. The folds' coefficients differ from the whole's by their own error over the root of the
   * number of folds.
   */
  double secondOrderError(
      List<SampledMatrix> matrices, ToDoubleBiFunction<double[], double[]> function) {
    double[] means =
        matrices.stream()
            .flatMap(matrix -> matrix.entries().stream())
            .mapToDouble(Traces::mean)
            .toArray();
    double bend = 0;
    for (double[] own : byFold) {
      double[] change =
          MathArrays.scale(Math.sqrt(byFold.size()), MathArrays.ebeSubtract(own, whole));
      bend +=
          function.applyAsDouble(MathArrays.ebeAdd(whole, change), means)
              + function.applyAsDouble(MathArrays.ebeSubtract(whole, change), means)
              - 2 * function.applyAsDouble(whole, means);
    }
    return SECOND_ORDER * Math.abs(bend) / 2 / byFold.size();
  }
}
