package groundwalk.method.project;

import groundwalk.core.Numbers;
import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.Projected;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.method.sampling.ChainEstimate;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.operator.PauliSum;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses a projected estimate's window or lag, and says what it is and what bias may remain. */
final class ProjectorEstimate {
  /** A rung whose weights have a larger relative variance than this rests on too few walkers. */
  private static final double LARGEST_SPREAD = 0.5;

  /** A window is long enough once so little of the past is left. */
  private static final double FORGOTTEN = 1e-5;

  private final Projection projection;
  private final Equilibration equilibration;
  private final int index;
  private final Effort total;
  private final Observable observable;
  private final Reweighting ladder;
  private final @Nullable SingletControl control;

  /** The rungs that can be used, by window and by lag. */
  private final List<List<Trace>> mixed;

  private final List<List<Trace>> forward;
  private final Estimate uncorrected;
  private final Estimate energy;
  private final List<Warning> warnings = new ArrayList<>();

  /** A rung, and the bias that it may leave. */
  private record Choice(int rung, double bias) {}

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
    observable = projection.chain().observables().get(index);
    ladder = new Reweighting(observable, projection.chain().estimators(), parts);
    int usable =
        1
            + (int)
                IntStream.range(1, Reweighting.RUNGS)
                    .takeWhile(rung -> ladder.spread(rung) <= LARGEST_SPREAD)
                    .count();
    control =
        projection.singlet()
            ? new SingletControl(
                ladder,
                new Reweighting(
                    projection.needed(index).get(1), projection.chain().estimators(), parts),
                usable)
            : null;

    mixed = IntStream.range(0, usable).mapToObj(rung -> ladder.rung(false, rung)).toList();
    forward =
        IntStream.range(
                0, observable.parts().stream().allMatch(Reweighting::walksForward) ? usable : 0)
            .mapToObj(rung -> ladder.combined(forwardEstimators(rung)))
            .toList();
    uncorrected = Estimate.of(mixed.get(0), observable.parts().get(0).rounding());
    energy =
        Estimate.of(ladder.energies, 1e-9 * projection.guide().model().hamiltonian().magnitude());
  }

  private List<List<Trace>> forwardEstimators(int rung) {
    return control == null ? ladder.estimators(true, rung) : control.estimators(rung);
  }

  /** Fast noise can hide a slow mode in an observable's own time, and the energy may show it. */
  private double tau() {
    return Math.max(uncorrected.tau(), energy.tau());
  }

  /**
   * A guide that favours the wrong valley holds every walker there, and nothing in the run shows
   * it.
   */
  private boolean isExact() {
    Guide guide = projection.guide();
    double slack =
        5 * energy.error()
            + 2 * energy.variance() * energy.tau()
            + 1e-7 * guide.model().hamiltonian().magnitude();
    if (energy.mean() - slack > guide.ceiling() && !guide.model().known().isGroundState()) {
      warnings.add(
          new Warning(
              guide.exact() ? Warning.Kind.AGAINST_EXACT : Warning.Kind.ABOUT_THE_STATE,
              "The Hamiltonian has a state of energy %s, which this guide keeps the walkers from. Use another guide or sector."
                  .formatted(Numbers.round(guide.ceiling(), 7))));
      return false;
    }
    return guide.exact();
  }

  private boolean isEnergy() {
    return observable.parts().get(0).isEnergy();
  }

  /** What is left after this time, if the population forgets as its autocorrelation time says. */
  private double decay(double time) {
    return uncorrected.isConstant() ? 0 : Math.exp(-2 * time / tau());
  }

  /** By how much two rungs differ beyond chance. */
  private static double gap(List<Trace> first, List<Trace> second) {
    return Reweighting.beyondChance(
        IntStream.range(0, first.size())
            .mapToObj(k -> first.get(k).plus(-1, second.get(k)))
            .toList());
  }

  /** The last rung of at most half this one's lag. */
  private static int half(int rung) {
    return (int)
            Reweighting.LAGS.stream().filter(lag -> 2 * lag <= Reweighting.LAGS.get(rung)).count()
        - 1;
  }

  /**
   * The bias without a window is the integral of the covariance with the energy, and a window takes
   * off its first part. The rest is judged from the decay, and from what the window's second half
   * did.
   */
  private Choice window() {
    int rung = 0;
    while (rung + 1 < mixed.size() && !(decay(2 * ladder.lag(rung)) < FORGOTTEN)) {
      rung++;
    }
    double whole =
        isEnergy()
            ? uncorrected.variance() * uncorrected.tau() / 2
            : Math.abs(Reweighting.mean(mixed.get(rung)) - uncorrected.mean());
    double rest =
        Math.max(whole * decay(2 * ladder.lag(rung)), gap(mixed.get(rung), mixed.get(half(rung))));
    // Weights that cut the window short have a heavy tail, which no autocorrelation time shows.
    boolean cutShort = mixed.size() < Reweighting.RUNGS && decay(2 * ladder.lag(rung)) >= FORGOTTEN;
    double correction = Math.abs(Reweighting.mean(mixed.get(rung)) - uncorrected.mean());
    return new Choice(rung, cutShort ? Math.max(rest, correction) : rest);
  }

  /**
   * The first lag that agrees with half of it and with all longer ones, and has let the population
   * forget.
   */
  private Choice plateau() {
    double rounding = observable.parts().get(0).rounding();
    double bias = 0;
    for (int rung = Math.min(2, forward.size() - 1); rung < forward.size(); rung++) {
      List<Trace> own = forward.get(rung);
      double rest =
          Math.abs(Reweighting.mean(own) - Reweighting.mean(forward.get(0)))
              * decay(ladder.lag(rung));
      double change =
          IntStream.concat(IntStream.of(half(rung)), IntStream.range(rung + 1, forward.size()))
              .mapToDouble(other -> gap(own, forward.get(other)))
              .max()
              .orElseThrow();
      bias = Math.max(rest, change);
      if (change <= rounding
          && rest <= Reweighting.error(own) / 4 + rounding
          && decay(ladder.lag(rung)) < 0.02) {
        return new Choice(rung, bias);
      }
    }
    int last = forward.size() - 1;
    // Among so many comparisons, chance makes one fail by a little.
    if (bias > Reweighting.error(forward.get(last)) / 2 || !(decay(ladder.lag(last)) < 0.02)) {
      warn(
          "Forward walking has not reached a plateau by the lag %s. %s"
              .formatted(Numbers.round(ladder.lag(last), 3), remedy()));
    }
    return new Choice(last, bias);
  }

  /**
   * A window can be as long as the weights allow, which grows with the walkers, and as the burn-in.
   */
  private String remedy() {
    if (mixed.size() == Reweighting.RUNGS) {
      return "Raise --burn-in to %s."
          .formatted(Numbers.round(8 * ladder.lag(Reweighting.RUNGS - 1), 3));
    }
    double wanted = Math.min(64, 8 * tau() / ladder.lag(mixed.size()));
    return "Use --walkers %d or more."
        .formatted(projection.walkers() * (long) Numbers.powerOfTwoAtMost(wanted > 4 ? wanted : 4));
  }

  private Result examine(List<List<Trace>> estimators, double walkers) {
    return new ChainEstimate(
            projection.chain(), equilibration, index, estimators, total.jumps(), walkers)
        .result();
  }

  Result result() {
    Choice window = window();
    Choice chosen = forward.isEmpty() ? window : plateau();
    Result guide = examine(ladder.guideEstimators(), Projection.guideSpeed(projection.walkers()));
    Result between = examine(ladder.estimators(false, window.rung), projection.walkers());
    Result best =
        forward.isEmpty() ? between : examine(forwardEstimators(chosen.rung), projection.walkers());
    warnings.addAll(0, best.warnings());
    boolean extrapolated = forward.isEmpty() && !isEnergy();
    double mean = extrapolated ? 2 * best.mean() - guide.mean() : best.mean();
    double error = extrapolated ? Math.hypot(2 * best.error(), guide.error()) : best.error();
    if (extrapolated && best.warnings().isEmpty()) {
      warnings.addAll(guide.warnings());
    }
    // Without lags to compare, forward walking may have as far to go as the projection has come.
    double left =
        !forward.isEmpty() && forward.size() < 3 ? Math.abs(between.mean() - guide.mean()) : 0;
    double ofRung = Math.max(chosen.bias, control == null ? 0 : control.bias());
    double bias = checkBias(Math.max(left, (extrapolated ? 2 : 1) * ofRung), error);
    boolean exact = isExact();
    String kind =
        extrapolated
            ? "approximate"
            : isEnergy()
                ? exact
                        && projection.guide().holdsGroundState()
                        && warnings.stream().noneMatch(Warning::doubts)
                    ? "exact"
                    : "upper bound"
                : exact ? "forward walking" : "fixed node";
    Result.Context own = best.context();
    return new Result(
            best.plain(),
            mean,
            Math.max(error, bias),
            error,
            best.evidence(),
            new Result.Context(
                own.exact(),
                Double.NaN,
                own.tvDistance(),
                own.sectorTvDistance(),
                own.perSite(),
                guide.context().vScore(),
                own.cells()),
            best.curve(),
            List.copyOf(warnings),
            new Projected(
                kind,
                guide.mean(),
                guide.error(),
                between.mean(),
                between.error(),
                bias,
                forward.isEmpty() ? Double.NaN : ladder.lag(chosen.rung),
                2 * ladder.lag(chosen.rung),
                projection.walkers()),
            stages())
        .within(
            observable.lowest(),
            observable.highest(),
            10 * observable.parts().get(0).rounding(),
            "Use a better guide.");
  }

  /** Returns the whole bias. */
  private double checkBias(double ofRung, double error) {
    Estimator first = observable.parts().get(0);
    double limit = error / 2 + first.rounding();
    double missed =
        NearZeros.missed(
            equilibration.rareStates(projection.chain().estimators().size()),
            total.time(),
            projection.walkers());
    // The missing states hold about that energy times a time unit of the weight.
    missed *=
        isEnergy()
            ? 1
            : uncorrected.isConstant() && error == 0
                ? 0
                : 2 * first.magnitude() * projection.guide().model().timeUnit();
    double cut = energy.isConstant() ? 0 : ladder.takeoverBias;
    double whole = ofRung + missed + (isEnergy() ? cut : 0);
    double bias = whole > first.rounding() ? whole : 0;
    if (ladder.unevenness > 2 || (!uncorrected.isConstant() && mixed.size() < 3)) {
      warn(
          "A few walkers carry the weight, so the error may be too small. Use a better guide, or --walkers %d or more."
              .formatted(8L * projection.walkers()));
    }
    if (cut > (isEnergy() ? error : energy.error()) / 2) {
      warn(
          "The guide is too poor to project: single walkers take over the population when they reach states that it all but rules out, and the energy may be too high by %s or more. More walkers help only slowly; use a better guide%s."
              .formatted(
                  Numbers.round(cut, 2),
                  projection.guide().model().hamiltonian() instanceof PauliSum
                      ? ", such as one optimised without --state or with another --ansatz"
                      : ""));
    } else if (bias > limit && missed > ofRung) {
      warn(
          "The guide is too poor to project: it nearly vanishes at states that matter, which may shift this by %s or more. Use a better guide."
              .formatted(Numbers.round(missed, 2)));
    } else if (bias > limit) {
      warn(
          "The finite population may leave a bias of %s, which is not well below the error. %s"
              .formatted(Numbers.round(bias, 2), remedy()));
    }
    if (bias > projection.chain().targetError() && bias >= error) {
      warn("The target error was given up, because the error may not fall below that bias.");
    }
    if (equilibration.burnIn() < equilibration.mixingTime()) {
      warn(
          "Pilot populations needed a time of %s to forget their starts. Raise --burn-in."
              .formatted(Numbers.round(equilibration.mixingTime(), 3)));
    }
    return bias;
  }

  private List<Projected.Stage> stages() {
    List<Projected.Stage> stages = new ArrayList<>(isEnergy() ? ladder.fall() : List.of());
    List<List<Trace>> rungs = forward.isEmpty() ? mixed : forward;
    for (int rung = 0; rung < rungs.size(); rung++) {
      stages.add(
          new Projected.Stage(
              forward.isEmpty() ? Projected.WINDOW : Projected.LAG,
              (forward.isEmpty() ? 2 : 1) * ladder.lag(rung),
              Reweighting.mean(rungs.get(rung)),
              Reweighting.error(rungs.get(rung))));
    }
    return stages;
  }

  private void warn(String text) {
    warnings.add(new Warning(Warning.Kind.SUSPECT, text));
  }
}
