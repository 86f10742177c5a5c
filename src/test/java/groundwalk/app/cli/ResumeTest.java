package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.method.chain.Chain;
import groundwalk.support.Await;
import groundwalk.support.FaultyFileSystem;
import groundwalk.support.Reference;
import groundwalk.support.Sql;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
  private static final String JOB =
      "run --sites 12,70 --chains 3 --time 4000 --samples 200 --observables zz:1,X0X1 --seed 7 --json";
  private static final String SAMPLES =
      "select sites, chain, time, bits from {samples} order by all";

  @TempDir static Path shared;
  private static List<JsonNode> undisturbed;

  @TempDir Path out;

  @BeforeAll
  static void runUndisturbed() {
    undisturbed = Cli.run(JOB, "--out", shared).numbers();
    FaultyFileSystem.install(Cli.spark());
  }

  private void assertUndisturbed(Cli cli) {
    assertEquals(undisturbed, cli.numbers());
    assertEquals(Sql.query(shared, SAMPLES), Sql.query(out, SAMPLES));
  }

  private static Map<Path, String> snapshot(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.collect(
          Collectors.toMap(
              file -> file, file -> file.toFile().length() + " " + file.toFile().lastModified()));
    }
  }

  @Test
  void aFinishedRunIsPrintedAndLeftAloneAndOtherJobsAreRefused() throws IOException {
    Map<Path, String> before = snapshot(shared);
    assertEquals(undisturbed, Cli.run("resume --json --time 4e3 --sites 70,12", shared).numbers());
    assertEquals(undisturbed, Cli.run(JOB, "--out", shared).numbers());
    assertEquals("finished", Cli.run("status --json", shared).rows().get(0).get("status").asText());
    Cli.run("resume --seed 8", shared).assertRefused("different job: its seed is '7'");
    Cli.run("resume --time 10", shared).assertRefused("the new total");
    Cli.run("resume --steps 1e6", shared).assertRefused("give --time");
    Cli.run(JOB, "--chains 4 --out", shared).assertRefused("different job");
    Cli.run("resume", out).assertRefused("no run.json");
    assertEquals(before, snapshot(shared));
  }

  @Test
  @Tag("system")
  void anExtendedRunEqualsOneOfThatLengthAndNeedsOnlyItsFolder() throws IOException {
    Path hamiltonian = Files.copy(Path.of("conf/inputs/ising.txt"), out.resolve("h.txt"));
    String job =
        "run --sampler ctmc,mh-f --chains 2 --observables energy,Z0Z1 --state conf/inputs/rbm.npz --seed 2 --json --hamiltonian";
    List<JsonNode> whole =
        Cli.run(job, hamiltonian, "--time 700 --steps 9000 --out", out.resolve("whole")).numbers();
    Cli.run(job, hamiltonian, "--time 100.3 --steps 77 --out", out.resolve("part")).rows();
    Files.writeString(hamiltonian, "1 [Z5]");
    Cli.run(job, hamiltonian, "--time 700 --steps 9000 --out", out.resolve("whole"))
        .assertRefused("differs from the file");
    Path moved = Files.move(out.resolve("part"), out.resolve("moved"));
    List<Path> mine =
        List.of(
            moved.resolve("estimates/notes.txt"), moved.resolve("checkpoints/000001/notes.txt"));
    for (Path file : mine) {
      Files.writeString(file, "mine");
    }
    Cli.run("resume --time 200 --json", moved).rows();
    assertEquals(whole, Cli.run("resume --time 700 --steps 9000 --json", moved).numbers());
    assertTrue(mine.stream().allMatch(Files::exists));
    assertArrayEquals(
        new String[] {"notes.txt"}, moved.resolve("checkpoints/000001").toFile().list());
  }

  @Test
  @Tag("system")
  void aFullDiskAndThenADamagedCheckpointLoseNothing() throws IOException {
    // The first failure comes after the pilot, so the later checkpoints are all the sampling's.
    FaultyFileSystem.failing = ".*/00000[14]/.*parquet";
    FaultyFileSystem.FAILURES_LEFT.set(1000);
    assertEquals(1, Cli.run(JOB, "--out faulty://" + out).status());
    Cli failed = Cli.run("resume --checkpoint-every 0.01 faulty://" + out);
    FaultyFileSystem.FAILURES_LEFT.set(0);
    assertEquals(1, failed.status());
    // A slow machine also prints its progress.
    List<String> lines =
        failed.err().lines().filter(line -> !line.matches("(starting|sampling).*")).toList();
    assertTrue(lines.size() == 1 && lines.get(0).contains("No space left"), failed.err());
    JsonNode status = Cli.run("status --json", out).rows().get(0);
    assertEquals("dead", status.get("status").asText());
    assertTrue(status.get("progress").asDouble() > 0 && status.get("progress").asDouble() < 1);

    File part =
        out.resolve("checkpoints/000003")
            .toFile()
            .listFiles((folder, name) -> name.startsWith("part-"))[0];
    byte[] bytes = Files.readAllBytes(part.toPath());
    Arrays.fill(bytes, bytes.length / 2, bytes.length / 2 + 8, (byte) 0x55);
    Files.write(part.toPath(), bytes);
    Cli resumed = Cli.run("resume --checkpoint-every 100 --json", out);
    assertTrue(resumed.err().contains("000003 is damaged"), resumed.err());
    assertUndisturbed(resumed);
    assertTrue(part.exists());
  }

  @Test
  void aRetriedTaskChangesNothing() {
    FaultyFileSystem.failing = ".*/000001/.*parquet";
    FaultyFileSystem.FAILURES_LEFT.set(1);
    assertUndisturbed(Cli.run(JOB, "--out faulty://" + out));
    assertTrue(FaultyFileSystem.FAILURES_LEFT.get() < 0);
  }

  @Test
  @Tag("system")
  void theWallTimeStopsARunThatNoOtherMayEnter() throws Exception {
    String job =
        "run --sites 56 --time 1e9 --burn-in 10 --seed 1 --json --max-wall-time 5 --checkpoint-every 0.5 --out";
    CompletableFuture<Cli> running = CompletableFuture.supplyAsync(() -> Cli.run(job, out));
    Await.until("the run has begun", () -> Files.exists(out.resolve("run.json")));
    Cli.run(job, out).assertRefused("another run is using");
    Cli.run("resume", out).assertRefused("another run is using");
    Cli stopped = running.get();
    assertTrue(stopped.err().contains("submit resume"), stopped.err());
    Cli.assertAgrees(Reference.zz(56, 1), stopped.rows().get(0));
    assertEquals("stopped", Cli.run("status --json", out).rows().get(0).get("status").asText());
  }

  @Test
  void aCancelledTaskStops() throws Exception {
    CompletableFuture<Cli> running =
        CompletableFuture.supplyAsync(
            () -> Cli.run("run --sites 56 --time 1e9 --burn-in 0 --chains 2 --out", out));
    Supplier<Boolean> isSampling =
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().equals(Chain.class.getName()));
    Await.until("a chain runs", isSampling::get);
    Cli.spark().sparkContext().cancelAllJobs();
    assertEquals(1, running.get().status());
    // Well short of the round's 20 seconds, after which the task would end by itself.
    for (int waits = 0; isSampling.get(); waits++) {
      assertTrue(waits < 100, "the task goes on");
      Thread.sleep(100);
    }
  }

  @Test
  @Tag("system")
  void aTargetErrorIsReachedWhereverTheRunIsStopped() {
    String job =
        "run --sites 8,20 --chains 4 --observables zz:1,zz:3,energy --target-error 2e-3 --seed 3 --json";
    List<JsonNode> rows = Cli.run(job, "--out", out.resolve("whole")).numbers();
    for (JsonNode row : rows) {
      assertTrue(
          row.get("error").asDouble() <= 2e-3 && row.get("converged").asBoolean(), row.toString());
    }
    assertTrue(rows.get(1).get("error").asDouble() > 1e-3, "it should not overshoot");
    Cli.run(job, "--max-wall-time 1 --out", out.resolve("stopped")).rows();
    assertEquals(rows, Cli.run("resume --json", out.resolve("stopped")).numbers());
  }

  @Test
  void jobsPastTheStatedLimitsAreRefused() {
    Cli.run("run --sites 8,10 --chains 1e6 --out", out).assertRefused("chains in all");
    Cli.run("run --sites 4096 --samples 1e10 --out", out).assertRefused("limits are");
    Cli.run("run --sites 2..8000 --observables zz:all --out", out).assertRefused("limits are");
  }

  @Test
  @Tag("system")
  void theSearchForTheBurnInGoesOnWhereItWasStopped() {
    String job = "run --sites 2048 --chains 2 --time 20 --seed 1 --json --out";
    Path cut = out.resolve("cut");
    assertTrue(
        Cli.run(job, cut, "--max-wall-time 0.001").err().contains("in the search for the burn-in"));
    assertEquals(1, Await.newestCheckpoint(cut, "pilot"));
    Cli resumed = Cli.run("resume --json --checkpoint-every 0.2", cut);
    assertEquals(Cli.run(job, out.resolve("whole")).numbers(), resumed.numbers());
    assertEquals(0, Await.newestCheckpoint(cut, "pilot"));
  }
}
