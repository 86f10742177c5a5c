package groundwalk.optimise;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.format.Inputs;
import groundwalk.format.Source;
import groundwalk.measure.Observables;
import groundwalk.method.Method;
import groundwalk.method.Recipe;
import groundwalk.method.Search;
import groundwalk.model.GeneralModel;
import groundwalk.model.Problem;
import groundwalk.models.Models;
import groundwalk.sampling.SamplingJob;
import groundwalk.settings.Key;
import groundwalk.settings.KeyList;
import groundwalk.settings.Keys;
import groundwalk.settings.Settings;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The optimise command: a search for each Hamiltonian's state, and then a fresh run of it. */
public final class OptimisationJob implements Recipe {
  private static final SamplingJob RUN = new SamplingJob();
  private static final List<Key> KEYS =
      new KeyList().with(Models.KEYS).with(Choices.KEYS).with(RUN.keys());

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
        SamplingJob.resolve(given.withDefault(Observables.KEY, "energy"), KEYS, inputs);
    Problem largest =
        Collections.max(
            problems(settings, inputs), Comparator.comparingInt(problem -> problem.sites));
    settings = Choices.withSector(settings, List.of(largest));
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

  private static List<Problem> problems(Settings settings, Inputs inputs) {
    List<Problem> problems = Models.problems(settings, inputs);
    if (problems.isEmpty()) {
      throw new BadInputException(
          "this model's exact state is built in; use run, or give --model heisenberg, --model ising or --hamiltonian");
    }
    return problems;
  }

  @Override
  public List<Search> searches(Settings settings, Inputs inputs) {
    return Choices.searches(problems(settings, inputs), settings, inputs, false);
  }

  @Override
  public List<Method> points(Settings settings, Inputs inputs, List<Source> found) {
    return SamplingJob.points(
        settings,
        inputs,
        () -> Choices.models(problems(settings, inputs), settings, inputs, false, found));
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    RUN.requireUsed(stored, lengths);
  }
}
