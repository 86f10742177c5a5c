package groundwalk.method.sampling;

import static groundwalk.job.Warning.Kind.ABOUT_THE_STATE;
import static groundwalk.job.Warning.Kind.AGAINST_EXACT;
import static groundwalk.job.Warning.Kind.STUCK;
import static groundwalk.job.Warning.Kind.SUSPECT;
import static groundwalk.job.Warning.Kind.UNCONVERGED;

import groundwalk.core.Numbers;
import groundwalk.job.Equilibration;
import groundwalk.job.Projected;
import groundwalk.job.RareStates;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.ClassicalOrder;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.Variant;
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
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;

/** The checks behind a {@link Result}; docs/statistics.md lists them. */
public final class ChainEstimate {
  /** A gap below this, in units of the rate at which a site moves. */
  private static final double NEARLY_DEGENERATE = 1e-3;

  private static final int LONG_BATCHES = 16;

  /** Chance passes this once in 150,000 estimates. */
  private static final double DRIFT_SIGMAS = 4.5;

  private static final int EXACT_SIGMAS = 5;

  /** Of the size of H: a product state may be all but exact, and an optimisation is not. */
  private static final double POOR = 1e-3;

  private final ParameterPoint point;
  private final Equilibration equilibration;
  private final Observable observable;
  private final List<Estimator> estimators;

  /** Null where the observable is a plain mean. */
  private final @Nullable Jackknife jackknife;

  private final List<Trace> traces;
  private final long jumps;
  private final Estimate plain;
  private final boolean knownConstant;
  private final double rounding;
  private final double floor;
  private final double exact;
  private final boolean ownChains;

  /** The time in which rare states could have turned up. */
  private final double exposure;

  private final String length;
  private final List<Warning> warnings = new ArrayList<>();
  private double evidence;

  public ChainEstimate(
      ParameterPoint point,
      Equilibration equilibration,
      int index,
      List<List<Trace>> parts,
      long jumps) {
    this(point, equilibration, index, parts, jumps, 0);
  }

  /**
   * For traces that stand for so many walkers each, and need not follow the point's state; or 0 for
   * its chains.
   */
  public ChainEstimate(
      ParameterPoint point,
      Equilibration equilibration,
      int index,
      List<List<Trace>> parts,
      long jumps,
      double walkers) {
    this.point = point;
    this.equilibration = equilibration;
    this.jumps = jumps;
    observable = point.observables().get(index);
    estimators = observable.parts();
    jackknife =
        estimators.equals(List.of(observable)) ? null : new Jackknife(observable::combine, parts);
    traces = jackknife == null ? parts.get(0) : jackknife.traces();
    knownConstant =
        jackknife == null && estimators.get(0).isEnergy() && point.model().known().isGroundState();
    // An eigensolver's residual grows with the whole Hamiltonian.
    rounding =
        knownConstant
            ? 1e-9 * estimators.get(0).magnitude()
            : propagated(part -> estimators.get(part).rounding());
    plain = Estimate.of(traces, rounding);
    exposure = plain.time() * Math.max(1, walkers);
    ownChains = walkers == 0;
    exact =
        ownChains || point.model().known().isGroundState()
            ? observable.exact(point.model()).orElse(Double.NaN)
            : Double.NaN;
    List<Estimator> all = equilibration.rareStates().isEmpty() ? List.of() : point.estimators();
    floor =
        propagated(
            part -> {
              RareStates spot = equilibration.rareStates(all.indexOf(estimators.get(part)));
              return (!ownChains && estimators.get(part).isEnergy()
                      ? spot.withoutFarStates()
                      : spot)
                  .floor(exposure);
            });
    length = "--" + point.pace().lengthKey();
  }

  /** What errors of this size in the parts can do to the observable. */
  private double propagated(IntToDoubleFunction error) {
    return IntStream.range(0, estimators.size())
        .mapToDouble(
            part -> error.applyAsDouble(part) * (jackknife == null ? 1 : jackknife.slope(part)))
        .sum();
  }

  /** For the chains' own estimate, which must lie in its operator's range. */
  public Result bounded() {
    return result()
        .within(
            observable.lowest(),
            observable.highest(),
            10 * rounding,
            point.sampler() == Sampler.CTMC
                ? "The chains were caught at states of tiny amplitude; try --sampler mh-local."
                : "Raise --burn-in and " + length + ".");
  }

  public Result result() {
    point.caveats().forEach(caveat -> warn(ABOUT_THE_STATE, "%s", caveat));
    if (!knownConstant) {
      checkReach();
    }
    double mean = plain.mean();
    double error = 0;
    double bend = jackknife == null ? 0 : jackknife.bend();
    if (jackknife != null && !Double.isFinite(mean + bend)) {
      error = plain.error();
      evidence = jackknife.significance();
      warn(
          UNCONVERGED,
          "It is a function of means that are still too rough for its error to hold. Raise %s.",
          length);
    } else if (!plain.isConstant()) {
      ControlVariates.Mean best = ControlVariates.improve(traces, plain);
      mean = best.value();
      error = Math.max(Math.max(floor, bend / 2), widened(best));
      checkLength(error, best.traces());
    } else {
      error = boundOnConstant();
    }
    if (!plain.isConstant() || point.ensemble().samples() > 0) {
      checkPeriod();
    }
    checkAgainstExact(mean - exact, error);
    checkVariance();
    checkCeiling(mean - EXACT_SIGMAS * error - 10 * rounding);
    Model model = point.model();
    Variant variant = model.variant();
    double energy = estimators.get(0).isEnergy() ? mean : Double.NaN;
    double acceptance = point.sampler().isMetropolis() ? jumps / plain.time() : Double.NaN;
    Result.Context context =
        new Result.Context(
            exact,
            acceptance,
            variant.distance(),
            variant.sectorDistance(),
            energy / model.sites(),
            model.sites() * plain.variance() / Math.pow(energy - model.hamiltonian().constant(), 2),
            model.lattice().map(Lattice::cells).orElse(null));
    if (warnings.stream().anyMatch(warning -> warning.kind() == STUCK)) {
      // Their remedy is a longer run, which would not help.
      warnings.removeIf(warning -> warning.kind() == UNCONVERGED);
    }
    return new Result(
        plain,
        mean,
        error,
        error,
        evidence,
        context,
        Curve.of(traces, plain),
        List.copyOf(warnings),
        Projected.NONE,
        List.of());
  }

  /**
   * A slow mode of small amplitude escapes the autocorrelation window, but not a few long batches.
   * They are noisy, so they count only beyond chance, or where the pilot has seen such a mode.
   */
  private double widened(ControlVariates.Mean best) {
    Batches batches = Batches.of(best.traces(), plain.time() / LONG_BATCHES / 1.5);
    int freedom = batches.count() - 1;
    if (freedom == 0) {
      return best.error();
    }
    boolean slow = equilibration.mixingTime() > Math.max(64 * unit(), 64 * plain.tau());
    double chance =
        new ChiSquaredDistribution(null, freedom).inverseCumulativeProbability(0.999) / freedom;
    return batches.error() > best.error() * (slow ? 1 : Math.sqrt(chance))
        ? batches.error()
        : best.error();
  }

  private void checkReach() {
    if (point.pieces() != null) {
      warn(STUCK, "%s", point.pieces());
    } else if (!equilibration.settled()) {
      warn(
          UNCONVERGED,
          "Pilot chains from different starts still disagreed after a time of %s: the state has several valleys or very slow parts, and the chains may have seen only some. Give a far longer --burn-in and %s%s.",
          Numbers.round(2 * equilibration.mixingTime(), 2),
          length,
          ownChains && point.model().state().exactSampler().isPresent()
              ? ", or use --sampler exact"
              : ", or compare runs with a --start in each valley");
    } else if (estimators.stream()
        .anyMatch(
            estimator ->
                !equilibration.split().isEmpty()
                    && equilibration.split().contains(point.estimators().indexOf(estimator)))) {
      warn(
          STUCK,
          "The state has valleys that are mirror images under a symmetry. This observable differs between them and the chains do not cross, so it may be wrong. Measure one that has the symmetry, such as a correlator or the square of the order parameter%s.",
          ownChains && point.model().state().exactSampler().isPresent()
              ? ", or use --sampler exact"
              : "");
    }
    double gap =
        point.model().known().mixes() ? 1 : point.model().known().spectralGap().orElse(Double.NaN);
    if (point.sampler() != Sampler.EXACT && gap * point.model().timeUnit() < NEARLY_DEGENERATE) {
      warn(
          SUSPECT,
          "The gap is only %s, so chains may be stuck near one of several almost degenerate states.%s",
          Numbers.round(gap, 2),
          ownChains ? " Use --sampler exact." : "");
    }
  }

  /** Without a rare neighbour to go by, the run may have missed two stays at another value. */
  private double boundOnConstant() {
    double deviation =
        propagated(
            part ->
                ConstantCheck.deviation(
                    estimators.get(part),
                    point.model(),
                    jackknife == null ? plain.mean() : jackknife.mean(part)));
    if (deviation == 0 && (knownConstant || floor <= rounding)) {
      return 0;
    }
    double bound = floor > 0 ? floor : 2 * deviation * unit() / exposure;
    warn(
        rarity(bound),
        "The value never changed in %d moves, but other states have other values: they are rare, or the chains are stuck. The error is a rough bound on what they add. Raise %s.",
        jumps,
        length);
    return bound;
  }

  /** Even a rough error meets a target that is far above it. */
  private Warning.Kind rarity(double error) {
    return point.pace().openEnded() && 10 * error <= point.targetError() ? SUSPECT : UNCONVERGED;
  }

  private void checkLength(double error, List<Trace> corrected) {
    double perChain = plain.time() / plain.chains();
    double needed = Estimate.TRUSTED_LENGTH * Math.max(unit(), plain.tau());
    // Few chains cannot show a slow mode by their spread, so they must outlast it themselves.
    double outlasting =
        plain.chains() < LONG_BATCHES && equilibration.settled()
            ? 4 * equilibration.mixingTime() / plain.chains()
            : 0;
    evidence = plain.ess() > 0 ? plain.ess() : 0;
    if (plain.isTooShort() || perChain < outlasting) {
      warn(
          UNCONVERGED,
          "The run is too short to trust: each chain needs %d autocorrelation times. Raise %s to %s or more.",
          Estimate.TRUSTED_LENGTH,
          length,
          Numbers.round(
              2
                  * Math.max(
                      Math.max(perChain, outlasting), Double.isNaN(needed) ? 50 * unit() : needed),
              1));
    }
    if (plain.chainsDisagree()) {
      evidence = Math.min(evidence, plain.chains() / (plain.rHat() * plain.rHat() - 1));
      warn(
          UNCONVERGED,
          "%s disagree (R-hat %s). Raise --burn-in and %s.",
          plain.chains() == 1 ? "The chain's halves" : "The chains",
          Numbers.round(plain.rHat(), 3),
          length);
    }
    if (plain.isTooShort()) {
      return;
    }
    Batches batches = Batches.of(traces, 2 * plain.tau());
    if (batches.restsOnFewEvents() || floor > 2 * plain.error()) {
      double events = Math.min(Math.pow(batches.skew(), -2), Math.pow(plain.error() / floor, 2));
      evidence = Math.min(evidence, events > 0 ? events : 0);
      warn(
          rarity(error),
          "The mean depends on rare states%s, which the run has visited too seldom to measure. Raise %s.",
          estimators.stream().allMatch(Estimator::isBounded) ? "" : " or near-zeros of the state",
          length);
    } else if (Math.abs(Batches.drift(traces, plain.error())) > DRIFT_SIGMAS
        || Math.abs(Batches.drift(corrected, error)) > DRIFT_SIGMAS) {
      warn(
          UNCONVERGED,
          "The chains' beginnings differ from the rest, so they still remembered their start. Raise --burn-in.");
    }
  }

  private void checkVariance() {
    double unseen =
        jackknife == null && ownChains && !equilibration.rareStates().isEmpty()
            ? equilibration
                .rareStates(point.estimators().indexOf(estimators.get(0)))
                .unseenVariance(exposure / unit())
            : 0;
    if (unseen > plain.variance() / 4 + rounding) {
      warn(
          ABOUT_THE_STATE,
          "The variance and the V-score may be far too low: near-zeros of the state that are too rare to be visited add to them.");
    }
  }

  /** An optimised state should be no worse than the start that it was offered. */
  private void checkCeiling(double least) {
    double ceiling = point.model().classical().map(ClassicalOrder::ceiling).orElse(Double.NaN);
    if (ownChains
        && point.model().isVariational()
        && jackknife == null
        && estimators.get(0).isEnergy()
        && least > ceiling + POOR * point.model().hamiltonian().magnitude()) {
      warn(
          ABOUT_THE_STATE,
          "A product state has the lower energy %s, so this state is poor. Optimise with --ansatz rbm --signs learn, or another --seed.",
          Numbers.round(ceiling, 7));
    }
  }

  private void checkPeriod() {
    if (point.sampler().isMetropolis()
        && jumps == plain.time()
        && (point.ensemble().samples() > 0
            || estimators.stream()
                .anyMatch(
                    estimator -> !estimator.isDiagonal() || estimator.operator().isPresent()))) {
      warn(
          SUSPECT,
          "Every step was accepted, so the chain may be periodic and what is taken at fixed steps biased. Use --sampler ctmc.");
    }
  }

  /** The last net. */
  private void checkAgainstExact(double difference, double error) {
    if (Math.abs(difference) > EXACT_SIGMAS * error + 10 * rounding) {
      warn(
          AGAINST_EXACT,
          "The estimate lies more than %d errors from the exact value, so its error is too small. Do not use it; raise --burn-in and %s.",
          EXACT_SIGMAS,
          length);
    }
  }

  private double unit() {
    return point.ensemble().process().timeUnit();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private void warn(Warning.Kind kind, String text, Object... figures) {
    warnings.add(new Warning(kind, String.format(Locale.ROOT, text, figures)));
  }
}
