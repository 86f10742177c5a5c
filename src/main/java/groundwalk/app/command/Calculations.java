package groundwalk.app.command;

import groundwalk.app.catalogue.Observables;
import groundwalk.job.Calculation;
import groundwalk.job.Catalogue;
import groundwalk.job.Job;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Manifest;
import java.util.ArrayList;
import java.util.List;

/** The commands whose work is checkpointed. Listing a calculation here makes it one. */
public final class Calculations {
  public static final Calculation RUN = new SamplingCalculation();
  public static final Calculation OPTIMISE = new OptimisationCalculation();
  public static final Calculation PROJECT = new ProjectionCalculation();

  public static final Calculation LANCZOS = new LanczosCalculation(false);
  public static final Calculation EXCITATIONS = new LanczosCalculation(true);

  public static final Catalogue ALL =
      new Catalogue(List.of(RUN, OPTIMISE, PROJECT, LANCZOS, EXCITATIONS));

  private Calculations() {}

  /** The command line that gives a stored run's numbers again. */
  public static String repetition(Manifest manifest) {
    Settings job = manifest.settings();
    return "./submit "
        + manifest.command()
        + (manifest.get("quick").asBoolean() ? " --quick " : " ")
        + (ALL.named(manifest.command()).isPresent() ? withoutDefaults(job) : job).asFlags();
  }

  /** What a user would have to give for these settings. */
  private static Settings withoutDefaults(Settings resolved) {
    // These defaults depend on the command and on other keys.
    List<Key> kept = new ArrayList<>(List.of(Keys.CHAINS, Observables.KEY));
    String samplers = resolved.byName().getOrDefault("sampler", "ctmc");
    kept.addAll(
        samplers.equals("ctmc")
            ? List.of(Keys.TIME)
            : samplers.contains("ctmc") ? Job.LENGTHS : List.of(Keys.STEPS));
    return resolved.without(
        ALL.keys().stream()
            .filter(
                key ->
                    !kept.contains(key)
                        && resolved.has(key)
                        && resolved.text(key).equals(key.fallback()))
            .toArray(Key[]::new));
  }
}
