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
import groundwalk.method.ansatz.SectorSearch;
import groundwalk.method.chain.ChainOptions;
import groundwalk.physics.model.GroundStateProblem;
import java.util.List;
import java.util.stream.IntStream;

/** Reads an optimisation's keys, and chooses for the user what they leave open. */
public final class OptimisationKeys {
  public static final KeyList KEYS = new KeyList().with(Ansatzes.KEYS);
  private static final Key ITERATIONS =
      KEYS.declare(
          "iterations",
          "N",
          null,
          "The most steps; it stops sooner once the energy is flat (default: 600 beside the race of the starts, and 300 for each rival sector; fewer for a costly state).");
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
  private static final int MOST_ITERATIONS = 1_000_000;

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
   * Where S is not formed, the driver holds the samples' derivatives, and by default no more than
   * so many, which take 600 MB.
   */
  private static final double MOST_DERIVATIVES = 1.5e8;

  /** Beyond so many parameters, those derivatives leave too few samples to learn from. */
  private static final int MOST_PARAMETERS = 500_000;

  /**
   * The fit's noise adds a variance of about (parameters / samples) (|H| / N)^2, however good the
   * guide is. So a guide is fitted only if its own variance is this many times larger.
   */
  private static final double WORTH_FITTING = 4;

  private static final int MOST_TERMS = 4096;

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
    List<Parametrisation> variants =
        Ansatzes.chosen(request).stream()
            .flatMap(ansatz -> ansatz.variants(request).stream())
            .toList();
    int size = variants.stream().mapToInt(Parametrisation::size).max().orElseThrow();
    if (size > MOST_PARAMETERS) {
      throw new BadInputException(
          "an optimisation of "
              + size
              + " parameters cannot fit; the limit is 500,000, so use fewer sites or hidden units");
    }
    OptimisationPlan plan =
        plan(
            request,
            new Starts(
                    request,
                    settings.has(SectorSearch.TERMS)
                        || variants.stream().anyMatch(form -> learnsSigns(request, form)),
                    form -> mostTerms(request, form))
                .of(variants));
    int workers =
        settings.has(Keys.CORES)
            ? Cores.of(settings).filled(FEWEST_WORKERS)
            : (int) settings.whole(Keys.CHAINS, 1, Calculation.MOST);
    int fewestSamples =
        plan.samples().stream()
            .mapToInt(stages -> stages.get(0))
            .reduce(plan.raceSamples(), Math::min);
    return new StochasticReconfiguration(
        problem.hamiltonian,
        problem.charges(),
        plan,
        Math.max(
            FEWEST_WORKERS,
            request.isPlain() ? workers : Math.min(fewestSamples / FEWEST_SAMPLES, workers)),
        plan.flatteningScale() < Double.POSITIVE_INFINITY
            ? OrderAxis.of(problem, request.rule()).orElse(null)
            : null,
        settings.seed(),
        ChainOptions.kernel(settings),
        file);
  }

  /** Whether it is a determinant, whose starts and sectors differ in their signs. */
  private static boolean learnsSigns(AnsatzRequest request, Parametrisation form) {
    return form.fixedSigns().isEmpty() && !form.isComplex() && !request.racesPairsAlone();
  }

  /**
   * A guide gets no sum, whose cost would be paid in walkers; nor does a state whose signs are
   * fixed, which has little to gain.
   */
  private static SectorSearch.Terms mostTerms(AnsatzRequest request, Parametrisation form) {
    if (request.settings().has(SectorSearch.TERMS)) {
      return SectorSearch.Terms.upTo(
          (int) request.settings().whole(SectorSearch.TERMS, 1, MOST_TERMS));
    }
    if (request.guide() || !learnsSigns(request, form)) {
      return SectorSearch.Terms.upTo(1);
    }
    Budget budget = Budget.of(request.problem(), Cores.of(request.settings()));
    SectorSearch.Terms terms = budget.terms(form, firstSamples(form), MOST_TERMS);
    // An earlier state's sector counts as named, and would be doubled whenever it goes on.
    return request.earlier() == null ? terms : SectorSearch.Terms.upTo(terms.usual());
  }

  private static int firstSamples(Parametrisation form) {
    return Math.max(FIRST_SAMPLES, 2 * form.size());
  }

  private static OptimisationPlan plan(AnsatzRequest request, List<Starts.Entrant> entrants) {
    GroundStateProblem problem = request.problem();
    Settings settings = request.settings();
    Parametrisation form = entrants.get(0).form();
    double magnitude = problem.hamiltonian.magnitude();
    List<List<Integer>> samples =
        entrants.stream()
            .map(
                entrant ->
                    settings.has(BATCH)
                        ? List.of((int) settings.whole(BATCH, FEWEST_WORKERS, 1 << 29))
                        : samples(problem, entrant, Cores.of(settings)))
            .toList();
    boolean hasFinal = learnsSigns(request, form);
    Budget budget = Budget.of(problem, Cores.of(settings));
    int rivals = rivals(settings, budget, entrants, samples);
    boolean signFreeGuide =
        request.guide()
            && !request.hasNamedSector()
            && form.fixedSigns().filter(request::areTrue).isPresent();
    return new OptimisationPlan(
        entrants,
        hasFinal ? 2 : 1,
        hasFinal && !settings.has(BATCH)
            ? Math.max(FIRST_SAMPLES, FEWEST_SAMPLES * Cores.of(settings).filled(FEWEST_WORKERS))
            : Integer.MAX_VALUE,
        1 + rivals,
        settings.has(RATE) ? settings.positive(RATE) : USUAL_RATE * problem.sites / magnitude,
        samples,
        (int)
            settings
                .withDefault(
                    ITERATIONS,
                    USUAL_ITERATIONS
                        + rivals * USUAL_ITERATIONS / 2
                        + (hasFinal ? OptimisationPlan.raceSteps(entrants.size()) : 0))
                .whole(ITERATIONS, 1, MOST_ITERATIONS),
        hasFinal && !settings.has(ITERATIONS) ? budget : null,
        signFreeGuide
            ? WORTH_FITTING
                * form.size()
                / samples.get(0).get(0)
                * Math.pow(magnitude / problem.sites, 2)
            : Double.POSITIVE_INFINITY,
        signFreeGuide && form.isLogLinear() && !request.isPlain()
            ? Math.pow(magnitude, 2) / problem.sites
            : Double.POSITIVE_INFINITY,
        request.rule().cures() || form.fixedSigns().isEmpty()
            ? null
            : "The Hamiltonian has a sign problem, and this state's signs are fixed, so it may be poor. --ansatz rbm --signs learn may do better.");
  }

  /** None if the job has no sum, or asks for a short optimisation. */
  private static int rivals(
      Settings settings,
      Budget budget,
      List<Starts.Entrant> entrants,
      List<List<Integer>> samples) {
    if (settings.withDefault(ITERATIONS, USUAL_ITERATIONS).whole(ITERATIONS, 1, MOST_ITERATIONS)
        < USUAL_ITERATIONS) {
      return 0;
    }
    return IntStream.range(0, entrants.size())
        .filter(start -> entrants.get(start).sectors().mostTerms() > 1)
        .map(
            start -> {
              Starts.Entrant own = entrants.get(start);
              return budget.rivals(
                  samples.get(start).get(0) * budget.sample(own.form(), own.sectors().mostTerms()));
            })
        .min()
        .orElse(0);
  }

  /**
   * For the first stage and for the last. Further cores go to the last, whose noise is left in the
   * result.
   */
  private static List<Integer> samples(
      GroundStateProblem problem, Starts.Entrant entrant, Cores cores) {
    Parametrisation form = entrant.form();
    int size = form.size();
    int terms = entrant.sectors().mostTerms();
    double nanoseconds =
        terms > 1
            ? 1e9 * Budget.of(problem, cores).sample(form, terms)
            : Worker.nanoseconds(problem.sites, form.cost(problem.hamiltonian))
                + Budget.metricNanoseconds(form);
    int first = firstSamples(form);
    double last = Math.max(2 * first, Math.min(LAST_SAMPLES, LAST_NANOSECONDS / nanoseconds));
    double most =
        size > StochasticReconfiguration.MOST_IN_A_TRIANGLE
            ? MOST_DERIVATIVES / size / (entrant.sectors().isComplex() ? 2 : 1)
            : Integer.MAX_VALUE / 4.0;
    return List.of(
        (int) Math.min(most, Math.max(first, FEWEST_SAMPLES * cores.filled(FEWEST_WORKERS))),
        (int) Math.min(most, last * cores.laptops()));
  }
}
