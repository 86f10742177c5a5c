package groundwalk.method.project;

import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.Projected;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.method.sampling.ChainEstimate;
import groundwalk.method.sampling.ValueChecks;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.operator.PauliSum;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Assembles one observable's {@link Result} from its populations. The energy is the mixed estimate
 * with {@link PopulationControl}, a diagonal observable comes from {@link ForwardWalking}, and any
 * other from {@link Extrapolation}.
 */
final class ProjectorEstimate {
  /** Of the size of H: an energy that varies less is that of an exact guide. */
  private static final double RESIDUAL = 1e-9;

  private final Projection projection;
  private final Equilibration equilibration;
  private final int index;
  private final Effort total;
  private final Observable observable;
  private final double rounding;
  private final Reweighting series;
  private final @Nullable SingletControl control;

  /**
   * The estimates at each usable lag. There are no forward ones where forward walking does not
   * apply.
   */
  private final List<List<Trace>> mixed;

  private final List<List<Trace>> forward;

  /** The observable and the energy, without any window. */
  private final Estimate uncorrected;

  private final Estimate energy;
  private final ProjectorChecks checks;
  private final Relaxation relaxation;

  /** An estimate at the chosen lag, with the bias that this lag may leave. */
  private record Choice(
      Result sampled, double mean, double error, int lag, double bias, List<Warning> warnings) {}

  ProjectorEstimate(
      Projection projection,
      Equilibration equilibration,
      int index,
      List<Measured> parts,
      Effort total) {
    this.projection = projection;
    this.equilibration = equilibration;
    this.index = index;
    this.total = total;
    List<Estimator> all = projection.chain().estimators();
    observable = projection.chain().observables().get(index);
    rounding = observable.parts().get(0).rounding();
    series = new Reweighting(observable, all, parts);
    int usable = PopulationControl.usableLags(series::weights);
    control =
        projection.singlet()
            ? new SingletControl(
                byLag(usable, new Reweighting(projection.anisotropy(), all, parts)::forward),
                series.spacing)
            : null;
    mixed = byLag(usable, series::mixed);
    forward =
        observable.parts().stream().allMatch(ForwardWalking::appliesTo)
            ? byLag(usable, lag -> series.combined(forwardParts(lag)))
            : List.of();
    uncorrected = Estimate.of(mixed.get(0), rounding);
    energy =
        Estimate.of(
            series.energies, RESIDUAL * projection.guide().model().hamiltonian().magnitude());
    // Fast noise can hide a slow mode in an observable's own time, and the energy may show it.
    double tau = Math.max(uncorrected.tau(), energy.tau());
    checks =
        new ProjectorChecks(projection.walkers(), projection.parts(), usable, series.spacing, tau);
    relaxation = new Relaxation(uncorrected.isConstant() ? 0 : tau, series.spacing);
  }

  private static List<List<Trace>> byLag(int usable, IntFunction<List<Trace>> traces) {
    return IntStream.range(0, usable).mapToObj(traces).toList();
  }

  Result result() {
    PopulationControl.Window window =
        PopulationControl.window(
            mixed,
            relaxation,
            isEnergy()
                ? OptionalDouble.of(PopulationControl.energyBias(uncorrected))
                : OptionalDouble.empty());
    Result ofGuide = estimate(series.guideParts(), projection.guideSpeed());
    Result ofMixed = estimate(series.mixedParts(window.lag()), projection.walkers());
    double ofWindow = Math.max(window.bias(), singletBias());
    Choice choice =
        !forward.isEmpty()
            ? forwardWalking(ofMixed, ofGuide)
            : isEnergy()
                ? new Choice(
                    ofMixed,
                    ofMixed.mean(),
                    ofMixed.error(),
                    window.lag(),
                    ofWindow,
                    ofMixed.warnings())
                : extrapolated(ofMixed, ofGuide, window.lag(), ofWindow);
    List<Warning> warnings = new ArrayList<>(choice.warnings);
    double bias = wholeBias(choice, warnings);
    Optional<Warning> aboveCeiling = ceiling();
    aboveCeiling.or(() -> Optional.ofNullable(projection.guide().doubt())).ifPresent(warnings::add);
    Result.Context context = choice.sampled.context();
    double lag = Lags.time(choice.lag, series.spacing);
    Result shown = bounded(ofGuide);
    return bounded(
        new Result(
            choice.sampled.plain(),
            choice.mean,
            Math.max(choice.error, bias),
            choice.error,
            choice.sampled.evidence(),
            new Result.Context(
                context.exact(),
                Double.NaN,
                context.tvDistance(),
                context.sectorTvDistance(),
                context.perSite(),
                shown.context().vScore(),
                context.place(),
                null),
            choice.sampled.curve(),
            List.copyOf(warnings),
            new Projected(
                kind(projection.guide().exact() && aboveCeiling.isEmpty(), warnings),
                shown.mean(),
                shown.error(),
                ofMixed.mean(),
                ofMixed.error(),
                bias,
                forward.isEmpty() ? Double.NaN : lag,
                2 * lag,
                projection.walkers()),
            stages()));
  }

  private Result bounded(Result result) {
    return result.within(
        observable.lowest(),
        observable.highest(),
        ValueChecks.ROUNDINGS * rounding,
        "Use a better guide.");
  }

  private Choice forwardWalking(Result ofMixed, Result ofGuide) {
    ForwardWalking.Plateau plateau = ForwardWalking.plateau(forward, relaxation, rounding);
    Result pure = estimate(forwardParts(plateau.lag()), projection.walkers());
    // Without lags to compare, forward walking may have as far to go as the projection has come.
    double left = forward.size() < Lags.FEWEST ? Math.abs(ofMixed.mean() - ofGuide.mean()) : 0;
    return new Choice(
        pure,
        pure.mean(),
        pure.error(),
        plateau.lag(),
        Math.max(left, Math.max(plateau.bias(), singletBias())),
        Stream.concat(pure.warnings().stream(), checks.plateau(plateau).stream()).toList());
  }

  private static Choice extrapolated(Result ofMixed, Result ofGuide, int lag, double bias) {
    return new Choice(
        ofMixed,
        Extrapolation.mean(ofMixed.mean(), ofGuide.mean()),
        Extrapolation.error(ofMixed.error(), ofGuide.error()),
        lag,
        Extrapolation.bias(bias),
        ofMixed.warnings().isEmpty() ? ofGuide.warnings() : ofMixed.warnings());
  }

  /**
   * Sums what the lag, the near-zeros and the large families may leave, and adds the warnings about
   * them.
   */
  private double wholeBias(Choice choice, List<Warning> warnings) {
    Model model = projection.guide().model();
    // The missing states hold about that energy times a time unit of the weight.
    double perEnergy =
        isEnergy()
            ? 1
            : uncorrected.isConstant() && choice.error == 0
                ? 0
                : 2 * observable.parts().get(0).magnitude() * model.timeUnit();
    double ofNearZeros =
        equilibration.nearZeros().missed(total.time(), projection.walkers()) * perEnergy;
    double ofFamilies = energy.isConstant() ? 0 : series.familyBias;
    double sum = choice.bias + ofNearZeros + (isEnergy() ? ofFamilies : 0);
    double bias = sum > rounding ? sum : 0;
    checks.weights(series.unevenness, !uncorrected.isConstant()).ifPresent(warnings::add);
    ProjectorChecks.families(
            ofFamilies,
            isEnergy() ? choice.error : energy.error(),
            model.hamiltonian() instanceof PauliSum)
        .or(() -> checks.bias(bias, ofNearZeros, choice.bias, choice.error, rounding))
        .ifPresent(warnings::add);
    ProjectorChecks.target(bias, choice.error, projection.chain().targetError())
        .ifPresent(warnings::add);
    ProjectorChecks.burnIn(equilibration.burnIn(), equilibration.mixingTime())
        .ifPresent(warnings::add);
    return bias;
  }

  private Optional<Warning> ceiling() {
    Guide guide = projection.guide();
    return guide.model().known().isGroundState()
        ? Optional.empty()
        : ProjectorChecks.ceiling(
            energy, guide.ceiling(), guide.model().hamiltonian().magnitude(), guide.exact());
  }

  /** Takes whether the walkers reach the ground state of H itself. */
  private String kind(boolean exact, List<Warning> warnings) {
    if (isEnergy()) {
      return exact
              && projection.guide().holdsGroundState()
              && warnings.stream().noneMatch(Warning::doubts)
          ? Projected.EXACT
          : Projected.UPPER_BOUND;
    }
    return forward.isEmpty() ? "approximate" : exact ? "forward walking" : "fixed node";
  }

  private List<Projected.Stage> stages() {
    List<Projected.Stage> stages =
        new ArrayList<>(isEnergy() ? series.burnInEnergies() : List.of());
    List<List<Trace>> estimates = forward.isEmpty() ? mixed : forward;
    for (int lag = 0; lag < estimates.size(); lag++) {
      stages.add(
          new Projected.Stage(
              forward.isEmpty() ? Projected.WINDOW : Projected.LAG,
              (forward.isEmpty() ? 2 : 1) * Lags.time(lag, series.spacing),
              Traces.mean(estimates.get(lag)),
              Traces.roughError(estimates.get(lag))));
    }
    return stages;
  }

  private List<List<Trace>> forwardParts(int lag) {
    SingletControl singlet = control;
    if (singlet == null) {
      return series.forwardParts(lag);
    }
    List<List<Trace>> parts = series.forwardParts(lag);
    List<List<Trace>> fitted = series.forwardParts(singlet.fittedLag());
    return IntStream.range(0, parts.size())
        .mapToObj(part -> singlet.corrected(parts.get(part), lag, singlet.slope(fitted.get(part))))
        .toList();
  }

  private double singletBias() {
    return control == null ? 0 : control.bias(control.slope(series.forward(control.fittedLag())));
  }

  private Result estimate(List<List<Trace>> parts, double walkers) {
    return ChainEstimate.ofWalkers(
        projection.chain(), equilibration, index, parts, total.jumps(), walkers);
  }

  private boolean isEnergy() {
    return observable.parts().get(0).isEnergy();
  }
}
