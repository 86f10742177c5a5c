package groundwalk.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.Json;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskState;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A table that holds a whole run: a row for each task, and rows with the blocks of samples taken so
 * far. It counts only once it has been read back whole and its marker file is written.
 */
public record Checkpoint(Location folder, int number) {

  private static final Table<TaskState> ROWS = new Table<>(".", TaskState.class);
  static final String FOLDER = "checkpoints";
  private static final String MARKER = "_checkpoint.json";
  private static final String SET_ASIDE = "_set-aside.json";

  /** Committed or not, newest first. */
  public static List<Checkpoint> all(Location run) {
    return run.child(FOLDER).names().stream()
        .filter(name -> name.matches("\\d{6}"))
        .sorted(Comparator.reverseOrder())
        .map(name -> new Checkpoint(run.child(FOLDER).child(name), Integer.parseInt(name)))
        .toList();
  }

  /** Beyond every folder that is there, so that a dead driver's tasks cannot write into it. */
  public static Checkpoint next(Location run) {
    int number = all(run).stream().mapToInt(Checkpoint::number).max().orElse(0) + 1;
    return new Checkpoint(run.child(FOLDER).child("%06d".formatted(number)), number);
  }

  public ObjectNode marker() {
    String text =
        Retry.once(
            () ->
                folder
                    .read(MARKER)
                    .orElseThrow(() -> new FileNotFoundException(folder.child(MARKER).toString())));
    return Json.parse(text)
        .filter(marker -> !marker.path("points").isEmpty())
        .orElseThrow(() -> new Damage("its marker is garbled"));
  }

  public boolean hasSoundMarker() {
    return folder
        .read(MARKER)
        .flatMap(Json::parse)
        .filter(marker -> !marker.path("points").isEmpty())
        .isPresent();
  }

  public boolean wasCommitted() {
    return folder.child(MARKER).exists();
  }

  public void commit(Stage stage, long rows) {
    ObjectNode marker =
        Json.object()
            .put("format_version", Manifest.FORMAT_VERSION)
            .put("stage", stage.name())
            .put("rows", rows);
    folder.write(MARKER, marker.set("points", stage.toJson()).toString());
  }

  /** Its marker's entries, if it belongs to the stage of this name. */
  public Optional<JsonNode> points(String stage) {
    ObjectNode marker = Retry.of(this::marker);
    return Optional.of(marker.path("points"))
        .filter(points -> OldCheckpoints.stage(marker).equals(stage));
  }

  /** Keeps it from use and from the clean-up, so that its owner can repair it. */
  public void setAside() {
    folder.write(SET_ASIDE, folder.read(MARKER).orElse(""));
    folder.delete(MARKER);
  }

  /** Proof that the stored bytes are wrong. It is retried too, as they may have been misread. */
  public static final class Damage extends UncheckedIOException {
    public Damage(String proof) {
      super(new IOException("a checkpoint is damaged: " + proof));
    }
  }

  /** Whether the bytes came and were refused, by a checksum or by Parquet's decoder. */
  public static boolean provesDamage(Exception failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    // Parquet has no exception of its own for that, so look at who threw.
    return ExceptionUtils.indexOfType(failure, Damage.class) >= 0
        || root instanceof ChecksumException
        || (root instanceof Exception
            && Arrays.stream(root.getStackTrace())
                .map(StackTraceElement::getClassName)
                .filter(name -> !name.matches("(java|jdk|sun)\\..*"))
                .limit(1)
                .anyMatch(
                    name -> name.matches("((org.apache|shaded).parquet|org.xerial.snappy)\\..*")));
  }

  public String damage() {
    return "the checkpoint "
        + folder
        + " is damaged; going back to the one before, or to the start";
  }

  public void delete() {
    if (folder.child(SET_ASIDE).exists()) {
      return;
    }
    folder.delete(MARKER);
    folder.deleteTable();
  }

  public Dataset<Row> read(SparkSession spark) {
    return ROWS.read(spark, folder);
  }

  public JavaRDD<TaskState> rows(SparkSession spark) {
    return ROWS.records(spark, folder);
  }

  public void write(SparkSession spark, JavaRDD<TaskState> rows) {
    ROWS.write(spark, folder, rows);
  }
}
