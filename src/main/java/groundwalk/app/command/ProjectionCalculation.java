package groundwalk.app.command;

import groundwalk.app.catalogue.JobModels;
import groundwalk.app.catalogue.LatticeKeys;
import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.Optimiser;
import groundwalk.job.Setup;
import groundwalk.job.keys.Cores;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.optimise.OptimisationKeys;
import groundwalk.method.project.ProjectionLayout;
import groundwalk.physics.model.GeneralModel;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  private static final Key TASKS =
      KEYS.declare(
          "population-tasks",
          "N",
          null,
          "Spread each population's walkers over N tasks (default: 1, or by --cores).");

  static {
    KEYS.with(Keys.OF_CHAINS.stream().filter(key -> !key.equals(Keys.STEPS)).toList())
        .with(Keys.EXTEND)
        .with(Keys.OF_LIMITS)
        .with(Keys.OUT);
  }

  /** R-hat needs several to compare. */
  private static final int USUAL_CHAINS = 4;

  /** Fewer would spend their time in exchanges, so a task gets them only by request. */
  private static final int FEWEST_IN_A_TASK = 256;

  /** With a target error, the first look is the default length over this. */
  private static final int FIRST_LOOK = 8;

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
  public Setup begin(Settings asked, Inputs inputs) {
    requireUsed(asked, asked);
    Settings spread = spread(asked.seeded());
    Settings given =
        NetworkBudget.of(spread, KEYS, inputs).forProjection(USUAL_CHAINS, WALKERS, tasks(spread));
    Settings settings = Models.withDefaults(given, KEYS, inputs).without(Keys.OUT);
    if (!given.has(Observables.KEY)) {
      boolean sweep =
          LatticeKeys.areGiven(settings) && Models.hamiltonians(settings, inputs).size() > 1;
      settings = settings.with(Observables.KEY, sweep ? "energy,order" : "energy");
    }

    JobModels models = JobModels.of(settings, inputs, true).withoutIdleKeys().withSectorOfStart();
    settings = models.settings();
    if (!given.has(Keys.TIME)) {
      settings =
          given.has(Keys.TARGET_ERROR)
              ? settings.with(Keys.TIME, usualLength(models) / FIRST_LOOK)
              : settings
                  .with(Keys.TIME, usualLength(models))
                  .withDefault(Keys.EXTEND, Keys.USUAL_EXTENSION);
    }
    return new Project(settings, models, new Observables(settings, inputs));
  }

  @Override
  public Setup restore(Settings resolved, Inputs inputs) {
    return new Project(
        resolved, JobModels.of(resolved, inputs, true), new Observables(resolved, inputs));
  }

  /**
   * Further cores go to larger populations, since only those lessen the bias. The cores that are
   * left over run more of them.
   */
  private static Settings spread(Settings given) {
    if (!given.has(Keys.CORES)) {
      return given.withDefault(Keys.CHAINS, USUAL_CHAINS);
    }
    int cores = Cores.of(given).count();
    long chains = given.withDefault(Keys.CHAINS, USUAL_CHAINS).whole(Keys.CHAINS, 1, MOST);
    int worthwhile =
        Objects.requireNonNullElse(walkers(given), Integer.MAX_VALUE) / FEWEST_IN_A_TASK;
    Settings spread = given.withDefault(TASKS, Math.max(1, Math.min(cores / chains, worthwhile)));
    return spread.withDefault(
        Keys.CHAINS, new Cores(Math.max(1, cores / tasks(spread))).filled(USUAL_CHAINS));
  }

  /** Null for auto. */
  private static @Nullable Integer walkers(Settings settings) {
    return settings.is(WALKERS, "auto")
        ? null
        : (int) settings.whole(WALKERS, 2, ProjectionLayout.MOST_WALKERS);
  }

  private static int tasks(Settings settings) {
    Integer walkers = walkers(settings);
    return (int)
        settings
            .withDefault(TASKS, 1)
            .whole(TASKS, 1, walkers == null ? MOST : Math.min(MOST, walkers / 2));
  }

  private static double usualLength(JobModels models) {
    return models.problems().isEmpty()
        ? models.withGivenStates().stream()
            .mapToDouble(model -> model.timeUnit() * ProjectionLayout.units(model.sites()))
            .min()
            .orElseThrow()
        : models.problems().stream()
            .mapToDouble(
                problem ->
                    GeneralModel.timeUnit(problem.hamiltonian, problem.sites)
                        * ProjectionLayout.units(problem.sites))
            .max()
            .orElseThrow();
  }

  private record Project(Settings settings, JobModels models, Observables names) implements Setup {
    @Override
    public List<Optimiser> optimisers() {
      return models.neededOptimisers();
    }

    @Override
    public Optional<String> advice(String folder) {
      return models.lanczosAdvice(folder, !optimisers().isEmpty());
    }

    @Override
    public List<Method> points(List<Source> found) {
      ProjectionLayout layout =
          new ProjectionLayout(
              ChainOptions.of(settings),
              walkers(settings),
              tasks(settings),
              Limits.patience(settings),
              !FormerRule.EXTRAPOLATED_SPIN.holdsFor(settings));
      return names.points(
          models.givenOrOptimised(found),
          (model, observables) -> layout.point(model, observables, names.notes()));
    }
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    if (lengths.has(Keys.STEPS)) {
      throw new BadInputException("steps does not apply to project; give --time");
    }
  }
}
