package groundwalk.method.sampling;

import static groundwalk.job.Warning.Kind.STUCK;
import static groundwalk.job.Warning.Kind.SUSPECT;
import static groundwalk.job.Warning.Kind.UNCONVERGED;

import groundwalk.core.Numbers;
import groundwalk.job.Equilibration;
import groundwalk.job.Warning;
import java.util.Optional;

/** Whether chains can reach all of the state, which their own series cannot show. */
public final class MixingChecks {
  /**
   * A gap below this share of the rate at which a site moves takes longer to cross than a usual run
   * lasts.
   */
  private static final double NEARLY_DEGENERATE = 1e-3;

  /**
   * A mixing time of so many autocorrelation times lies far outside the window that measures tau.
   */
  private static final int SLOW_MODE = 64;

  private MixingChecks() {}

  /**
   * What the pilot chains say of one observable.
   *
   * @param differsBetweenImages whether it tells valleys apart that are mirror images
   * @param canDraw whether independent draws can be offered as a remedy
   */
  public static Optional<Warning> valleys(
      Equilibration pilot, boolean differsBetweenImages, boolean canDraw, String lengthFlag) {
    String drawing = ", or use --sampler exact";
    if (!pilot.settled()) {
      return Optional.of(
          Warning.of(
              UNCONVERGED,
              "Pilot chains from different starts still disagreed after a time of %s: the state has several valleys or very slow parts, and the chains may have seen only some. Give a far longer --burn-in and %s%s.",
              Numbers.round(2 * pilot.mixingTime(), 2),
              lengthFlag,
              canDraw ? drawing : ", or compare runs with a --start in each valley"));
    }
    return Warning.when(
        differsBetweenImages,
        STUCK,
        "The state has valleys that are mirror images under a symmetry. This observable differs between them and the chains do not cross, so it may be wrong. Measure one that has the symmetry, such as a correlator or the square of the order parameter%s.",
        canDraw ? drawing : "");
  }

  /**
   * Without a sign problem, the chain of the ground state relaxes in the time 1 / gap. An unknown
   * gap is NaN.
   */
  public static Optional<Warning> gap(double gap, double timeUnit, boolean canDraw) {
    return Warning.when(
        gap * timeUnit < NEARLY_DEGENERATE,
        SUSPECT,
        "The gap is only %s, so chains may be stuck near one of several almost degenerate states.%s",
        Numbers.round(gap, 2),
        canDraw ? " Use --sampler exact." : "");
  }

  /**
   * A Metropolis chain that never stays may alternate between two sets of states, and even steps
   * then see only one.
   */
  public static Optional<Warning> period(long accepted, double steps) {
    return Warning.when(
        accepted == steps,
        SUSPECT,
        "Every step was accepted, so the chain may be periodic and what is taken at fixed steps biased. Use --sampler ctmc.");
  }

  /**
   * Whether the pilot saw a mode that the series' own autocorrelation time does not account for.
   */
  public static boolean hasSlowMode(double mixingTime, double timeUnit, double tau) {
    return mixingTime > SLOW_MODE * Math.max(timeUnit, tau);
  }
}
