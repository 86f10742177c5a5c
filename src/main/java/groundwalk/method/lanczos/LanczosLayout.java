package groundwalk.method.lanczos;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.job.keys.Cores;
import groundwalk.job.keys.Keys;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.krylov.Probe;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.SpotChecks;
import groundwalk.physics.observable.Measurement;
import groundwalk.physics.observable.Observable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the parameter points of Lanczos steps, and chooses their number and length where
 * the job does not.
 *
 * @param steps null for auto
 */
public record LanczosLayout(ChainOptions options, @Nullable Integer steps) {
  public static final int MOST_STEPS = 3;

  /** What one chain of the default length may take, by the rough cost. */
  private static final double SECONDS = 64;

  /** A smaller system gets less, by the square of its size. */
  private static final double LARGE = 48;

  /**
   * A shorter chain lacks the 50 autocorrelation times that its error needs, and leaves the second
   * step's gain in the noise.
   */
  public static final int FEWEST_SWEEPS = 256;

  /** Small systems reach five digits in so many. */
  private static final int MOST_SWEEPS = 16_384;

  /**
   * A chain tunes its weight for this share of the default length, and for at least so many sweeps,
   * which give it six rounds.
   */
  private static final double TUNING_SHARE = 1.0 / 32;

  private static final int LEAST_TUNING = 32;

  /** Three rounds, for a network. */
  private static final int FEWEST_TUNING = 4;

  /**
   * The vector beyond the last gives only the last step's variance, so it adds no more than this
   * share to the cost.
   */
  private static final double WIDE_SHARE = 0.25;

  /** Over all chains and observables. Each bin is stored for every matrix entry. */
  private static final double STORED_BINS = 1 << 15;

  private static final int FEWEST_BINS = 64;
  private static final int MOST_BINS = 512;

  /** The CPU seconds of a sweep. */
  private double cost(Model model, int order) {
    return 1e-9
        * (1 + WIDE_SHARE)
        * model.sites()
        * Probe.nanoseconds(model, options.kernel(), order);
  }

  /**
   * Two, if half the fewest sweeps are affordable. More cores give an optimised state more terms,
   * which must not cost it the second step.
   */
  public int steps(Model model) {
    double allowed =
        SECONDS * Math.min(Cores.of(options.settings()).laptops(), model.state().summands());
    return steps != null
        ? steps
        : !model.known().isGroundState() && cost(model, 2) * FEWEST_SWEEPS / 2 > allowed ? 1 : 2;
  }

  /** The highest Krylov vector that the chains follow. All steps leave a ground state as it is. */
  private int order(Model model) {
    return model.known().isGroundState() ? 1 : steps(model);
  }

  /** With the steps that are taken. */
  public double sweepSeconds(Model model) {
    return cost(model, order(model));
  }

  /** The default sweeps of a chain. */
  public double usualLength(Model model) {
    double seconds = SECONDS * Math.min(1, Math.pow(model.sites() / LARGE, 2));
    return Numbers.powerOfTwoAtMost(
        Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, seconds / sweepSeconds(model))));
  }

  /**
   * Takes what the user should hear about the observables, and the time up to which unconverged
   * estimates get more.
   */
  public Lanczos point(
      Model model, List<Observable> observables, List<String> notes, double patience) {
    for (Observable observable : observables) {
      if (!observable.parts().stream()
          .allMatch(part -> part.isEnergy() || (part.isDiagonal() && part.replicas() == 1))) {
        throw new BadInputException(
            "observable "
                + BadInputException.quote(observable.name())
                + " is not diagonal, and Lanczos steps measure only the energy and functions of Z; measure it with run or project");
      }
    }
    int order = order(model);
    List<String> caveats = new ArrayList<>(InputChecks.aboutTheInput(model));
    caveats.addAll(notes);
    if (steps == null && steps(model) == 1) {
      caveats.add(
          "Only one Lanczos step is taken, since a second would cost about %s times as much. --lanczos-steps 2 takes it all the same."
              .formatted(Numbers.round(cost(model, 2) / cost(model, 1), 1)));
    }
    Start start = Start.of(options.settings(), model);
    int bins =
        (int)
            Numbers.powerOfTwoAtMost(
                Math.max(
                    FEWEST_BINS,
                    Math.min(MOST_BINS, STORED_BINS / options.chains() / observables.size())));
    Ensemble guide =
        new Ensemble(
            options.process(new PilotModel(model), Sampler.CTMC, options.kernel(), "lanczos"),
            start,
            new Measurement(observables, options.kernel(), 1, 1, bins, null),
            options.chains(),
            options.settings().positive(Keys.TIME),
            0);
    return new Lanczos(
        model,
        new ParameterPoint(
            guide,
            options.burnIn(),
            caveats,
            pieces(model, start).orElse(null),
            options.targetError()),
        steps(model),
        order,
        // Chains also tune during the burn-in, which is all that a costly network can afford.
        model.state().isBatched() && options.burnIn() != null
            ? (int) Math.max(0, FEWEST_TUNING - options.burnIn())
            : (int) Math.max(LEAST_TUNING, usualLength(model) * TUNING_SHARE),
        (int) (Probe.moves(model.hamiltonian(), model.sites()) / WIDE_SHARE),
        cost(model, order),
        patience);
  }

  /** The chains pass through zeros, so only pieces that H never leaves can hold them. */
  private static Optional<String> pieces(Model model, Start start) {
    return InputChecks.aboutPieces(model, Sampler.MH_H, start)
        .filter(text -> !new SpotChecks(model.hamiltonian(), model.state()).leaks())
        .map(
            text ->
                "Chains cannot reach all of the state: its support falls into pieces, so the estimates may be those of one piece. Choose a sector with --ones or --sector.");
  }
}
