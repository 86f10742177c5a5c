package groundwalk.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Json;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Catalogue;
import groundwalk.job.Job;
import groundwalk.job.Optimiser;
import groundwalk.job.Setup;
import groundwalk.job.keys.Cores;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.cluster.Yarn;
import java.io.ByteArrayInputStream;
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

  /** The default lengths that stood until the optimised states gave their own. */
  private static final String PROVISIONAL_LENGTHS = "provisional_lengths";

  private static final String STATES = "states";
  private static final String CONTAINER = "yarn_container";

  private final Catalogue catalogue;
  private final Location folder;
  public final Manifest manifest;
  private Settings settings;
  private final boolean finished;
  private @Nullable Job job;
  private @Nullable Setup setup;
  private @Nullable RunLock lock;

  private StoredRun(
      Catalogue catalogue,
      Location folder,
      Manifest manifest,
      Settings settings,
      boolean finished) {
    this.catalogue = catalogue;
    this.folder = folder;
    this.manifest = manifest;
    this.settings = settings;
    this.finished = finished;
  }

  /** Starts a job, or takes it up if the folder holds the very same one. */
  public static StoredRun create(
      Catalogue catalogue,
      Calculation calculation,
      Location folder,
      Settings given,
      Inputs inputs,
      Executors executors) {
    if (!folder.isFile() && Manifest.isIn(folder)) {
      return again(catalogue, calculation, folder, given, inputs, executors);
    }
    Manifest.requireUnused(folder);
    StoredInputs used = new StoredInputs(inputs);
    Setup setup = calculation.begin(Cores.counted(given, executors::awaitCores), used);
    Job job = Job.of(setup, List.of());
    Manifest manifest =
        Manifest.create(folder, calculation.command(), job.settings().without(Keys.MAX_WALL_TIME));
    StoredRun run = new StoredRun(catalogue, folder, manifest, job.settings(), false);
    run.job = job;
    run.setup = setup;
    run.requireMemory(executors);
    return run.locked(
        () -> {
          Manifest.requireUnclaimed(folder);
          manifest
              .put("inputs", used.copyInto(folder))
              .put(FIRST_LENGTHS, job.settings().only(Job.LENGTHS).byName());
          if (Job.hasUsualLength(given) && !setup.optimisers().isEmpty()) {
            manifest.put(PROVISIONAL_LENGTHS, job.settings().only(Job.LENGTHS).byName());
          }
          if (Yarn.isInside()) {
            manifest.put(CONTAINER, Yarn.CONTAINER);
          }
          run.begin();
        });
  }

  private static StoredRun again(
      Catalogue catalogue,
      Calculation calculation,
      Location folder,
      Settings given,
      Inputs inputs,
      Executors executors) {
    RunLock.requireFree(folder);
    Staging.recover(folder);
    Manifest manifest = Manifest.open(folder);
    // YARN repeats the command, and so must have the seed that its first attempt drew.
    boolean repeated = Yarn.follows(manifest.get(CONTAINER).asText());
    if (!manifest.command().equals(calculation.command()) || !(given.has(Keys.SEED) || repeated)) {
      throw new BadInputException(
          "the output folder "
              + folder
              + " holds an earlier run; give a new one with --out"
              + (catalogue.named(manifest.command()).isPresent() ? ", or go on with resume" : ""));
    }
    Settings stored = manifest.settings();
    // A requeued job goes on as it began, on however many cores it gets.
    Settings counted =
        stored
            .only(catalogue.keys().stream().filter(key -> key.kind() == Key.Kind.MEASURED).toList())
            .with(Cores.counted(given, () -> Cores.of(stored).count()));
    Settings wanted =
        calculation.resolve(counted.withDefault(Keys.SEED, stored.text(Keys.SEED)), inputs);
    Settings provisional = manifest.settings(PROVISIONAL_LENGTHS);
    requireSame(
        folder,
        stored,
        Job.hasUsualLength(given) && provisional.has(Keys.TIME)
            ? wanted.with(manifest.settings(FIRST_LENGTHS))
            : wanted,
        catalogue.keys().stream()
            .filter(key -> !Keys.OF_LIMITS.contains(key) || key.equals(Keys.TARGET_ERROR)));
    manifest
        .get("inputs")
        .properties()
        .forEach(
            entry -> StoredInputs.requireUnchanged(inputs.open(entry.getKey()), entry.getValue()));
    return resume(catalogue, folder, given.only(Keys.OF_LIMITS), executors);
  }

  /** Takes up a stored job. It may get longer, or other limits; any other change is refused. */
  public static StoredRun resume(
      Catalogue catalogue, Location folder, Settings changes, Executors executors) {
    Staging.recover(folder);
    Manifest manifest = openRun(catalogue, folder);
    Settings stored = manifest.settings();
    requireSame(
        folder,
        stored,
        changes,
        catalogue.keys().stream()
            .filter(
                key ->
                    changes.has(key)
                        && !Job.LENGTHS.contains(key)
                        && !Keys.OF_LIMITS.contains(key)));
    Settings settings = stored.with(changes.only(Job.LENGTHS)).with(changes.only(Keys.OF_LIMITS));
    Job.requireExtension(catalogue.named(manifest.command()).orElseThrow(), stored, changes);
    Limits.of(settings);
    boolean unchanged =
        Stream.of(Keys.TIME, Keys.STEPS, Keys.TARGET_ERROR)
            .allMatch(key -> stored.agrees(settings, key));
    boolean finished =
        unchanged && manifest.is(Manifest.Status.FINISHED) && Table.ESTIMATES.in(folder).hasTable();
    StoredRun run = new StoredRun(catalogue, folder, manifest, settings, finished);
    if (finished) {
      return run;
    }
    RunLock.requireFree(folder);
    run.job().requireRoomFor(settings);
    run.requireMemory(executors);
    return run.locked(
        () -> {
          manifest.requireCurrent().put("job", settings.without(Keys.MAX_WALL_TIME).byName());
          if (changes.has(Keys.TIME) && !run.hasStates()) {
            // The user's own length stands, even if it equals the default.
            manifest.put(PROVISIONAL_LENGTHS, Map.of());
          }
        });
  }

  /** For reading only, whether the run is alive or not. */
  public static StoredRun inspect(Catalogue catalogue, Location folder) {
    Manifest manifest = openRun(catalogue, folder);
    return new StoredRun(
        catalogue,
        folder,
        manifest,
        manifest.settings(),
        manifest.is(Manifest.Status.FINISHED) && Table.ESTIMATES.in(folder).hasTable());
  }

  private static Manifest openRun(Catalogue catalogue, Location folder) {
    Manifest manifest = Manifest.open(folder);
    if (catalogue.named(manifest.command()).isEmpty()) {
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
      job = Job.of(setup(), found());
    }
    return job;
  }

  private List<Source> found() {
    return manifest.get(STATES).properties().stream()
        .map(entry -> unchanged(entry.getKey(), entry.getValue()))
        .toList();
  }

  private Setup setup() {
    if (setup == null) {
      setup =
          catalogue
              .named(manifest.command())
              .orElseThrow()
              .restore(
                  settings.with(manifest.settings(FIRST_LENGTHS)).begunIn(manifest.firstFormat()),
                  manifest.inputs());
    }
    return setup;
  }

  private Source unchanged(String file, JsonNode entry) {
    Source source = folder.child(file).source();
    StoredInputs.requireUnchanged(source, entry);
    return source;
  }

  /** Whether an optimisation has ended and stored its states. */
  public boolean hasStates() {
    return !manifest.get(STATES).isEmpty();
  }

  /** Those that have yet to give their results. */
  public List<Optimiser> optimisers() {
    return hasStates() ? List.of() : setup().optimisers();
  }

  public Optional<String> advice() {
    return setup().advice(folder.toString());
  }

  private void requireMemory(Executors executors) {
    optimisers().forEach(search -> executors.require(search.footprint()));
    job().points().forEach(point -> point.footprint().ifPresent(executors::require));
  }

  /** Stores the optimisers' results by their names; the job is made of them from now on. */
  public void adopt(Map<String, byte[]> results) {
    verifyLock();
    ObjectNode entries = Json.object();
    results.forEach(
        (file, bytes) -> {
          Retry.of(() -> folder.write(file, new ByteArrayInputStream(bytes)));
          entries.putObject(file).put("sha256", DigestUtils.sha256Hex(bytes));
        });
    manifest.put(STATES, entries);
    if (settings.agrees(manifest.settings(PROVISIONAL_LENGTHS), Keys.TIME)) {
      Settings usual = setup().usualLengths(found());
      settings = settings.with(usual);
      manifest
          .put("job", settings.without(Keys.MAX_WALL_TIME).byName())
          .put(FIRST_LENGTHS, settings.only(Job.LENGTHS).byName());
      setup = null;
    }
    manifest.save(Manifest.Status.RUNNING);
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
