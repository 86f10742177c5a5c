package groundwalk.method.optimise;

import groundwalk.job.Optimiser;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an optimisation stands between two steps, and the rules that take it on. The starts are
 * raced, and then the symmetry sectors, by a {@link SectorBeam}; without rivals that waits for one
 * block of steps. When a block is no lower than the last, the samples grow, and after the next such
 * block its mean parameters are the result. The end of a {@link Budget} counts as such a block. A
 * guide is then fitted to its own projection for two more blocks.
 */
final class Schedule {
  /** The steps of a block, whose mean energy has a fifth of one step's error. */
  private static final int BLOCK = 25;

  /** If the workers part again after so many gatherings, the user is told. */
  private static final int MOST_GATHERINGS = 2;

  /** A fit that multiplies the local energy's variance by more than this has ruined the guide. */
  private static final double RUINED = 8;

  /** The share of the way to the projection that a step of the fit takes. */
  private static final double FIT_RATE = 0.3;

  /** Beyond this, the variance would grow faster than the formula allows for. */
  private static final double MOST_FLATTENING = 0.1;

  final OptimisationPlan plan;
  private final SectorBeam beam;
  int iteration;
  int start;
  int stage;
  boolean done;
  double[] parameters;

  /** Through the symmetry sectors, and whether it has come to its end. */
  int[] path = {};

  boolean searched;

  /** Of the starts or of some sectors, while one is on. */
  @Nullable Race race;

  boolean racesSectors;

  final StepControl control;
  StepBlock block;

  /** The last block's energy. */
  double reference = Double.POSITIVE_INFINITY;

  double[] bestParameters = {};

  /**
   * Whether the workers are to be gathered in one valley before the next step, and how often they
   * were.
   */
  boolean gathers;

  int gatherings;

  /** The variance before the fit, whose parameters wait in {@link #bestParameters}. */
  double unfitted = Double.POSITIVE_INFINITY;

  /** Of the plan's {@link Budget}. */
  double spent;

  private @Nullable String note;

  Schedule(OptimisationPlan plan) {
    this.plan = plan;
    beam = new SectorBeam(plan);
    parameters = plan.starts().get(0).parameters();
    control = new StepControl(parameters);
    block = new StepBlock(parameters.length);
    race =
        plan.starts().size() > 1 && plan.iterations() > plan.starts().size()
            ? new Race(fresh(0).toList(), 0, plan.turns())
            : null;
  }

  /** The starts from this one on. */
  Stream<Race.Runner> fresh(int first) {
    return IntStream.range(first, plan.starts().size())
        .mapToObj(
            number ->
                Race.Runner.fresh(number, new int[0], plan.starts().get(number).parameters()));
  }

  Starts.Entrant entrant() {
    return plan.starts().get(start);
  }

  private List<Integer> stages() {
    return plan.samples().get(start);
  }

  int samples() {
    return race != null && !racesSectors
        ? Math.min(plan.raceSamples(), stages().get(0))
        : stages().get(isFitting() ? 0 : stage);
  }

  /** Whether the parameters have just jumped to another start, or back to the best. */
  boolean beginsTrial() {
    return control.isFresh() && block.steps == 0;
  }

  boolean isFitting() {
    return stage >= stages().size();
  }

  /** Takes one step from what was sampled at the present parameters. */
  Optimiser.Iteration advance(StepSums sums, double constant) {
    Covariances moments = sums.sampled();
    int samples = samples();
    String phase =
        racesSectors
            ? "sector"
            : race != null ? "start " + (start + 1) : isFitting() ? "fit" : "descent";
    String origin = entrant().origin();
    String sector = entrant().sectors().describe(path);
    double energy = moments.energy();
    NaturalGradient direction = sums.direction().orElse(null);
    double size = 0;
    note = iteration == 0 ? plan.advice() : null;
    iteration++;
    gathers = false;
    if (unfitted < Double.POSITIVE_INFINITY && !(moments.variance() <= RUINED * unfitted)) {
      done = true;
      parameters = bestParameters;
    } else if (direction == null
        && racesSectors
        && race != null
        && (SectorBeam.isFinal(race) ? control.hasRetriedInVain(parameters) : beginsTrial())) {
      // There is no step to undo.
      control.forgetRetries();
      note = "The sector of " + sector + " was not tried, since the state seems to be zero there.";
      endTurn(race, Double.POSITIVE_INFINITY, 0);
    } else if (direction == null || !(isFitting() || control.accepts(moments))) {
      parameters = control.retreat(parameters);
      // A poor start is expected to stumble, and says nothing of the one that wins.
      note =
          race != null
              ? null
              : "Step %d %s, and was undone and retried at half the size."
                  .formatted(iteration - 1, direction == null ? "gave NaN" : "raised the energy");
    } else {
      control.accept(parameters, moments);
      size = control.size(direction, isFitting() ? FIT_RATE : plan.rate());
      parameters = control.step(direction, size);
      record(moments);
    }
    if (!done && !isFitting() && iteration >= plan.iterations()) {
      done = true;
      if (race != null && race.hasBeenJudged()) {
        race.stop();
        follow(race);
      }
      parameters = control.before;
      note =
          "The optimisation ended after %d iterations, before the energy was flat. Raise --iterations, or go on from this folder with --state."
              .formatted(iteration);
      beam.untried(runner()).ifPresent(this::tell);
    }
    return new Optimiser.Iteration(
        iteration,
        energy + constant,
        moments.error(),
        moments.variance(),
        samples,
        size,
        note,
        phase,
        origin,
        sector.isEmpty() ? null : sector);
  }

  private void record(Covariances moments) {
    Race own = race;
    if (own != null && block.steps == own.turn() / 2) {
      block.energies = 0;
    }
    block.add(control.before, moments);
    if (block.steps < (own == null ? BLOCK : own.turn())) {
      return;
    }
    if (own == null) {
      endBlock(moments.variance());
      block = new StepBlock(parameters.length);
    } else {
      double deviation = Math.sqrt(moments.variance());
      endTurn(
          own,
          block.energies / (block.steps - block.steps / 2)
              + (racesSectors ? SectorBeam.handicap(path, deviation) : 0),
          deviation);
    }
  }

  private void endTurn(Race own, double energy, double deviation) {
    own.endTurn(
        parameters,
        energy,
        deviation,
        racesSectors ? rising -> beam.goingOn(own, rising, iteration) : Race::finalists);
    follow(own);
    if (own.isOver() && racesSectors) {
      raceSectors(own.survivors());
    } else if (own.isOver() && beam.takesFinalists(own.runner())) {
      raceSectors(beam.entrants(own.survivors(), iteration));
    }
    block = new StepBlock(parameters.length);
  }

  /** Takes the place of the runner whose turn it is, or of the winner. */
  private void follow(Race own) {
    race = own.isOver() ? null : own;
    start = own.runner().start();
    path = own.runner().path();
    parameters = own.runner().parameters();
    reference = Double.POSITIVE_INFINITY;
    control.before = parameters;
    control.forgetEnergy();
  }

  /** Begins the next round of the sectors, and says whether there is one. */
  private boolean raceSectors(List<Race.Runner> runners) {
    Optional<Race> round = beam.round(runners, iteration);
    racesSectors = round.isPresent();
    searched = !racesSectors;
    round.ifPresentOrElse(this::follow, () -> beam.untried(runner()).ifPresent(this::tell));
    return racesSectors;
  }

  private void tell(String more) {
    note = note == null ? more : note + " " + more;
  }

  private Race.Runner runner() {
    return Race.Runner.fresh(start, path, parameters);
  }

  private void endBlock(double variance) {
    boolean stuck = block.isStuck();
    if (stuck && gatherings < MOST_GATHERINGS) {
      gathers = true;
      gatherings++;
      reference = Double.POSITIVE_INFINITY;
      control.forgetEnergy();
      return;
    }
    if (stuck && gatherings++ == MOST_GATHERINGS) {
      note =
          "The optimiser's chains keep freezing in different valleys, so the state may be poor. Try another --seed or --ansatz.";
    }
    if (!searched && raceSectors(beam.entrants(List.of(runner()), iteration))) {
      return;
    }
    boolean flat = block.isFlatAfter(reference);
    reference = block.energy();
    boolean affordable = spendBlock();
    if (!flat && affordable && !isFitting()) {
      return;
    }
    double[] average = block.meanParameters();
    int last = stages().size() + (isFitting() || variance > plan.fitAbove() ? 1 : -1);
    if (stage >= last) {
      done = true;
      parameters = isFitting() ? average : flattened(average, variance);
      if (!flat && !affordable) {
        note =
            "The optimisation has used its default work after %d iterations, and the energy may still fall. For more, give --iterations or --cores, or go on from this folder with --state."
                .formatted(iteration);
      }
    } else if (++stage == stages().size()) {
      unfitted = variance;
      bestParameters = average;
    }
  }

  /** Books a block, and says whether there is room for another, and for one of each later stage. */
  private boolean spendBlock() {
    Budget budget = plan.budget();
    if (budget == null || isFitting()) {
      return true;
    }
    double sample = budget.sample(entrant().form(), entrant().sectors().terms(path));
    spent += BLOCK * sample * samples();
    double ahead = stages().stream().skip(stage).mapToDouble(Integer::doubleValue).sum();
    return budget.allows(spent + BLOCK * sample * ahead, sample * stages().get(0));
  }

  /**
   * The state of lowest energy has lighter tails than the ground state, and a walker that reaches
   * them takes over its population. So a guide that is not fitted is raised to the power 1 -
   * sqrt(variance / scale). That adds about a third to the variance, and leaves an exact guide
   * alone.
   */
  private double[] flattened(double[] result, double variance) {
    double power = 1 - Math.min(MOST_FLATTENING, Math.sqrt(variance / plan.flatteningScale()));
    return Arrays.stream(result).map(parameter -> power * parameter).toArray();
  }
}
