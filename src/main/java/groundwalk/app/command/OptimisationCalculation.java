package groundwalk.app.command;

import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.Optimiser;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.optimise.OptimisationKeys;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The optimise command: a search for each Hamiltonian's state, and then a fresh run of it. */
public final class OptimisationCalculation implements Calculation {
  private static final SamplingCalculation RUN = new SamplingCalculation();
  private static final List<Key> KEYS =
      new KeyList().with(Models.KEYS).with(OptimisationKeys.KEYS).with(RUN.keys());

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
  public Settings resolve(Settings given, Inputs inputs) {
    Settings settings =
        SamplingCalculation.resolve(given.withDefault(Observables.KEY, "energy"), KEYS, inputs);
    GroundStateProblem largest =
        Collections.max(
            problems(settings, inputs), Comparator.comparingInt(problem -> problem.sites));
    settings = OptimisationKeys.withSector(settings, List.of(largest));
    if (given.has(Keys.TIME) || given.has(Keys.TARGET_ERROR)) {
      return settings;
    }
    // The energy per site averages over the sites, so a large lattice needs less time.
    double units =
        Math.min(
            4096, Math.max(256, Numbers.powerOfTwoAtMost(4e7 / largest.sites / largest.sites)));
    return settings.with(
        Keys.TIME, units * GeneralModel.timeUnit(largest.hamiltonian, largest.sites));
  }

  private static List<GroundStateProblem> problems(Settings settings, Inputs inputs) {
    List<GroundStateProblem> problems = Models.problems(settings, inputs);
    if (problems.isEmpty()) {
      throw new BadInputException(
          "this model's exact state is built in; use run, or give --model heisenberg, --model ising or --hamiltonian");
    }
    return problems;
  }

  @Override
  public List<Optimiser> optimisers(Settings settings, Inputs inputs) {
    return OptimisationKeys.optimisers(problems(settings, inputs), settings, inputs, false);
  }

  @Override
  public List<Method> points(Settings settings, Inputs inputs, List<Source> found) {
    return SamplingCalculation.points(
        settings,
        inputs,
        () -> OptimisationKeys.models(problems(settings, inputs), settings, inputs, false, found));
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    RUN.requireUsed(stored, lengths);
  }
}
