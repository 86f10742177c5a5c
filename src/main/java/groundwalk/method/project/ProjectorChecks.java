package groundwalk.method.project;

import static groundwalk.job.Warning.Kind.ABOUT_THE_STATE;
import static groundwalk.job.Warning.Kind.AGAINST_EXACT;
import static groundwalk.job.Warning.Kind.SUSPECT;

import groundwalk.core.Numbers;
import groundwalk.job.Warning;
import groundwalk.statistics.Estimate;
import java.util.Optional;

/**
 * Whether the populations were large enough, and the guide good enough, for an estimate to hold.
 *
 * @param walkers in each population
 * @param islands the tasks that share those
 * @param usableLags as {@link PopulationControl} counts them
 * @param spacing the time between snapshots
 * @param tau the longest autocorrelation time that was measured
 */
record ProjectorChecks(int walkers, int islands, int usableLags, double spacing, double tau) {
  /** A bias above this share of the error visibly lowers the coverage of two-sigma intervals. */
  private static final double TOLERATED_BIAS = 0.5;

  /** Beyond this, one step's weights leave less than half of the walkers effective. */
  private static final double LARGEST_UNEVENNESS = 2;

  /**
   * The advice aims at a longest lag of so many autocorrelation times, or at so many times the
   * present one.
   */
  private static final int AMPLE = 8;

  /** Fewer times the walkers are not worth a new run, and a guess of more is not to be trusted. */
  private static final int LEAST_GROWTH = 4;

  private static final int MOST_GROWTH = 64;

  /** Chance passes this once in 3.5 million energies. */
  private static final int CEILING_SIGMAS = 5;

  /**
   * Allowed above the ceiling: so many times the bias of the uncorrected energy, which is itself
   * rough.
   */
  private static final int CEILING_BIASES = 4;

  /** Of the size of H: the accuracy of the eigensolver that may have given the ceiling. */
  private static final double CEILING_ACCURACY = 1e-7;

  Optional<Warning> plateau(ForwardWalking.Plateau plateau) {
    return Warning.when(
        !plateau.reached(),
        SUSPECT,
        "Forward walking has not reached a plateau by the lag %s. %s",
        Numbers.round(Lags.time(plateau.lag(), spacing), 3),
        remedy());
  }

  /**
   * Takes the walkers over their effective number in one step, and whether the observable varies at
   * all.
   */
  Optional<Warning> weights(double unevenness, boolean varies) {
    return Warning.when(
        unevenness > LARGEST_UNEVENNESS || (varies && usableLags < Lags.FEWEST),
        SUSPECT,
        "A few walkers carry the weight, so the error may be too small. Use a better guide, %sor --walkers %d or more.",
        islands > 1 ? "fewer --population-tasks, " : "",
        (long) AMPLE * walkers);
  }

  /**
   * Takes the bias of {@link FamilySizes}, and whether a guide can be optimised for this
   * Hamiltonian.
   */
  static Optional<Warning> families(double bias, double errorOfEnergy, boolean canOptimise) {
    return Warning.when(
        bias > errorOfEnergy * TOLERATED_BIAS,
        SUSPECT,
        "The guide is too poor to project: single walkers take over the population when they reach states that it all but rules out, and the energy may be too high by %s or more. More walkers help only slowly; use a better guide%s.",
        Numbers.round(bias, 2),
        canOptimise ? ", such as one optimised without --state and with --ansatz rbm" : "");
  }

  /**
   * A bias that is not well below the error is blamed on the larger of two causes: the guide's
   * near-zeros, or the window and lag.
   */
  Optional<Warning> bias(
      double whole, double ofNearZeros, double ofLag, double error, double rounding) {
    boolean matters = whole > error * TOLERATED_BIAS + rounding;
    return ofNearZeros > ofLag
        ? Warning.when(
            matters,
            SUSPECT,
            "The guide is too poor to project: it nearly vanishes at states that matter, which may shift this by %s or more. Use a better guide.",
            Numbers.round(ofNearZeros, 2))
        : Warning.when(
            matters,
            SUSPECT,
            "The finite population may leave a bias of %s, which is not well below the error. %s",
            Numbers.round(whole, 2),
            remedy());
  }

  static Optional<Warning> target(double bias, double error, double targetError) {
    return Warning.when(
        bias > targetError && bias >= error,
        SUSPECT,
        "The target error was given up, because the error may not fall below that bias.");
  }

  static Optional<Warning> burnIn(double burnIn, double mixingTime) {
    return Warning.when(
        burnIn < mixingTime,
        SUSPECT,
        "Pilot populations needed a time of %s to forget their starts. Raise --burn-in.",
        Numbers.round(mixingTime, 3));
  }

  /**
   * A guide that favours the wrong valley holds every walker there, and only a state of lower
   * energy shows it.
   *
   * @param magnitude the size of H
   * @param claimsExact whether the projection should have reached the ground state, and not just a
   *     bound
   */
  static Optional<Warning> ceiling(
      Estimate uncorrected, double ceiling, double magnitude, boolean claimsExact) {
    double slack =
        CEILING_SIGMAS * uncorrected.error()
            + CEILING_BIASES * PopulationControl.energyBias(uncorrected)
            + CEILING_ACCURACY * magnitude;
    return Warning.when(
        uncorrected.mean() - slack > ceiling,
        claimsExact ? AGAINST_EXACT : ABOUT_THE_STATE,
        "The Hamiltonian has a state of energy %s, which this guide keeps the walkers from. Use another guide or sector.",
        Numbers.round(ceiling, 7));
  }

  /**
   * A window can be as long as the weights allow, which grows with the walkers, and as the burn-in.
   */
  private String remedy() {
    if (usableLags == Lags.COUNT) {
      return "Raise --burn-in to %s."
          .formatted(Numbers.round(AMPLE * Lags.time(Lags.COUNT - 1, spacing), 3));
    }
    double wanted = Math.min(MOST_GROWTH, AMPLE * tau / Lags.time(usableLags, spacing));
    return "Use --walkers %d or more."
        .formatted(
            walkers
                * (long) Numbers.powerOfTwoAtMost(wanted > LEAST_GROWTH ? wanted : LEAST_GROWTH));
  }
}
