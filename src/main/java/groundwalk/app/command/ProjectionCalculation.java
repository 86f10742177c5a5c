package groundwalk.app.command;

import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.app.catalogue.SpinModels;
import groundwalk.app.catalogue.states.States;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.Optimiser;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.method.optimise.OptimisationKeys;
import groundwalk.method.project.Guide;
import groundwalk.method.project.Projection;
import groundwalk.method.project.SignFreeModel;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Anisotropy;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Measurement;
import groundwalk.physics.observable.Observable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The project command: an optimisation unless a state is given, and then populations that it
 * guides.
 */
public final class ProjectionCalculation implements Calculation {
  private static final KeyList KEYS =
      new KeyList().with(Models.RUN_KEYS).with(OptimisationKeys.KEYS).with(Observables.KEY);
  private static final Key WALKERS =
      KEYS.declare(
          "walkers",
          "N",
          "auto",
          "The size of each population; --chains, here 4 by default, counts them.");

  static {
    KEYS.with(Keys.OF_CHAINS.stream().filter(key -> !key.equals(Keys.STEPS)).toList())
        .with(Keys.EXTEND)
        .with(Keys.OF_LIMITS)
        .with(Keys.OUT);
  }

  /** From so many sites on, a system needs its walkers more than a long time. */
  private static final int LARGE = 129;

  /** A population is saved as one array. */
  private static final double MOST_BYTES = 1 << 30;

  @Override
  public String command() {
    return "project";
  }

  @Override
  public String description() {
    return "Project a state onto the ground state, or an upper bound on it. Optimises one first if none is given.";
  }

  @Override
  public List<Key> keys() {
    return KEYS;
  }

  @Override
  public Settings resolve(Settings given, Inputs inputs) {
    requireUsed(given, given);
    Settings settings =
        Models.withDefaults(given.seeded().withDefault(Keys.CHAINS, 4), KEYS, inputs)
            .without(Keys.OUT);
    if (!given.has(Observables.KEY)) {
      boolean sweep =
          SpinModels.namesALattice(settings) && SpinModels.lattices(settings).size() > 1;
      settings = settings.with(Observables.KEY, sweep ? "energy,order" : "energy");
    }
    List<GroundStateProblem> problems = Models.problems(settings, inputs);
    if (unsolved(settings, inputs).isEmpty()) {
      for (Key key : OptimisationKeys.KEYS) {
        if (settings.has(key)) {
          throw new BadInputException(
              key
                  + " does not apply, since this state is not optimised here; remove it, or run optimise first");
        }
      }
    }
    settings = OptimisationKeys.withSector(settings, problems);
    if (given.has(Keys.TIME)) {
      return settings;
    }
    double length =
        problems.isEmpty()
            ? Models.of(settings, inputs).stream()
                .mapToDouble(model -> model.timeUnit() * units(model.sites()))
                .min()
                .orElseThrow()
            : problems.stream()
                .mapToDouble(
                    problem ->
                        GeneralModel.timeUnit(problem.hamiltonian, problem.sites)
                            * units(problem.sites))
                .max()
                .orElseThrow();
    return given.has(Keys.TARGET_ERROR)
        ? settings.with(Keys.TIME, length / 8)
        : settings.with(Keys.TIME, length).withDefault(Keys.EXTEND, 4);
  }

  /** The default length in time units. */
  private static int units(int sites) {
    return sites < LARGE ? 384 : 192;
  }

  private static List<GroundStateProblem> unsolved(Settings settings, Inputs inputs) {
    return States.KEYS.stream().anyMatch(settings::has)
        ? List.of()
        : Models.problems(settings, inputs);
  }

  @Override
  public List<Optimiser> optimisers(Settings settings, Inputs inputs) {
    return OptimisationKeys.optimisers(unsolved(settings, inputs), settings, inputs, true);
  }

  @Override
  public List<Method> points(Settings settings, Inputs inputs, List<Source> found) {
    Integer walkers =
        settings.is(WALKERS, "auto") ? null : (int) settings.whole(WALKERS, 2, 1 << 24);
    Double burnIn = settings.burnIn();
    List<GroundStateProblem> problems = unsolved(settings, inputs);
    List<Model> models =
        problems.isEmpty()
            ? Models.of(settings, inputs)
            : OptimisationKeys.models(problems, settings, inputs, true, found);
    Observables names = new Observables(settings, inputs);
    List<Method> points = new ArrayList<>();
    for (Model model : models) {
      Guide guide = Guide.of(model);
      Optional<Observable> anisotropy =
          guide.exact() && guide.model() instanceof SignFreeModel
              ? Anisotropy.of(model, model.ones())
              : Optional.empty();
      boolean singlet = anisotropy.isPresent() && !FormerRule.EXTRAPOLATED_SPIN.holdsFor(settings);
      List<Observable> observables =
          names.resolve(model, model.sites() == models.get(models.size() - 1).sites()).stream()
              .map(each -> singlet ? each.inSinglet().orElse(each) : each)
              .map(each -> each instanceof Estimator estimator ? estimator.unbalanced() : each)
              .toList();
      // Stored jobs of format 2 have no such key, and their populations no such channels.
      Optional<Observable> control =
          anisotropy.filter(
              own ->
                  settings.has(Keys.VARIANCE_REDUCTION) && settings.isOn(Keys.VARIANCE_REDUCTION));
      Projection point =
          new Projection(
              guide,
              chain(
                  guide,
                  model,
                  Stream.concat(observables.stream(), control.stream()).toList(),
                  settings,
                  names.notes()),
              control.isPresent(),
              walkers == null ? walkers(guide) : walkers,
              burnIn,
              settings.positive(Keys.TIME)
                  * settings.withDefault(Keys.EXTEND, 1).whole(Keys.EXTEND, 1, 1024));
      requireRoom(point);
      points.add(point);
    }
    return points;
  }

  /** The bias grows with the sites, and the cost limits what can be done about it. */
  private static int walkers(Guide guide) {
    int sites = guide.model().sites();
    // What one population of the default length may take, by the rough cost.
    double seconds = sites < LARGE ? 30 : 40;
    double affordable = seconds / (guide.cost() * units(sites) * guide.model().timeUnit());
    return 64 * (int) Math.max(2, Math.min(affordable, Math.max(512, 64.0 * sites)) / 64);
  }

  private static ParameterPoint chain(
      Guide guide,
      Model given,
      List<Observable> observables,
      Settings settings,
      List<String> notes) {
    Model model = guide.model();
    KernelChoice kernel = KernelChoice.of(settings);
    int chains = (int) settings.whole(Keys.CHAINS, 1, MOST);
    for (Observable observable : observables) {
      if (observable.parts().stream().anyMatch(estimator -> estimator.replicas() > 1)) {
        throw new BadInputException(
            "observable "
                + BadInputException.quote(observable.name())
                + " needs two replicas, which the projector lacks; measure it with run");
      }
    }
    Start start = Start.of(settings, model);
    int bins =
        (int)
            Numbers.powerOfTwoAtMost(
                Math.max(64, Math.min(1024, 1e5 / chains / observables.size())));
    return new ParameterPoint(
        new Ensemble(
            new MarkovProcess(
                model,
                Sampler.CTMC,
                kernel,
                settings.seed(),
                model.sites() + "/" + given.variant().noise() + "/projector"),
            start,
            new Measurement(
                observables, kernel, model.timeUnit(), Sampler.CTMC.finestBin(model), bins, null),
            chains,
            0,
            0),
        null,
        Stream.concat(guide.caveats().stream(), notes.stream()).toList(),
        InputChecks.aboutPieces(
                given, model instanceof SignFreeModel ? Sampler.MH_H : Sampler.CTMC, start)
            .map(
                text ->
                    "Walkers cannot reach all of the guide: its support falls into pieces, so the estimates may be those of one piece. Use a guide with other signs, or choose a sector with --ones or --sector.")
            .orElse(null),
        Limits.of(settings).targetError());
  }

  private static void requireRoom(Projection point) {
    if (point.walkers() * point.walkerBytes() > MOST_BYTES) {
      throw new BadInputException(
          "%s cannot fit, since a population may take 1 GB; use --walkers %d or fewer"
              .formatted(point.describeWalkers(), (long) (MOST_BYTES / point.walkerBytes())));
    }
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    if (lengths.has(Keys.STEPS)) {
      throw new BadInputException("steps does not apply to project; give --time");
    }
  }
}
