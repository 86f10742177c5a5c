package groundwalk.method.optimise;

import groundwalk.core.BadInputException;
import groundwalk.job.Calculation;
import groundwalk.job.keys.Cores;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.ansatz.AnsatzRequest;
import groundwalk.method.ansatz.Ansatzes;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.chain.ChainOptions;
import groundwalk.physics.model.GroundStateProblem;
import java.util.Collections;
import java.util.List;

/** Reads an optimisation's keys, and chooses for the user what they leave open. */
public final class OptimisationKeys {
  public static final KeyList KEYS = new KeyList().with(Ansatzes.KEYS);
  private static final Key ITERATIONS =
      KEYS.declare(
          "iterations",
          "N",
          null,
          "The most steps; it stops sooner once the energy is flat (default: 600).");
  private static final Key BATCH =
      KEYS.declare(
          "batch", "N", null, "Samples for each step (default: growing, by the model's cost).");
  private static final Key RATE =
      KEYS.declare(
          "learning-rate",
          "T",
          null,
          "The imaginary time of a step (default: from the size of H).");

  private static final int USUAL_ITERATIONS = 600;

  /**
   * The default step in imaginary time, in units of one over the size of H for each site. A much
   * longer one is unstable.
   */
  private static final double USUAL_RATE = 0.15;

  /** A step's error comes from the spread of the workers, which needs this many. */
  private static final int FEWEST_WORKERS = 16;

  /** Each worker first settles for a few samples' time, which fewer would not repay. */
  private static final int FEWEST_SAMPLES = 60;

  /**
   * The first stage's samples, unless the parameters need more: S has full rank only with more
   * samples than parameters.
   */
  private static final int FIRST_SAMPLES = 1000;

  /**
   * The last stage takes up to so many samples and nanoseconds a step, and at least twice the first
   * stage's samples.
   */
  private static final int LAST_SAMPLES = 16_000;

  private static final double LAST_NANOSECONDS = 5e8;

  /**
   * The products of two derivatives that are summed in a nanosecond, counting both triangles of S.
   */
  private static final double PRODUCTS_PER_NANOSECOND = 40;

  /**
   * Beyond so many parameters S is not formed, since its triangle would pass 150 MB in every task.
   */
  private static final int MOST_IN_A_TRIANGLE = 6000;

  /**
   * The driver then holds the samples' derivatives, and by default no more than so many, which take
   * 600 MB.
   */
  private static final double MOST_DERIVATIVES = 1.5e8;

  /** Beyond so many parameters, those derivatives leave too few samples to learn from. */
  private static final int MOST_PARAMETERS = 500_000;

  /**
   * The fit's noise adds a variance of about (parameters / samples) (|H| / N)^2, however good the
   * guide is. So a guide is fitted only if its own variance is this many times larger.
   */
  private static final double WORTH_FITTING = 4;

  private OptimisationKeys() {}

  /** Takes the name of the file in which the state is to be stored. */
  public static StochasticReconfiguration optimiser(AnsatzRequest request, String file) {
    GroundStateProblem problem = request.problem();
    Settings settings = request.settings();
    if (problem.hamiltonian.connections() == 0
        || (problem.ones != null && problem.ones % problem.sites == 0)) {
      throw new BadInputException(
          problem.name
              + " has no moves here, so there is nothing to optimise; use run with --state exact");
    }
    List<Parametrisation> variants = Ansatzes.chosen(request).variants(request);
    int size = variants.get(0).size();
    if (size > MOST_PARAMETERS) {
      throw new BadInputException(
          "an optimisation of "
              + size
              + " parameters cannot fit; the limit is 500,000, so use fewer sites or hidden units");
    }
    List<Starts.Entrant> entrants = Starts.of(request, variants);
    Schedule.Plan plan = plan(request, entrants);
    int workers =
        settings.has(Keys.CORES)
            ? Cores.of(settings).filled(FEWEST_WORKERS)
            : (int) settings.whole(Keys.CHAINS, 1, Calculation.MOST);
    int rows = Collections.max(plan.samples()) * (variants.get(0).isComplex() ? 2 : 1);
    return new StochasticReconfiguration(
        problem.hamiltonian,
        problem.charges(),
        entrants,
        plan,
        Math.max(
            FEWEST_WORKERS,
            request.isPlain()
                ? workers
                : Math.min(plan.samples().get(0) / FEWEST_SAMPLES, workers)),
        plan.flatteningScale() < Double.POSITIVE_INFINITY
            ? OrderAxis.of(problem, request.rule()).orElse(null)
            : null,
        size > Math.min(rows, MOST_IN_A_TRIANGLE),
        settings.seed(),
        ChainOptions.kernel(settings),
        file);
  }

  private static Schedule.Plan plan(AnsatzRequest request, List<Starts.Entrant> entrants) {
    GroundStateProblem problem = request.problem();
    Settings settings = request.settings();
    Parametrisation form = entrants.get(0).form();
    double magnitude = problem.hamiltonian.magnitude();
    List<Integer> samples =
        settings.has(BATCH)
            ? List.of((int) settings.whole(BATCH, FEWEST_WORKERS, 1 << 29))
            : samples(problem, form, Cores.of(settings));
    boolean signFreeGuide =
        request.guide() && form.fixedSigns().filter(request::areTrue).isPresent();
    return new Schedule.Plan(
        entrants.stream().map(Starts.Entrant::parameters).toList(),
        settings.has(RATE) ? settings.positive(RATE) : USUAL_RATE * problem.sites / magnitude,
        samples,
        (int) settings.withDefault(ITERATIONS, USUAL_ITERATIONS).whole(ITERATIONS, 1, 1_000_000),
        signFreeGuide
            ? WORTH_FITTING * form.size() / samples.get(0) * Math.pow(magnitude / problem.sites, 2)
            : Double.POSITIVE_INFINITY,
        signFreeGuide && form.isLogLinear() && !request.isPlain()
            ? Math.pow(magnitude, 2) / problem.sites
            : Double.POSITIVE_INFINITY,
        request.rule().cures() || form.fixedSigns().isEmpty()
            ? null
            : "The Hamiltonian has a sign problem, and this state's signs are fixed, so it may be poor. --ansatz rbm --signs learn may do better.");
  }

  /**
   * For the first stage and for the last. Further cores go to the last, whose noise is left in the
   * result.
   */
  private static List<Integer> samples(
      GroundStateProblem problem, Parametrisation form, Cores cores) {
    Parametrisation.Cost cost = form.cost(problem.hamiltonian);
    int size = form.size();
    double nanoseconds =
        Worker.stride(problem.sites, cost) * cost.jump()
            + cost.derivatives()
            + size * (size / PRODUCTS_PER_NANOSECOND);
    int first = Math.max(FIRST_SAMPLES, 2 * size);
    double last = Math.max(2 * first, Math.min(LAST_SAMPLES, LAST_NANOSECONDS / nanoseconds));
    double most =
        size > MOST_IN_A_TRIANGLE
            ? MOST_DERIVATIVES / size / (form.isComplex() ? 2 : 1)
            : Integer.MAX_VALUE / 4.0;
    return List.of(
        (int) Math.min(most, Math.max(first, FEWEST_SAMPLES * cores.filled(FEWEST_WORKERS))),
        (int) Math.min(most, last * cores.laptops()));
  }
}
