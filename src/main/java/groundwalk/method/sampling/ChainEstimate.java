package groundwalk.method.sampling;

import groundwalk.job.Equilibration;
import groundwalk.job.Projected;
import groundwalk.job.RareStates;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.statistics.Batches;
import groundwalk.statistics.ControlVariates;
import groundwalk.statistics.Curve;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Jackknife;
import groundwalk.statistics.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Assembles one observable's {@link Result} from its traces. The error is the largest of the time
 * series' own, the floor that {@link RareStates} set, and half the bend of a function of means.
 */
public final class ChainEstimate {
  /** An eigensolver's residual, as a share of the size of the whole Hamiltonian. */
  private static final double RESIDUAL = 1e-9;

  private final ParameterPoint point;
  private final Equilibration equilibration;
  private final Origin origin;
  private final Observable observable;
  private final List<Estimator> estimators;

  /** Null where the observable is a plain mean. */
  private final @Nullable Jackknife jackknife;

  private final List<Trace> traces;
  private final long jumps;
  private final Estimate plain;
  private final boolean knownConstant;
  private final double rounding;
  private final ErrorFloor floor;
  private final ConvergenceChecks checks;

  /**
   * Where the traces come from.
   *
   * @param ownChains whether they follow the point's state, with the sampler that the user chose
   * @param walkers how many each trace stands for
   * @param alike whether all traces have one distribution
   */
  private record Origin(boolean ownChains, double walkers, boolean alike) {}

  private record Value(double mean, double error, ConvergenceChecks.Findings findings) {}

  /**
   * For the point's own chains, whose estimate must lie in its operator's range. Takes the traces
   * of each part of the observable.
   */
  public static Result ofChains(
      ParameterPoint point,
      Equilibration equilibration,
      int index,
      List<List<Trace>> parts,
      long jumps) {
    ChainEstimate estimate =
        new ChainEstimate(point, equilibration, index, parts, jumps, new Origin(true, 1, true));
    return estimate
        .result()
        .within(
            estimate.observable.lowest(),
            estimate.observable.highest(),
            ValueChecks.ROUNDINGS * estimate.rounding,
            point.sampler() == Sampler.CTMC
                ? "The chains were caught at states of tiny amplitude; try --sampler mh-local."
                : "Raise --burn-in and " + estimate.checks.lengthFlag() + ".");
  }

  /** For traces that stand for so many walkers each, and need not follow the point's state. */
  public static Result ofWalkers(
      ParameterPoint point,
      Equilibration equilibration,
      int index,
      List<List<Trace>> parts,
      long jumps,
      double walkers) {
    return new ChainEstimate(
            point, equilibration, index, parts, jumps, new Origin(false, walkers, true))
        .result();
  }

  /** For chains that each have a weight of their own, so that their traces share only the mean. */
  public static Result ofReweighted(
      ParameterPoint point,
      Equilibration equilibration,
      int index,
      List<List<Trace>> parts,
      long jumps) {
    return new ChainEstimate(point, equilibration, index, parts, jumps, new Origin(false, 1, false))
        .result();
  }

  private ChainEstimate(
      ParameterPoint point,
      Equilibration equilibration,
      int index,
      List<List<Trace>> parts,
      long jumps,
      Origin origin) {
    this.point = point;
    this.equilibration = equilibration;
    this.jumps = jumps;
    this.origin = origin;
    observable = point.observables().get(index);
    estimators = observable.parts();
    jackknife =
        estimators.equals(List.of(observable)) ? null : new Jackknife(observable::combine, parts);
    traces = jackknife == null ? parts.get(0) : jackknife.traces();
    knownConstant = isEnergy() && point.model().known().isGroundState();
    rounding =
        knownConstant
            ? RESIDUAL * estimators.get(0).magnitude()
            : propagated(part -> estimators.get(part).rounding());
    Estimate pooled = Estimate.of(traces, rounding);
    plain = origin.alike ? pooled : pooled.comparingMeansAlone();
    floor =
        new ErrorFloor(
            propagated(part -> rareStates(part).floor(exposure())),
            propagated(part -> rareStates(part).withoutFarStates().floor(exposure())),
            Math.min(Math.abs(plain.mean()), propagated(part -> estimators.get(part).magnitude())));
    checks =
        new ConvergenceChecks(
            "--" + point.pace().lengthKey(),
            point.ensemble().process().timeUnit(),
            equilibration.settled() ? equilibration.mixingTime() : 0,
            point.targetError());
  }

  private Result result() {
    Model model = point.model();
    Value value = value();
    double exact =
        origin.ownChains || model.known().isGroundState()
            ? observable.exact(model).orElse(Double.NaN)
            : Double.NaN;
    List<Warning> warnings = new ArrayList<>();
    point
        .caveats()
        .forEach(caveat -> warnings.add(new Warning(Warning.Kind.ABOUT_THE_STATE, caveat)));
    if (!knownConstant) {
      valleys().ifPresent(warnings::add);
      if (point.sampler() != Sampler.EXACT) {
        double gap = model.known().mixes() ? 1 : model.known().spectralGap().orElse(Double.NaN);
        MixingChecks.gap(gap, model.spectralTime(), origin.ownChains).ifPresent(warnings::add);
      }
    }
    warnings.addAll(value.findings.warnings());
    if (point.sampler().isMetropolis() && isTakenAtFixedSteps()) {
      MixingChecks.period(jumps, plain.time()).ifPresent(warnings::add);
    }
    ValueChecks.exactValue(value.mean, value.error, rounding, exact, checks.lengthFlag())
        .ifPresent(warnings::add);
    if (origin.ownChains && isEnergy()) {
      double unseen = rareStates(0).unseenVariance(exposure() / checks.timeUnit());
      if (floor.covers(plain.error()) && !plain.isConstant()) {
        // The error allows for the far states, but the variance does not.
        unseen += rareStates(0).varianceOfFarStates(exposure(), checks.mixingTime());
      }
      ValueChecks.variance(plain.variance(), unseen, rounding).ifPresent(warnings::add);
      model
          .classical()
          .filter(order -> model.isVariational())
          .flatMap(
              order ->
                  ValueChecks.ceiling(
                      value.mean,
                      value.error,
                      rounding,
                      order.ceiling(),
                      model.hamiltonian().magnitude()))
          .ifPresent(warnings::add);
    }
    if (warnings.stream().anyMatch(warning -> warning.kind() == Warning.Kind.STUCK)) {
      // Their remedy is a longer run, which would not help.
      warnings.removeIf(warning -> warning.kind() == Warning.Kind.UNCONVERGED);
    }
    return new Result(
        plain,
        value.mean,
        value.error,
        value.error,
        value.findings.evidence(),
        context(value.mean, exact),
        Curve.of(traces, plain),
        List.copyOf(warnings),
        Projected.NONE,
        List.of());
  }

  private Value value() {
    double bend = jackknife == null ? 0 : jackknife.bend();
    if (jackknife != null && !Double.isFinite(plain.mean() + bend)) {
      return new Value(plain.mean(), plain.error(), checks.roughFunction(jackknife));
    }

    if (plain.isConstant()) {
      return constant();
    }
    ControlVariates.Mean best = ControlVariates.improve(traces, plain);
    double widened =
        Batches.widenedError(
            best.traces(),
            plain.time(),
            best.error(),
            MixingChecks.hasSlowMode(equilibration.mixingTime(), checks.timeUnit(), plain.tau()));
    double error = Math.max(Math.max(floor.whole(), bend / 2), widened);
    return new Value(
        best.value(),
        error,
        checks.all(
            traces,
            plain,
            new ControlVariates.Mean(best.value(), error, best.traces()),
            floor,
            estimators.stream().allMatch(Estimator::isBounded)));
  }

  /**
   * Without a rare neighbour to go by, the run may have missed stays of one time unit at another
   * value.
   */
  private Value constant() {
    double deviation =
        propagated(
            part ->
                ConstantCheck.deviation(
                    estimators.get(part),
                    point.model(),
                    jackknife == null ? plain.mean() : jackknife.mean(part)));
    if (deviation == 0 && (knownConstant || floor.whole() <= rounding)) {
      return new Value(plain.mean(), 0, new ConvergenceChecks.Findings(List.of(), 0));
    }
    double bound =
        floor.whole() > 0
            ? floor.whole()
            : RareStates.MISSED_EVENTS * deviation * checks.timeUnit() / exposure();
    return new Value(plain.mean(), bound, checks.neverChanged(jumps, bound));
  }

  private Optional<Warning> valleys() {
    String pieces = point.pieces();
    if (pieces != null) {
      return Optional.of(new Warning(Warning.Kind.STUCK, pieces));
    }
    return MixingChecks.valleys(
        equilibration,
        equilibration.split().stream()
            .anyMatch(number -> estimators.contains(point.estimators().get(number))),
        origin.ownChains && point.model().state().exactSampler().isPresent(),
        checks.lengthFlag());
  }

  private Result.Context context(double mean, double exact) {
    Model model = point.model();
    double energy = estimators.get(0).isEnergy() ? mean : Double.NaN;
    return new Result.Context(
        exact,
        point.sampler().isMetropolis() ? jumps / plain.time() : Double.NaN,
        model.variant().distance(),
        model.variant().sectorDistance(),
        energy / model.sites(),
        VScore.of(model.sites(), energy, plain.variance(), model.hamiltonian().constant()),
        new Result.Place(
            model.lattice().map(lattice -> lattice.cells().toString()).orElse(null),
            model.variant().coupling(),
            model.variant().value(),
            observable.waveVector().orElse(null),
            model.variant().sector(),
            model.known().sectorGap().orElse(Double.NaN)),
        null);
  }

  private boolean isEnergy() {
    return jackknife == null && estimators.get(0).isEnergy();
  }

  private boolean isTakenAtFixedSteps() {
    return point.ensemble().samples() > 0
        || (!plain.isConstant()
            && estimators.stream()
                .anyMatch(
                    estimator -> !estimator.isDiagonal() || estimator.operator().isPresent()));
  }

  private RareStates rareStates(int part) {
    if (equilibration.rareStates().isEmpty()) {
      return RareStates.NONE;
    }
    Estimator estimator = estimators.get(part);
    RareStates found = equilibration.rareStates(point.estimators().indexOf(estimator));
    return !origin.ownChains && estimator.isEnergy() ? found.withoutFarStates() : found;
  }

  /** The time in which rare states could have turned up. */
  private double exposure() {
    return plain.time() * origin.walkers;
  }

  /** What errors of this size in the parts can do to the observable. */
  private double propagated(IntToDoubleFunction error) {
    return IntStream.range(0, estimators.size())
        .mapToDouble(
            part -> error.applyAsDouble(part) * (jackknife == null ? 1 : jackknife.slope(part)))
        .sum();
  }
}
