package groundwalk.job;

import groundwalk.chain.Pilot;
import groundwalk.chain.Sampler;
import groundwalk.core.Generator;
import groundwalk.core.Numbers;
import groundwalk.model.Flips;
import groundwalk.model.GeneralModel;
import groundwalk.model.Model;
import groundwalk.model.Probe;
import groundwalk.model.State;
import groundwalk.model.state.VectorState;
import groundwalk.observable.Observable;
import groundwalk.stats.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Says in plain words why an estimate cannot be trusted, and what to change. */
public final class Warnings {
  /** After this many moves a site, a quantity that has never changed is taken to be constant. */
  private static final int MOVES_TO_SHOW_A_CONSTANT = 10;

  /** A gap below this, in units of the rate at which a site moves. */
  private static final double NEARLY_DEGENERATE = 1e-3;

  private Warnings() {}

  public static Optional<String> about(
      Point point, Observable observable, Estimate estimate, long jumps, Pilot.BurnIn burnIn) {
    List<String> warnings = new ArrayList<>(point.caveats());
    warnings.addAll(aboutLength(point, observable, estimate, jumps));
    if (observable instanceof Observable.Local local
        && isBiased(point.model(), local, estimate, jumps)) {
      warnings.add(
          "The estimate is biased by near-zeros of the state: part of this operator's mean lies on states too rare for the run to visit. Measure its Pauli strings one by one, or run far longer.");
    }
    if (point.sampler() != Sampler.EXACT
        && point.model() instanceof GeneralModel model
        && model.gap() != null
        && model.gap() * model.timeUnit() < NEARLY_DEGENERATE) {
      warnings.add(
          "The gap is only %s, so chains may be stuck near one of several almost degenerate states. Use --sampler exact."
              .formatted(Numbers.round(model.gap(), 2)));
    }
    if (point.sampler().isMetropolis()
        && jumps == estimate.time()
        && (point.ensemble().samples() > 0
            || (observable instanceof Observable.Local && !estimate.isConstant()))) {
      warnings.add(
          "Every step was accepted, so the chain may be periodic and what is taken at fixed steps biased. Use --sampler ctmc.");
    }
    if (!burnIn.settled()) {
      warnings.add(
          "Chains from different starts still disagreed after a burn-in of %s. Give a longer --burn-in."
              .formatted(Numbers.round(burnIn.time(), 2)));
    }

    return warnings.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", warnings));
  }

  /** Only where the probe's points follow |psi|^2. An eigenstate's local energy is exact anyway. */
  private static boolean isBiased(
      Model model, Observable.Local local, Estimate estimate, long jumps) {
    if (local.isBalanced() || !(model.state() instanceof VectorState)) {
      return false;
    }
    Probe probe = new Probe(local.operator(), model.state());
    return probe.weightOnRareStates(1 / (1.0 + jumps))
            > estimate.error() / 2 + 1e-9 * local.magnitude()
        && !(local.name().equals(Observable.Local.ENERGY) && probe.isEigenstate());
  }

  private static boolean varies(Observable observable, State state) {
    Generator random = Generator.stream(0, "constants");
    byte[] first = state.randomStart(random);
    Flips difference = new Flips(first.length);
    return observable.isDiagonal()
        && Stream.generate(() -> state.randomStart(random))
            .limit(32)
            .anyMatch(
                other ->
                    Math.abs(observable.change(first, difference.setDifference(first, other)))
                        > 1e-9 * observable.magnitude());
  }

  /** The warnings that a longer run would lift. */
  public static List<String> aboutLength(
      Point point, Observable observable, Estimate estimate, long jumps) {
    List<String> warnings = new ArrayList<>();
    String length = "--" + point.lengthKey();
    // An energy is real-valued: it does not stay put by chance.
    int chances = observable.name().equals(Observable.Local.ENERGY) ? 1 : point.sites();
    // Independent draws cannot be stuck.
    double tries = point.sampler() == Sampler.EXACT ? estimate.time() : (double) jumps;
    if (estimate.isConstant() && tries < (double) MOVES_TO_SHOW_A_CONSTANT * chances) {
      warnings.add(
          "The value never changed, but the chains made only %d moves: the run is too short or they are stuck. Raise %s."
              .formatted(jumps, length));
    } else if (estimate.isConstant()
        && point.sampler() != Sampler.EXACT
        && varies(observable, point.model().state())) {
      warnings.add(
          "The value never changed, but it differs between the state's bit strings: the chains are stuck. Raise %s, or start them at random."
              .formatted(length));
    }
    if (estimate.isTooShort()) {
      double perChain = estimate.time() / estimate.chains();
      double needed =
          2
              * Estimate.TRUSTED_LENGTH
              * Math.max(
                  point.ensemble().process().timeUnit(),
                  Double.isNaN(estimate.tau()) ? 0 : estimate.tau());
      warnings.add(
          "The run is too short to trust: each chain needs %d autocorrelation times. Raise %s to %s or more."
              .formatted(
                  Estimate.TRUSTED_LENGTH,
                  length,
                  Numbers.round(Math.max(needed, 2 * perChain), 1)));
    }
    if (estimate.chainsDisagree()) {
      warnings.add(
          "%s disagree (R-hat %s). Raise --burn-in and %s."
              .formatted(
                  estimate.chains() == 1 ? "The chain's halves" : "The chains",
                  Numbers.round(estimate.rHat(), 3),
                  length));
    }
    return warnings;
  }
}
