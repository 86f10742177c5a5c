package groundwalk.app.command;

import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.OnnxNetwork;
import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.core.Inputs;
import groundwalk.core.Numbers;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.Sampler;
import groundwalk.physics.krylov.Probe;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Sizes a job's defaults by the measured cost of its network, so that a first job ends in minutes.
 *
 * @param settings the job's own, with that cost
 * @param unit the chain time in which each site moves about once
 * @param seconds of CPU time for a chain in that time; zero without a network
 * @param moves about how many a string has, and so the Metropolis steps in that time
 * @param metropolisGain how many times less those cost, with a measurement of the energy
 */
record NetworkBudget(
    Settings settings, double unit, double seconds, double moves, double metropolisGain) {
  /** Of CPU time for all chains of a laptop's job, before any extension. */
  private static final double SECONDS = 240;

  /** Where a time unit takes less, the usual defaults and pilots end in minutes too. */
  private static final double COSTLY = 1e-3;

  /** In time units: a shorter chain or burn-in has not even left its start. */
  private static final double SHORTEST = 4;

  /**
   * The burn-in is the measured length over this, so a dozen autocorrelation times if that is
   * enough.
   */
  private static final int BURN_IN_SHARE = 4;

  /** A run of so many time units, for each chain or walker, costs about as much as its pilot. */
  private static final double WORTH_A_PILOT = 512;

  /** A population's burn-in must hold its longest window, which takes so many time units. */
  private static final double POPULATION_BURN_IN = 16;

  /**
   * Walkers get more only when a population has this many time units, since time gives the error.
   */
  private static final double POPULATION_TIME = 64;

  private static final int FEWEST_WALKERS = 8;

  /** A sweep has one chain time. Its slowest point sets the unit, and its costliest the price. */
  static NetworkBudget of(Settings given, List<Key> keys, Inputs inputs) {
    NetworkBudget budget = new NetworkBudget(given, 1, 0, 1, 1);
    if (!OnnxNetwork.isGiven(given)) {
      return budget;
    }
    Settings full = Models.withDefaults(given, keys, inputs);
    List<GivenHamiltonian> hamiltonians = Models.hamiltonians(full, inputs);
    List<OnnxNetwork> networks =
        hamiltonians.stream()
            .map(each -> new OnnxNetwork(new StateRequest(each, full, inputs)))
            .toList();
    double microseconds =
        given.has(OnnxNetwork.COST)
            ? given.positive(OnnxNetwork.COST)
            : networks.stream().mapToDouble(OnnxNetwork::microseconds).max().orElse(0);
    double lone = networks.stream().mapToDouble(OnnxNetwork::loneCost).max().orElse(1);
    double unit =
        hamiltonians.stream().mapToDouble(each -> timeUnit(each.problem())).max().orElse(1);
    for (int point = 0; point < networks.size(); point++) {
      GroundStateProblem problem = hamiltonians.get(point).problem();
      double moves = Probe.moves(problem.hamiltonian, problem.sites);
      int images = networks.get(point).images();
      // A point's own unit has about one jump for two sites.
      double jumps = unit / timeUnit(problem) * problem.sites / 2;
      double seconds = 1e-6 * microseconds * images * moves * jumps;
      if (seconds > budget.seconds) {
        budget =
            new NetworkBudget(
                given.withDefault(OnnxNetwork.COST, Numbers.round(microseconds, 8)),
                unit,
                seconds,
                moves,
                jumps / (1 + Math.max(1, lone / images)));
      }
    }
    return budget;
  }

  private static double timeUnit(GroundStateProblem problem) {
    return GeneralModel.timeUnit(problem.hamiltonian, problem.sites);
  }

  /** The time units that each of so many chains can afford. */
  private double affordable(int chains) {
    return SECONDS / chains / seconds;
  }

  /** With a length and a burn-in, for so many affordable units of this size. */
  private Settings sized(Key length, double affordable, double size, double leastBurnIn) {
    double units = Math.max(SHORTEST, Math.floor(affordable * BURN_IN_SHARE / (BURN_IN_SHARE + 1)));
    double measured = settings.has(length) ? settings.positive(length) / size : units;
    Settings sized = settings.withDefault(length, Numbers.round(units * size, 15));
    return measured >= WORTH_A_PILOT && settings.has(length)
        ? sized
        : sized.withDefault(
            Keys.BURN_IN,
            Numbers.round(size * Math.max(leastBurnIn, Math.floor(measured / BURN_IN_SHARE)), 15));
  }

  /** Only a job that keeps to the budget may go on for longer. */
  private Settings extensible(Settings sized, boolean affordable) {
    return affordable && !settings.has(Keys.TIME) && !settings.has(Keys.TARGET_ERROR)
        ? sized.withDefault(Keys.EXTEND, Keys.USUAL_EXTENSION / 2)
        : sized;
  }

  Settings forRun(List<Sampler> samplers) {
    if (seconds < COSTLY) {
      return settings;
    }
    double units = affordable(Keys.USUAL_CHAINS * samplers.size());
    if (samplers.stream().noneMatch(Sampler::isDiscrete)) {
      return sized(Keys.TIME, units, unit, SHORTEST);
    }
    // Each step of mh-f needs a whole column, one amplitude at a time.
    Settings discrete =
        sized(
            Keys.STEPS,
            units * metropolisGain / (samplers.contains(Sampler.MH_F) ? moves : 1),
            moves,
            SHORTEST);
    // One burn-in cannot be both a time and a number of steps.
    return samplers.contains(Sampler.CTMC)
        ? sized(Keys.TIME, units, unit, SHORTEST)
            .without(Keys.BURN_IN)
            .with(discrete.only(List.of(Keys.STEPS)))
            .with(settings)
        : discrete;
  }

  /**
   * Takes the chains of a laptop's job, and the CPU seconds of a sweep, given the network's cost.
   */
  Settings forLanczos(int chains, ToDoubleFunction<Settings> sweep) {
    if (seconds < COSTLY) {
      return settings;
    }
    double sweeps = SECONDS / chains / sweep.applyAsDouble(settings);
    return extensible(sized(Keys.TIME, sweeps, 1, SHORTEST), sweeps >= 2 * SHORTEST);
  }

  /** Takes the populations of a laptop's job, the key of their size, and the tasks of each. */
  Settings forProjection(int chains, Key size, int tasks) {
    if (seconds < COSTLY) {
      return settings;
    }
    boolean given = settings.has(size) && !settings.is(size, "auto");
    double walkers =
        given
            ? settings.positive(size) / tasks
            : Math.max(
                FEWEST_WALKERS, Numbers.powerOfTwoAtMost(affordable(chains) / POPULATION_TIME));
    double units = affordable(chains) / walkers;
    Settings sized =
        sized(Keys.TIME, Math.max(POPULATION_BURN_IN, units), unit, POPULATION_BURN_IN);
    return extensible(
        given ? sized : sized.with(size, Math.round(walkers) * tasks),
        units >= 2 * POPULATION_BURN_IN);
  }
}
