package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.RunLock;
import groundwalk.support.FaultyFileSystem;
import groundwalk.support.Sql;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A finished run's numbers outlive whatever befalls its checkpoints and its storage. */
class StorageTest {
  private static final String JOB =
      "run --sites 8 --chains 3 --time 100 --burn-in 5 --samples 30 --seed 4 --json --out";
  private static final String ENDLESS = "resume --time 1e9 --json --max-wall-time";

  @TempDir static Path finished;
  private static List<JsonNode> rows;

  @TempDir Path out;

  @BeforeAll
  static void finishARun() {
    rows = Cli.run(JOB, finished).rows();
    FaultyFileSystem.install(Cli.spark());
  }

  @BeforeEach
  void copyIt() throws IOException {
    FileUtils.copyDirectory(finished.toFile(), out.toFile());
  }

  @AfterEach
  void mendTheStorage() {
    FaultyFileSystem.FAILURES_LEFT.set(0);
  }

  private Cli extendWhileFailing(String calls, int times) {
    FaultyFileSystem.failing = calls;
    FaultyFileSystem.FAILURES_LEFT.set(times);
    return Cli.run("resume --time 200 --json faulty://" + out);
  }

  private void removeCheckpoints() throws IOException {
    FileUtils.deleteDirectory(out.resolve("checkpoints").toFile());
  }

  private void assertTablesStand() {
    for (String table : List.of("estimates", "chains", "bins", "autocorrelation", "samples")) {
      String sql = "select cast(t as varchar) from {" + table + "} t order by all";
      assertEquals(Sql.query(finished, sql), Sql.query(out, sql));
      assertTrue(Files.exists(out.resolve(table).resolve("_SUCCESS")));
    }
  }

  private void assertAllStands() throws IOException {
    assertTablesStand();
    assertEquals(
        Files.readString(finished.resolve("run.json")), Files.readString(out.resolve("run.json")));
  }

  private void assertExtended(Cli cli) {
    assertEquals(600, cli.rows().get(0).get("time").asDouble(), 1e-9);
    assertEquals(600, Sql.number(out, "select sum(time) from {chains}"), 1e-9);
    assertEquals(30, Sql.number(out, "select count(*) from {samples}"));
    assertFalse(Files.exists(out.resolve("_next")));
  }

  @Test
  @Tag("system")
  void withoutCheckpointsTheTablesStayUntilTheChainsHaveCaughtUp() throws IOException {
    removeCheckpoints();
    Cli stopped = Cli.run(ENDLESS, 0.001, out);
    assertEquals(rows, stopped.rows());
    assertTrue(stopped.err().contains("earlier estimates"), stopped.err());
    assertAllStands();
    Cli.run("resume --time 200 --json", out).assertRefused("belong to a longer extension");
    removeCheckpoints();
    assertExtended(Cli.run("resume --time 200 --json", out));
  }

  @Test
  void aCrashWhileTheTablesAreMovedInIsMendedWithoutCheckpoints() throws IOException {
    assertEquals(1, extendWhileFailing("rename .*(?<!_next)/bins/part-.*", 1).status());
    assertFalse(Files.exists(out.resolve("estimates/_SUCCESS")));
    removeCheckpoints();
    assertExtended(Cli.run("resume --json", out));
  }

  @Test
  @Tag("system")
  void aReadErrorIsRetriedAndSetsNothingAside() throws IOException {
    Cli failed = extendWhileFailing("open .*/000001/_checkpoint.json", 1000);
    assertEquals(1, failed.status());
    assertTrue(failed.err().contains("cannot read the checkpoint"), failed.err());
    assertAllStands();
    // More failures than Spark itself allows a task.
    Cli passed = extendWhileFailing("open .*/000001/part-.*", 4);
    assertFalse(passed.err().contains("warning: the checkpoint"), passed.err());
    assertTrue(FaultyFileSystem.FAILURES_LEFT.get() < 0);
    assertTrue(Files.exists(out.resolve("checkpoints/000001/_checkpoint.json")));
    assertExtended(passed);
  }

  @Test
  void anotherHostsLockIsAwaitedUntilItLapsesOrBeats() throws IOException {
    Location folder = Location.at(out.toString(), new Configuration());
    File lock = Files.writeString(out.resolve("lock-000001"), "{\"host\": \"other\"}").toFile();
    List<String> warnings = new ArrayList<>();
    assertTrue(lock.setLastModified(System.currentTimeMillis() - 30_000));
    Timer heart = new Timer();
    RunLock.awaitLapse(
        folder, warning -> heart.schedule(touch(lock, System.currentTimeMillis()), 100));
    assertThrows(BadInputException.class, () -> RunLock.requireFree(folder));
    RunLock.awaitLapse(
        folder,
        warning -> {
          warnings.add(warning);
          heart.schedule(touch(lock, 1000), 100);
        });
    heart.cancel();
    assertEquals(1, warnings.size());
    assertFalse(RunLock.isHeld(folder));
  }

  private static TimerTask touch(File file, long time) {
    return new TimerTask() {
      @Override
      public void run() {
        assertTrue(file.setLastModified(time));
      }
    };
  }

  @Test
  @Tag("system")
  void aFullDiskAmongTheNewTablesLeavesTheOldOnes() throws IOException {
    Cli failed = extendWhileFailing(".*/bins/.*parquet", 1000);
    assertTrue(failed.err().contains("No space left"), failed.err());
    assertTablesStand();
    removeCheckpoints();
    assertEquals(rows.get(0).get("mean"), Cli.run("status --json", out).rows().get(0).get("mean"));
    assertExtended(Cli.run("resume --json", out));
  }

  @Test
  @Tag("system")
  void anOlderCheckpointDoesNotShortenTheTables() throws IOException {
    List<JsonNode> longer = Cli.run("resume --time 200 --json", out).rows();
    String manifest = Files.readString(out.resolve("run.json"));
    File[] parts = out.resolve("checkpoints/000002").toFile().listFiles();
    for (File part : parts) {
      // Without Hadoop's own checksums, as on an object store, it is Parquet that objects.
      if (part.getName().endsWith(".crc")) {
        Files.delete(part.toPath());
      } else if (part.getName().startsWith("part-")) {
        Files.writeString(part.toPath(), "no longer a Parquet file");
      }
    }
    Cli stopped = Cli.run(ENDLESS, 0.001, out);
    assertTrue(stopped.err().contains("000002 is damaged"), stopped.err());
    assertEquals(longer, stopped.rows());
    assertEquals(manifest, Files.readString(out.resolve("run.json")));
    assertExtended(stopped);
  }

  @Test
  @Tag("system")
  void aLastingReadErrorInATaskIsNoDamageEither() throws IOException {
    assertEquals(1, extendWhileFailing("open .*/000001/part-.*", 1000).status());
    assertTrue(Files.exists(out.resolve("checkpoints/000001/_checkpoint.json")));
    assertAllStands();
  }
}
