package groundwalk.job;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.format.Inputs;
import groundwalk.format.Source;
import groundwalk.measure.Observables;
import groundwalk.method.Method;
import groundwalk.method.Recipe;
import groundwalk.optimise.OptimisationJob;
import groundwalk.project.ProjectionJob;
import groundwalk.sampling.SamplingJob;
import groundwalk.settings.Key;
import groundwalk.settings.KeyList;
import groundwalk.settings.Keys;
import groundwalk.settings.Limits;
import groundwalk.settings.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A run that has passed every check.
 *
 * @param settings with the defaults and the seed written out
 */
public record Job(Settings settings, List<Method> points, int chains) implements Serializable {
  public static final Recipe RUN = new SamplingJob();

  public static final Recipe OPTIMISE = new OptimisationJob();
  public static final Recipe PROJECT = new ProjectionJob();

  /** Each is a command. */
  public static final List<Recipe> RECIPES = List.of(RUN, OPTIMISE, PROJECT);

  public static final List<Key> KEYS =
      new KeyList().with(RECIPES.stream().flatMap(recipe -> recipe.keys().stream()).toList());

  public static final List<Key> LENGTHS = List.of(Keys.TIME, Keys.STEPS);

  private static final double MAX_OUTPUT_BYTES = 1e12;

  /** Takes resolved settings, and what the recipe's searches have found so far. */
  public static Job of(Recipe recipe, Settings settings, Inputs inputs, List<Source> found) {
    // Before the models are built, which can take minutes.
    Limits.of(settings);
    settings.seed();
    LENGTHS.stream().filter(settings::has).forEach(settings::positive);
    int chains = (int) settings.whole(Keys.CHAINS, 1, Recipe.MOST);
    Job job = new Job(settings, List.copyOf(recipe.points(settings, inputs, found)), chains);
    if (job.chainCount() > Recipe.MOST) {
      throw new BadInputException(
          "this sweep has more than "
              + Recipe.MOST
              + " chains in all, which is the limit; use fewer and longer ones");
    }
    job.requireRoomFor(settings);
    return job;
  }

  /** What a user would have to give for these settings. */
  public static Settings withoutDefaults(Settings resolved) {
    // These defaults depend on the command and on other keys.
    List<Key> kept = new ArrayList<>(List.of(Keys.CHAINS, Observables.KEY));
    String samplers = resolved.byName().getOrDefault("sampler", "ctmc");
    kept.addAll(
        samplers.equals("ctmc")
            ? List.of(Keys.TIME)
            : samplers.contains("ctmc") ? LENGTHS : List.of(Keys.STEPS));
    return resolved.without(
        KEYS.stream()
            .filter(
                key ->
                    !kept.contains(key)
                        && resolved.has(key)
                        && resolved.text(key).equals(key.fallback()))
            .toArray(Key[]::new));
  }

  /** Checks that new lengths apply to a stored job, and are no shorter than its own. */
  public static void requireExtension(Recipe recipe, Settings stored, Settings changes) {
    recipe.requireUsed(stored.with(changes), changes.only(LENGTHS));
    for (Key key : LENGTHS) {
      if (changes.has(key) && changes.positive(key) < stored.positive(key)) {
        throw changes.refusal(
            key, "the new total, which is at least the stored " + stored.text(key));
      }
    }
  }

  /** Checks the stated limits, for this job run to the lengths in the settings. */
  public void requireRoomFor(Settings lengths) {
    points.forEach(point -> point.length(lengths));
    double rows = points.stream().mapToDouble(point -> point.observables().size()).sum();
    double bytes = points.stream().mapToDouble(Method::storedBytes).sum();
    if (rows > Recipe.MOST || bytes > MAX_OUTPUT_BYTES) {
      throw new BadInputException(
          "this job would store at least %s estimates and %s bytes, and the limits are 1e6 and 1e12; use fewer observables, chains or samples"
              .formatted(Numbers.round(rows, 2), Numbers.round(bytes, 2)));
    }
  }

  public long chainCount() {
    return (long) chains * points.size();
  }
}
