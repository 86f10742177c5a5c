package groundwalk.job;

import groundwalk.chain.Pilot;
import groundwalk.core.Numbers;
import groundwalk.model.Model;
import groundwalk.model.Probe;
import groundwalk.model.state.VectorState;
import groundwalk.observable.Observable;
import groundwalk.stats.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Says in plain words why an estimate cannot be trusted, and what to change. */
public final class Warnings {
  /** After this many moves a site, a quantity that has never changed is taken to be constant. */
  private static final int MOVES_TO_SHOW_A_CONSTANT = 10;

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

  /** The warnings that a longer run would lift. */
  public static List<String> aboutLength(
      Point point, Observable observable, Estimate estimate, long jumps) {
    List<String> warnings = new ArrayList<>();
    String length = "--" + point.lengthKey();
    // An energy is real-valued: it does not stay put by chance.
    int chances = observable.name().equals(Observable.Local.ENERGY) ? 1 : point.sites();
    if (estimate.isConstant() && jumps < (long) MOVES_TO_SHOW_A_CONSTANT * chances) {
      warnings.add(
          "The value never changed, but the chains made only %d moves: the run is too short or they are stuck. Raise %s."
              .formatted(jumps, length));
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
