package groundwalk.spark.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.job.Effort;
import groundwalk.job.Measured;
import groundwalk.job.Method;
import groundwalk.job.Progress;
import groundwalk.statistics.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The parts of a run's folder that need no Spark session. */
class StoreTest {
  @TempDir Path scratch;

  private Location run() {
    return Location.at(scratch.toString(), new Configuration());
  }

  @Test
  void aLockKeepsASecondDriverOutUntilItIsClosed() {
    try (RunLock lock = RunLock.acquire(run())) {
      lock.verify();
      assertThrows(BadInputException.class, () -> RunLock.acquire(run()));
    }
    assertFalse(RunLock.isHeld(run()));
  }

  @Test
  void theLockOfADeadProcessIsTakenOver() throws IOException {
    RunLock first = RunLock.acquire(run());
    Path file = scratch.resolve("lock-000001");
    Files.writeString(file, Files.readString(file).replaceAll("\"started\":\\d+", "\"started\":1"));
    try (first;
        RunLock second = RunLock.acquire(run())) {
      second.verify();
      assertThrows(BadInputException.class, first::verify);
    }
  }

  @Test
  void deletingATableSparesWhatAUserPutThere() throws IOException {
    for (String name :
        List.of(
            "_SUCCESS",
            "part-00000-" + new UUID(1, 2) + "-c000.snappy.parquet",
            "part-mine.parquet")) {
      Files.writeString(scratch.resolve(name), "");
    }
    run().deleteTable();
    assertEquals(List.of("part-mine.parquet"), run().names());
  }

  @Test
  void aCheckpointCountsWithItsMarkerAndBelongsToOneStage() {
    Checkpoint first = Checkpoint.next(run());
    first.folder().write("unfinished", "");
    assertFalse(first.wasCommitted());
    Checkpoint second = Checkpoint.next(run());
    second.folder().write("_checkpoint.json", "{\"rows\": 1, \"points\": [{}]}");
    assertEquals(List.of(2, 1), Checkpoint.all(run()).stream().map(Checkpoint::number).toList());
    assertTrue(second.points("sampling").isPresent() && second.points("pilot").isEmpty());
    second.setAside();
    second.delete();
    assertTrue(second.folder().exists() && !second.wasCommitted());
  }

  @Test
  void anOldOptimisationIsTranslatedUnlessItIsDamaged() throws IOException {
    String text =
        Files.readString(
            Path.of("src/test/resources/format-3/optimising/checkpoints/search-0.json"));
    run().child("checkpoints").write("search-0.json", text);
    OldCheckpoints.Saved saved = OldCheckpoints.optimisation(run(), Progress.SILENT);
    assertEquals(16, saved.tasks().size());
    saved
        .tasks()
        .forEach(
            task ->
                assertEquals(saved.points().get(0).get("iterations").size(), task.effort().time()));
    run()
        .child("checkpoints")
        .write("search-0.json", text.replace("\"samples\":200", "\"samples\":201"));
    List<String> warnings = new ArrayList<>();
    assertEquals(List.of(), OldCheckpoints.optimisation(run(), warnings::add).tasks());
    assertTrue(warnings.toString().contains("damaged"));
  }

  @Test
  void namedSeriesAndArraysSurviveTheirRows() {
    Measured measured = Measured.empty();
    measured.traces().put("energy", Trace.ofBins(4, 1.5, 0.25, 2, new double[] {1, 2}));
    measured.arrays().put("burn-in", new double[] {3, 4, 5});
    Measured back = Measured.empty();
    Rows.BinRow.of(new Method.Label(0, 4, "ctmc", 0), "energy", 0, Effort.NONE.at(4), measured)
        .forEach(row -> row.addTo(back));
    assertArrayEquals(new double[] {1, 2}, back.traces().get("energy").means());
    assertArrayEquals(new double[] {3, 4, 5}, back.arrays().get("burn-in"));
  }

  @Test
  void aRecordsComponentsAreColumnsAndAMissingNumberIsNull() {
    Rows.ChainRow row =
        new Rows.ChainRow(new Method.Label(1, 8, "ctmc", 0), 3, Double.NaN, Effort.NONE, null);
    assertEquals(
        List.of(
            "point",
            "sites",
            "sampler",
            "noise",
            "chain",
            "burn_in",
            "time",
            "moves",
            "jumps",
            "cpu_seconds",
            "kernel"),
        List.of(Table.CHAINS.schema().fieldNames()));
    assertTrue(Columns.row(row).isNullAt(5));
    assertEquals(row, Table.CHAINS.record(Columns.row(row)));
  }

  @Test
  void onlyAFailureOfTheStorageIsRetried() {
    int[] calls = {0};
    int succeeded =
        Retry.of(
            () -> {
              if (++calls[0] == 1) {
                throw new IOException("passing");
              }
              return calls[0];
            });
    assertEquals(2, succeeded);
    assertThrows(
        IllegalStateException.class,
        () ->
            Retry.of(
                () -> {
                  throw new IllegalStateException("call " + ++calls[0]);
                }));
    assertEquals(3, calls[0]);
  }
}
