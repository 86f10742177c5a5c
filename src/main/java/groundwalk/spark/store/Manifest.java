package groundwalk.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Json;
import groundwalk.core.Names;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.SparkVersion;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** run.json: what was asked, by which versions, and how far it has come. */
public final class Manifest {
  public static final String FILE = "run.json";
  public static final int FORMAT_VERSION = 9;
  public static final String VERSION =
      Objects.requireNonNullElse(
          Manifest.class.getPackage().getImplementationVersion(), "unpackaged");

  public enum Status {
    RUNNING,
    STOPPED,
    FINISHED
  }

  private final Location folder;
  private final ObjectNode json;

  private Manifest(Location folder, ObjectNode json) {
    this.folder = folder;
    this.json = json;
  }

  public static Manifest create(Location folder, String command, Settings settings) {
    ObjectNode json = Json.object().put("format_version", FORMAT_VERSION).put("command", command);
    json.put("first_format_version", FORMAT_VERSION);
    json.set("job", Json.of(settings.without(Keys.OUT).byName()));
    if (settings.has(Keys.SEED)) {
      json.put("seed", settings.seed());
    }
    json.putObject("versions")
        .put("groundwalk", VERSION)
        .put("spark", SparkVersion.LOADED)
        .put("java", System.getProperty("java.version"));
    return new Manifest(folder, json);
  }

  /** A draft counts only if it is whole. */
  static boolean isIn(Location folder) {
    return folder.child(FILE).exists() || isWholeIn(folder);
  }

  static boolean isWholeIn(Location folder) {
    return folder.read(FILE).flatMap(Json::parse).isPresent();
  }

  /** Checked under the lock, so that it cannot replace what another driver has written since. */
  Manifest requireCurrent() {
    if (!json.equals(open(folder).json)) {
      throw new BadInputException(
          "another run has just changed " + folder + "; repeat the command");
    }
    return this;
  }

  public static Manifest open(Location folder) {
    String text =
        (folder.isFile() ? Optional.<String>empty() : folder.read(FILE))
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder + " has no " + FILE + "; give the folder of a Groundwalk run"));
    ObjectNode json =
        Json.parse(text)
            .filter(
                object -> object.path("format_version").isInt() && object.path("job").isObject())
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder
                            + "/"
                            + FILE
                            + " is damaged or not Groundwalk's; restore it from a copy"));
    if (json.path("format_version").asInt() > FORMAT_VERSION) {
      throw new BadInputException(
          folder + " was written in a newer format; upgrade Groundwalk to open it");
    }
    return new Manifest(folder, json);
  }

  public String command() {
    return json.path("command").asText();
  }

  /** The format in which the run began. Formats 1 to 3 did not record it, and count as 3. */
  int firstFormat() {
    return json.path("first_format_version").asInt(3);
  }

  public boolean is(Status status) {
    return json.path("status").asText().equals(Names.of(status));
  }

  public Settings settings() {
    return settings("job");
  }

  Settings settings(String key) {
    Map<String, String> byName = new LinkedHashMap<>();
    json.path(key)
        .properties()
        .forEach(entry -> byName.put(entry.getKey(), entry.getValue().asText()));
    return new Settings(byName);
  }

  /** The run's own copies of its input files. */
  public Inputs inputs() {
    return StoredInputs.of(folder, get("inputs"));
  }

  public JsonNode get(String key) {
    return json.path(key);
  }

  /** Refuses a folder that is in use, before anything is started. */
  public static void requireUnused(Location folder) {
    if (folder.isFile() || !holdsOnlyAFalseStart(folder.names())) {
      throw taken(folder);
    }
    RunLock.requireFree(folder);
  }

  /** What a driver leaves if it dies before it has written this file. */
  private static boolean holdsOnlyAFalseStart(List<String> names) {
    return names.isEmpty()
        || (names.stream().anyMatch(RunLock::isLock)
            && names.stream()
                .allMatch(
                    name ->
                        RunLock.isLock(name)
                            || name.equals(StoredInputs.FOLDER)
                            || name.equals(FILE + Location.UNFINISHED)));
  }

  /** Checked under the lock, since building a job can take long enough for another to come. */
  public static void requireUnclaimed(Location folder) {
    if (isIn(folder)) {
      throw taken(folder);
    }
  }

  private static BadInputException taken(Location folder) {
    return new BadInputException(
        "the output folder "
            + folder
            + " holds something else; give a new or empty one with --out");
  }

  /** For commands without checkpoints: takes the folder, so that no other run can. */
  public Manifest claim() {
    RunLock lock = RunLock.acquire(folder);
    try (lock) {
      requireUnclaimed(folder);
      save(Status.RUNNING);
    }
    return this;
  }

  public Manifest put(String key, Object value) {
    json.set(key, Json.of(value));
    return this;
  }

  public void save(Status status) {
    save(status, folder);
  }

  public void save(Status status, Location to) {
    json.put("format_version", FORMAT_VERSION).put("status", Names.of(status));
    to.write(FILE, json.toPrettyString() + "\n");
  }
}
