package groundwalk.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.BadInputException;
import groundwalk.format.Inputs;
import groundwalk.format.Source;
import groundwalk.job.Job;
import groundwalk.method.Recipe;
import groundwalk.method.Search;
import groundwalk.settings.Key;
import groundwalk.settings.Keys;
import groundwalk.settings.Limits;
import groundwalk.settings.Settings;
import groundwalk.spark.Executors;
import groundwalk.spark.Yarn;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** A job in its folder, new or taken up again. It holds the folder's lock once it may write. */
public final class StoredRun implements AutoCloseable {

  /** The lengths that the job began with, which space its samples however far it is extended. */
  private static final String FIRST_LENGTHS = "first_lengths";

  private static final String STATES = "states";
  private static final String CONTAINER = "yarn_container";

  private final Location folder;
  public final Manifest manifest;
  private final Settings settings;
  private final boolean finished;
  private @Nullable Job job;
  private @Nullable List<Search> searches;
  private @Nullable RunLock lock;

  private StoredRun(Location folder, Manifest manifest, Settings settings, boolean finished) {
    this.folder = folder;
    this.manifest = manifest;
    this.settings = settings;
    this.finished = finished;
  }

  /** Starts a job, or takes it up if the folder holds the very same one. */
  public static StoredRun create(
      Recipe recipe, Location folder, Settings given, Inputs inputs, Executors executors) {
    if (!folder.isFile() && Manifest.isIn(folder)) {
      return again(recipe, folder, given, inputs, executors);
    }
    Manifest.requireUnused(folder);
    StoredInputs used = new StoredInputs(inputs);
    Job job = Job.of(recipe, recipe.resolve(given, inputs), used, List.of());
    Manifest manifest =
        Manifest.create(folder, recipe.command(), job.settings().without(Keys.MAX_WALL_TIME));
    StoredRun run = new StoredRun(folder, manifest, job.settings(), false);
    run.job = job;
    run.searches = recipe.searches(job.settings(), used);
    run.requireMemory(executors);
    return run.locked(
        () -> {
          Manifest.requireUnclaimed(folder);
          manifest
              .put("inputs", used.copyInto(folder))
              .put(FIRST_LENGTHS, job.settings().only(Job.LENGTHS).byName());
          if (Yarn.isInside()) {
            manifest.put(CONTAINER, Yarn.CONTAINER);
          }
          run.begin();
        });
  }

  private static StoredRun again(
      Recipe recipe, Location folder, Settings given, Inputs inputs, Executors executors) {
    RunLock.requireFree(folder);
    Staging.recover(folder);
    Manifest manifest = Manifest.open(folder);
    // YARN repeats the command, and so must have the seed that its first attempt drew.
    boolean repeated = Yarn.follows(manifest.get(CONTAINER).asText());
    if (!manifest.command().equals(recipe.command()) || !(given.has(Keys.SEED) || repeated)) {
      throw new BadInputException(
          "the output folder "
              + folder
              + " holds an earlier run; give a new one with --out"
              + (recipe(manifest).isPresent() ? ", or go on with resume" : ""));
    }
    Settings wanted =
        recipe.resolve(given.withDefault(Keys.SEED, manifest.settings().text(Keys.SEED)), inputs);
    requireSame(
        folder,
        manifest.settings(),
        wanted,
        Job.KEYS.stream()
            .filter(key -> !Keys.OF_LIMITS.contains(key) || key.equals(Keys.TARGET_ERROR)));
    manifest
        .get("inputs")
        .properties()
        .forEach(
            entry -> StoredInputs.requireUnchanged(inputs.open(entry.getKey()), entry.getValue()));
    return resume(folder, given.only(Keys.OF_LIMITS), executors);
  }

  /** Takes up a stored job. It may get longer, or other limits; any other change is refused. */
  public static StoredRun resume(Location folder, Settings changes, Executors executors) {
    Staging.recover(folder);
    Manifest manifest = openRun(folder);
    Settings stored = manifest.settings();
    requireSame(
        folder,
        stored,
        changes,
        Job.KEYS.stream()
            .filter(
                key ->
                    changes.has(key)
                        && !Job.LENGTHS.contains(key)
                        && !Keys.OF_LIMITS.contains(key)));
    Settings settings = stored.with(changes.only(Job.LENGTHS)).with(changes.only(Keys.OF_LIMITS));
    Job.requireExtension(recipe(manifest).orElseThrow(), stored, changes);
    Limits.of(settings);
    boolean unchanged =
        Stream.of(Keys.TIME, Keys.STEPS, Keys.TARGET_ERROR)
            .allMatch(key -> stored.agrees(settings, key));
    boolean finished =
        unchanged && manifest.is(Manifest.Status.FINISHED) && Table.ESTIMATES.in(folder).hasTable();
    StoredRun run = new StoredRun(folder, manifest, settings, finished);
    if (finished) {
      return run;
    }
    RunLock.requireFree(folder);
    run.job().requireRoomFor(settings);
    run.requireMemory(executors);
    return run.locked(
        () -> manifest.requireCurrent().put("job", settings.without(Keys.MAX_WALL_TIME).byName()));
  }

  /** For reading only, whether the run is alive or not. */
  public static StoredRun inspect(Location folder) {
    Manifest manifest = openRun(folder);
    return new StoredRun(
        folder,
        manifest,
        manifest.settings(),
        manifest.is(Manifest.Status.FINISHED) && Table.ESTIMATES.in(folder).hasTable());
  }

  private static Optional<Recipe> recipe(Manifest manifest) {
    return Job.RECIPES.stream()
        .filter(recipe -> recipe.command().equals(manifest.command()))
        .findAny();
  }

  private static Manifest openRun(Location folder) {
    Manifest manifest = Manifest.open(folder);
    if (recipe(manifest).isEmpty()) {
      throw new BadInputException(
          folder
              + " holds the results of "
              + BadInputException.quote(manifest.command())
              + ", which has no checkpoints; use report, or repeat the command");
    }
    return manifest;
  }

  private static void requireSame(
      Location folder, Settings stored, Settings wanted, Stream<Key> keys) {
    keys.filter(key -> !key.equals(Keys.OUT) && !stored.agrees(wanted, key))
        .findFirst()
        .ifPresent(
            key -> {
              throw new BadInputException(
                  "%s holds a different job: its %s is %s; give a new folder with --out%s"
                      .formatted(
                          folder,
                          key,
                          stored.has(key) ? BadInputException.quote(stored.text(key)) : "not set",
                          Job.LENGTHS.contains(key) ? ", or extend it with resume" : ""));
            });
  }

  private StoredRun locked(Runnable prepare) {
    lock = RunLock.acquire(folder);
    try {
      prepare.run();
      StopSignal.clear(folder);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Records the job as running. A stored one waits until it has caught up with its tables. */
  public void begin() {
    manifest.save(Manifest.Status.RUNNING);
  }

  public Job job() {
    if (job == null) {
      List<Source> found = new ArrayList<>();
      manifest
          .get(STATES)
          .properties()
          .forEach(entry -> found.add(unchanged(entry.getKey(), entry.getValue())));
      job =
          Job.of(
              recipe(manifest).orElseThrow(),
              settings.with(manifest.settings(FIRST_LENGTHS)).begunIn(manifest.firstFormat()),
              inputs(),
              found);
    }
    return job;
  }

  private Source unchanged(String file, JsonNode entry) {
    Source source = folder.child(file).source();
    StoredInputs.requireUnchanged(source, entry);
    return source;
  }

  private Inputs inputs() {
    return StoredInputs.of(folder, manifest.get("inputs"));
  }

  /** Those that have yet to give their results. */
  public List<Search> searches() {
    if (!manifest.get(STATES).isEmpty()) {
      return List.of();
    }
    if (searches == null) {
      searches =
          recipe(manifest)
              .orElseThrow()
              .searches(settings.begunIn(manifest.firstFormat()), inputs());
    }
    return searches;
  }

  private void requireMemory(Executors executors) {
    searches().forEach(search -> executors.require(search.footprint()));
    job().points().forEach(point -> point.footprint().ifPresent(executors::require));
  }

  /** Stores the searches' results by their names; the job is made of them from now on. */
  public void adopt(Map<String, byte[]> results) {
    verifyLock();
    ObjectNode entries = Json.object();
    results.forEach(
        (file, bytes) -> {
          Retry.of(() -> folder.write(file, new ByteArrayInputStream(bytes)));
          entries.putObject(file).put("sha256", DigestUtils.sha256Hex(bytes));
        });
    manifest.put(STATES, entries).save(Manifest.Status.RUNNING);
    job = null;
  }

  public void verifyLock() {
    Objects.requireNonNull(lock).verify();
  }

  public Location folder() {
    return folder;
  }

  public Settings settings() {
    return settings;
  }

  /** Whether its stored tables are the answer. */
  public boolean isFinished() {
    return finished;
  }

  /** finished, running, stopped or dead. */
  public String state() {
    if (!finished && RunLock.isHeld(folder)) {
      return "running";
    }
    return manifest.is(Manifest.Status.RUNNING) ? "dead" : manifest.get("status").asText();
  }

  @Override
  public void close() {
    if (lock != null) {
      lock.close();
    }
  }
}
