package groundwalk.method.lanczos;

import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.NearZeros;
import groundwalk.job.Projected;
import groundwalk.job.RareStates;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.method.sampling.ChainEstimate;
import groundwalk.method.sampling.VScore;
import groundwalk.method.sampling.ValueChecks;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Observable;
import groundwalk.statistics.Curve;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * Assembles one observable's rows: one for each Lanczos step, and for the energy one more at zero
 * variance.
 */
final class LanczosEstimate {
  /**
   * The last step's variance comes from few samples. It needs this many samples, and an error below
   * this share of itself.
   */
  private static final int FEWEST_WIDE_SAMPLES = 100;

  private static final double ROUGHEST_VARIANCE = 0.25;

  /** Of the variance before any step: a smaller one is the rounding of terms that cancel. */
  private static final double CANCELLED = 1e-9;

  /** A step that multiplies the energy's error by more than this must be worth it. */
  private static final double NOISIER = 4;

  private final Lanczos method;
  private final Equilibration equilibration;
  private final int index;
  private final Effort total;
  private final Observable observable;
  private final KrylovSpace space;

  /** That of the Hamiltonian, below which an energy is constant. */
  private final double rounding;

  LanczosEstimate(
      Lanczos method, Equilibration pilot, int index, List<Measured> measured, Effort total) {
    this.method = method;
    this.index = index;
    this.total = total;
    // The pilot's chains seldom visit the neighbours of small amplitude, but these do.
    equilibration =
        new Equilibration(
            pilot.burnIn(),
            pilot.settled(),
            pilot.mixingTime(),
            pilot.rareStates().stream()
                .map(rare -> new RareStates(rare.excursion(), List.of(), List.of(), List.of()))
                .toList(),
            NearZeros.NONE,
            pilot.split(),
            pilot.starts());
    observable = method.guide().observables().get(index);
    space = new KrylovSpace(measured);
    rounding = 1e-9 * method.model().hamiltonian().magnitude();
  }

  private boolean isEnergy() {
    return observable.parts().get(0).isEnergy();
  }

  List<Result> results() {
    List<StepFit> fits = StepFit.of(space);
    // An eigenstate has nothing to gain from another step.
    int last = 0;
    while (last + 1 < fits.size()
        && !isEigenstate(fits.get(last))
        && !isNoise(fits.get(last + 1), fits.get(last))) {
      last++;
    }
    List<Result> fitted = new ArrayList<>();
    for (StepFit fit : fits.subList(0, last + 1)) {
      Result own = isEnergy() ? energy(fit, fits.get(0)) : diagonal(fit);
      fitted.add(fit.step == 0 ? own : noSurerThan(fitted.get(0), own));
    }
    List<Result> rows = new ArrayList<>(fitted);
    Result best = fitted.get(last);
    Optional<Warning> note =
        Warning.when(
            !isEigenstate(fits.get(last)),
            Warning.Kind.ABOUT_THE_STATE,
            "The fit of step %d is ill-conditioned or too noisy, so this row repeats step %d. A longer --time may resolve it.",
            last + 1,
            last);
    while (rows.size() <= lastRow()) {
      Result.Step step = Objects.requireNonNull(best.context().step());
      rows.add(
          row(
              best,
              best.error(),
              new Result.Step(rows.size(), step.variance(), step.varianceError()),
              Stream.concat(best.warnings().stream(), note.stream()).toList()));
    }
    if (isEnergy()) {
      rows.add(extrapolated(fitted));
    }
    return rows;
  }

  /**
   * Whether a step adds more noise than it can gain, which is about the variance before it over the
   * gap.
   */
  private boolean isNoise(StepFit fit, StepFit before) {
    double error = Traces.roughError(fit.energy());
    return error > NOISIER * Traces.roughError(before.energy()) + rounding
        && !(error < variance(before).variance() / fit.gap);
  }

  /**
   * All steps come from the same chains, and the fast noise of a later one can hide how slowly they
   * move.
   */
  private Result noSurerThan(Result first, Result later) {
    return first.converged() || !later.converged() || later.error() == 0
        ? later
        : row(
            later,
            later.error(),
            Objects.requireNonNull(later.context().step()),
            Stream.concat(later.warnings().stream(), first.warnings().stream())
                .distinct()
                .toList());
  }

  private int lastRow() {
    return method.model().known().isGroundState() ? method.steps() : space.steps;
  }

  private boolean hasConstantEnergy(StepFit fit) {
    return Estimate.of(fit.energy(), rounding).isConstant();
  }

  /** A constant local energy is not enough, since H may lead to zeros of the state. */
  private boolean isEigenstate(StepFit fit) {
    return hasConstantEnergy(fit)
        && measuredVariance(fit).variance()
            <= rounding * rounding
                + (fit.step == 0
                    ? 0
                    : CANCELLED
                        * Traces.mean(space.overlap.get(1, 1))
                        / Traces.mean(space.overlap.get(0, 0)));
  }

  private Result estimate(List<List<Trace>> parts) {
    return ChainEstimate.ofReweighted(method.guide(), equilibration, index, parts, total.jumps())
        .within(
            observable.lowest(),
            observable.highest(),
            ValueChecks.ROUNDINGS * observable.parts().get(0).rounding(),
            "Raise --time.");
  }

  private Result energy(StepFit fit, StepFit unchanged) {
    Result result = estimate(List.of(fit.energy()));
    Result.Step step = isEigenstate(fit) ? new Result.Step(fit.step, 0, 0) : variance(fit);
    // The check of a constant looks at the state itself, which says nothing of a later step.
    return fit.step > 0 && hasConstantEnergy(fit)
        ? row(result, 0, step, estimate(List.of(unchanged.energy())).warnings())
        : row(
            result,
            widened(
                result,
                fit.secondOrderError(
                    List.of(space.overlap, space.hamiltonian), SampledMatrix::quotient)),
            step,
            result.warnings());
  }

  private double widened(Result result, double secondOrder) {
    return secondOrder > observable.parts().get(0).rounding()
        ? Math.hypot(result.error(), secondOrder)
        : result.error();
  }

  /** Noise may have taken it below zero, and it is then unknown. */
  private Result.Step variance(StepFit fit) {
    Result.Step measured = measuredVariance(fit);
    return measured.variance() > 0 ? measured : new Result.Step(fit.step, Double.NaN, Double.NaN);
  }

  private Result.Step measuredVariance(StepFit fit) {
    boolean isLast = fit.step == space.steps;
    Result.Step unknown = new Result.Step(fit.step, Double.NaN, Double.NaN);
    if (isLast && space.wideSamples() < FEWEST_WIDE_SAMPLES) {
      return unknown;
    }
    List<SampledMatrix> overlaps =
        List.of(isLast ? space.matrix(Products.WIDE, fit.step + 2) : space.overlap);
    List<Trace> series = fit.series(overlaps, LanczosEstimate::variance);
    double variance = Traces.mean(series);
    double error =
        Math.hypot(
            Traces.roughError(series), fit.secondOrderError(overlaps, LanczosEstimate::variance));
    return !isLast || error < ROUGHEST_VARIANCE * variance
        ? new Result.Step(fit.step, variance, error)
        : unknown;
  }

  /**
   * K times a state has its coefficients moved up by one, so the variance needs only the overlaps
   * of one more vector.
   */
  private static double variance(double[] state, double[] overlaps) {
    DMatrixRMaj matrix = SampledMatrix.corner(overlaps, 0, state.length + 1);
    DMatrixRMaj own = new DMatrixRMaj(ArrayUtils.add(state, 0));
    DMatrixRMaj next = new DMatrixRMaj(ArrayUtils.insert(0, state, 0));
    double norm = VectorVectorMult_DDRM.innerProdA(own, matrix, own);
    return VectorVectorMult_DDRM.innerProdA(next, matrix, next) / norm
        - Math.pow(VectorVectorMult_DDRM.innerProdA(own, matrix, next) / norm, 2);
  }

  private Result diagonal(StepFit fit) {
    SampledMatrix weights = space.matrix(Products.OBSERVED, space.steps + 1);
    List<List<SampledMatrix>> parts =
        observable.parts().stream()
            .map(part -> List.of(weights, space.matrix(Products.block(part), space.steps + 1)))
            .toList();
    Result result =
        estimate(parts.stream().map(part -> fit.series(part, SampledMatrix::quotient)).toList());
    double secondOrder =
        parts.stream()
            .mapToDouble(part -> fit.secondOrderError(part, SampledMatrix::quotient))
            .sum();
    return row(
        result,
        widened(result, secondOrder),
        new Result.Step(fit.step, Double.NaN, Double.NaN),
        result.warnings());
  }

  private Result row(Result result, double error, Result.Step step, List<Warning> warnings) {
    return new Result(
        result.plain(),
        result.mean(),
        error,
        error,
        result.evidence(),
        context(result, result.mean(), step),
        // The table of curves has one for each observable.
        Objects.equals(step.number(), lastRow()) ? result.curve() : new Curve(List.of(), List.of()),
        warnings,
        Projected.of(isEnergy() ? Projected.UPPER_BOUND : "variational", Double.NaN),
        List.of());
  }

  private Result.Context context(Result sampled, double mean, Result.Step step) {
    Model model = method.model();
    Result.Context own = sampled.context();
    double energy = isEnergy() ? mean : Double.NaN;
    return new Result.Context(
        own.exact(),
        (double) total.jumps() / total.moves(),
        own.tvDistance(),
        own.sectorTvDistance(),
        energy / model.sites(),
        VScore.of(model.sites(), energy, step.variance(), model.hamiltonian().constant()),
        own.place(),
        step);
  }

  private Result extrapolated(List<Result> steps) {
    Result best = steps.get(steps.size() - 1);
    ZeroVariance line =
        ZeroVariance.of(
                steps.stream()
                    .map(
                        own -> {
                          Result.Step step = Objects.requireNonNull(own.context().step());
                          return new ZeroVariance.Point(
                              own.mean(), own.error(), step.variance(), step.varianceError());
                        })
                    .toList())
            .orElse(null);
    double none = Double.NaN;
    List<Warning> warnings = new ArrayList<>(best.warnings());
    if (line == null) {
      warnings.add(
          new Warning(
              Warning.Kind.ABOUT_THE_STATE,
              "No extrapolation is given, because it needs two steps with measured variances, between which the variance clearly falls. Use a better state, or a longer --time."));
      line = new ZeroVariance(none, none, none);
    }
    return new Result(
        Estimate.unknown(best.plain().chains(), best.plain().time()),
        line.energy(),
        line.error(),
        line.statistical(),
        best.evidence(),
        context(best, line.energy(), new Result.Step(null, none, none)),
        new Curve(List.of(), List.of()),
        warnings,
        Projected.of(Projected.EXTRAPOLATED, line.systematic()),
        List.of());
  }
}
