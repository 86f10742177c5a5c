package groundwalk.app.command;

import groundwalk.app.catalogue.JobModels;
import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.Optimiser;
import groundwalk.job.Setup;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.ansatz.AnsatzRequest;
import groundwalk.method.optimise.OptimisationKeys;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The optimise command: a search for each Hamiltonian's state, and then a fresh run of it. */
public final class OptimisationCalculation implements Calculation {
  private static final SamplingCalculation RUN = new SamplingCalculation();
  private static final List<Key> KEYS =
      new KeyList().with(Models.KEYS).with(OptimisationKeys.KEYS).with(RUN.keys());

  /**
   * The energy per site averages over the sites, so the default length in time units is this over
   * their square.
   */
  private static final double LENGTH_SCALE = 4e7;

  private static final int FEWEST_UNITS = 256;
  private static final int MOST_UNITS = 4096;

  @Override
  public String command() {
    return "optimise";
  }

  @Override
  public List<String> aliases() {
    return List.of("optimize");
  }

  @Override
  public String description() {
    return "Find a good state for a model, store it, and measure it in a fresh run.";
  }

  @Override
  public List<Key> keys() {
    return KEYS;
  }

  @Override
  public Setup begin(Settings given, Inputs inputs) {
    // Other ties would average the earlier state's parameters.
    Settings tied = Models.withStored(List.of(AnsatzRequest.TIES), given, inputs);
    JobModels models =
        models(
                SamplingCalculation.resolve(
                    tied.withDefault(Observables.KEY, "energy"), KEYS, inputs),
                inputs)
            .withSectorOfStart();
    Settings settings =
        given.has(Keys.TIME) || given.has(Keys.TARGET_ERROR)
            ? models.settings()
            : models.settings().with(usualLength(models, 1));
    return new Optimise(settings, models, new Observables(settings, inputs));
  }

  /**
   * Takes the terms of the state's sum over symmetries, each of which costs as much as one state.
   */
  private static Settings usualLength(JobModels models, int terms) {
    GroundStateProblem largest =
        Collections.max(models.problems(), Comparator.comparingInt(problem -> problem.sites));
    double units = Numbers.powerOfTwoAtMost(LENGTH_SCALE / largest.sites / largest.sites / terms);
    return Settings.NONE.with(
        Keys.TIME,
        Math.min(MOST_UNITS, Math.max(FEWEST_UNITS, units))
            * GeneralModel.timeUnit(largest.hamiltonian, largest.sites));
  }

  @Override
  public Setup restore(Settings resolved, Inputs inputs) {
    return new Optimise(resolved, models(resolved, inputs), new Observables(resolved, inputs));
  }

  private static JobModels models(Settings settings, Inputs inputs) {
    JobModels models = JobModels.of(settings, inputs, false);
    if (models.problems().isEmpty()) {
      throw new BadInputException(
          "this model's exact state is built in; use run, or give --model heisenberg, --model ising or --hamiltonian");
    }
    return models;
  }

  private record Optimise(Settings settings, JobModels models, Observables names) implements Setup {
    @Override
    public List<Optimiser> optimisers() {
      return List.copyOf(models.optimisers());
    }

    @Override
    public Settings usualLengths(List<Source> found) {
      return usualLength(
          models,
          models.withOptimisedStates(found).stream()
              .mapToInt(model -> model.state().summands())
              .max()
              .orElseThrow());
    }

    @Override
    public Optional<String> advice(String folder) {
      return models.lanczosAdvice(folder, true);
    }

    @Override
    public List<Method> points(List<Source> found) {
      return SamplingCalculation.points(settings, names, () -> models.withOptimisedStates(found));
    }
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    RUN.requireUsed(stored, lengths);
  }
}
