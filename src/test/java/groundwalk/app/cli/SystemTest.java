package groundwalk.app.cli;

import static groundwalk.support.FaultyFileSystem.hangAt;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.support.Await;
import groundwalk.support.Sql;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Real processes that are really killed. CI runs these once the archive and Spark 3.5 are there.
 */
@Tag("system")
class SystemTest {
  private static final String JOB =
      "run --sites 56 --chains 4 --time 4e5 --burn-in 50 --samples 100 --observables zz:1,zz:2 --seed 5 --json";
  private static final String SHORT_JOB =
      "run --sites 12,80 --chains 3 --time 500 --samples 10 --observables zz:1,energy --seed 5 --json";
  private static final Path SUBMIT = Path.of("submit").toAbsolutePath();
  private static final Path CLUSTER = Path.of("scripts/cluster").toAbsolutePath();
  private static final String SPARK_3 = Path.of("target/spark-3.5").toAbsolutePath().toString();
  private static final Map<String, String> LOOPBACK = Map.of("SPARK_LOCAL_IP", "127.0.0.1");
  private static final Map<String, String> LOG_CLASSES =
      Map.of("SPARK_SUBMIT_OPTS", "-Xlog:class+load:file=classes.log");
  private static final Path JVM_OPTIONS = Path.of("conf/jvm.options").toAbsolutePath();
  private static final Path JAR = Path.of("target/groundwalk.jar").toAbsolutePath();

  private static List<JsonNode> expected;
  private static List<JsonNode> expectedShort;

  @TempDir Path scratch;

  @BeforeAll
  static void runUndisturbed(@TempDir Path folder) {
    expected = Cli.run(JOB, "--out", folder.resolve("long")).numbers();
    expectedShort = Cli.run(SHORT_JOB, "--out", folder.resolve("short")).numbers();
  }

  @AfterEach
  void endProcesses() throws Exception {
    Launch.killAll();
    assertEquals(0, new Launch(scratch, Map.of(), CLUSTER, "stop cluster").finish().status());
  }

  private String startCluster(Map<String, String> environment) throws Exception {
    Cli started = new Launch(scratch, environment, CLUSTER, "start cluster").finish();
    assertEquals(0, started.status(), started.err());
    return "--master " + started.out().strip() + " --conf spark.ui.enabled=false";
  }

  private ProcessHandle worker(int number) throws IOException {
    return ProcessHandle.of(
            Long.parseLong(
                Files.readString(scratch.resolve("cluster/worker-" + number + ".pid")).strip()))
        .orElseThrow();
  }

  private static List<String> plainSparkThree(Path options) {
    return List.of(
        "java", "@" + options, "-cp", SPARK_3 + "/jars/*", "org.apache.spark.deploy.SparkSubmit");
  }

  @Test
  void theDriverIsKilledAgainAndAgain() throws Exception {
    Path out = scratch.resolve("run");
    String command = JOB + " --checkpoint-every 1 --out";
    // Mid-task, half-way through a commit, between a commit and the clean-up, and among the tables.
    for (String moment :
        List.of(
            "create.*000002.*parquet",
            "renamed.*/000003/part-.*",
            "renamed.*_checkpoint.json",
            "renamed.*/chains/part-.*")) {
      Path signal = scratch.resolve("signal-" + moment.hashCode());
      Launch driver =
          new Launch(
              scratch, Map.of(), SUBMIT, hangAt(moment, signal), "--", command, "faulty://" + out);
      Await.until(moment, () -> Files.exists(signal) || !driver.process.isAlive());
      driver.process.destroyForcibly();
      assertEquals(137, driver.finish().status(), driver.finish().err());
      command = "resume";
    }
    assertEquals(expected, Cli.run("resume --json", out).numbers());
    assertEquals(100, Sql.number(out, "select count(*) from {samples}"));
  }

  /**
   * Of 16 tasks each has 0.7 MB of sums, or 0.4 MB of rows, and Spark is told to refuse more than 4
   * MB at once.
   */
  @ParameterizedTest
  @ValueSource(strings = {"1 --batch 512", "10 --batch 400"})
  void whatSparkWouldNotReturnAtOnceGivesTheSameState(String size) throws Exception {
    String job =
        "optimise --model heisenberg --lattice square --cells 5x4 --boundary open --ansatz rbm --iterations 2 --time 10 --chains 2 --seed 1 --json --hidden-density "
            + size;
    Cli cli =
        new Launch(
                scratch,
                Map.of(),
                SUBMIT,
                "--master local[16] --conf spark.driver.maxResultSize=4m --",
                job,
                "--out",
                scratch.resolve("run"))
            .finish();
    assertEquals(Cli.run(job, "--out", scratch.resolve("whole")).numbers(), cli.numbers());
    assertTrue(cli.err().contains("keeps only 2 of 16 cores busy"), cli.err());
  }

  @Test
  void aKilledProjectionResumesToTheSameDigits() throws Exception {
    String job =
        "project --model heisenberg --lattice square --cells 4x4 --j2 0.5 --iterations 12 --batch 200 --walkers 64 --chains 2 --time 1500 --seed 1 --json";
    Path out = scratch.resolve("run");
    Launch driver = new Launch(scratch, Map.of(), SUBMIT, job, "--checkpoint-every 0.3 --out", out);
    Await.checkpoint(out, 1);
    driver.process.destroyForcibly();
    assertEquals(137, driver.finish().status());
    assertTrue(Cli.run("status --json", out).rows().get(0).get("progress").asDouble() < 1);
    assertEquals(
        Cli.run(job, "--out", scratch.resolve("whole")).numbers(),
        Cli.run("resume --checkpoint-every 60 --json", out).numbers());
  }

  @Test
  void aLaptopRunListensOnLoopbackAndStopsCleanlyOnASignal() throws Exception {
    Path out = scratch.resolve("run");
    Launch driver =
        new Launch(
            scratch,
            Map.of(),
            SUBMIT,
            "--master local[1] --",
            JOB,
            "--checkpoint-every 0.5 --out",
            out);
    Await.checkpoint(out, 0);
    List<String> listening =
        new Launch(scratch, Map.of(), "ss -Hltunp")
            .finish()
            .out()
            .lines()
            .filter(line -> line.contains("pid=" + driver.process.pid() + ","))
            .toList();
    assertFalse(listening.isEmpty());
    assertTrue(
        listening.stream().allMatch(line -> line.contains("127.0.0.1")), listening.toString());
    // Twice, as timeout(1) does.
    driver.process.toHandle().destroy();
    driver.process.destroy();
    Cli stopped = driver.finish();
    assertEquals(130, stopped.status(), stopped.err());
    assertEquals("stopped", Cli.run("status --json", out).rows().get(0).get("status").asText());
    assertEquals(expected, Cli.run("resume --checkpoint-every 60 --json", out).numbers());
  }

  @Test
  void anExecutorIsKilledAndAWorkerIsLost() throws Exception {
    String master = startCluster(Map.of());
    Path out = scratch.resolve("run");
    Launch driver =
        new Launch(
            scratch,
            LOOPBACK,
            SUBMIT,
            master,
            "--properties-file",
            Path.of("conf/cluster.conf").toAbsolutePath(),
            "--executor-cores 1 --",
            JOB,
            "--checkpoint-every 0.5 --out",
            out);
    int seen = Await.checkpoint(out, 1);
    assertTrue(worker(1).children().findFirst().orElseThrow().destroyForcibly());
    Await.checkpoint(out, seen);
    List<ProcessHandle> lost = Stream.concat(Stream.of(worker(2)), worker(2).children()).toList();
    assertTrue(driver.process.isAlive());
    lost.forEach(ProcessHandle::destroyForcibly);
    assertEquals(expected, driver.finish().numbers());
    assertEquals(
        List.of(List.of("vector")), Sql.query(out, "select distinct kernel from {chains}"));
  }

  /**
   * An executor dies in each named stage. The cores are counted on the cluster, and on Spark 3.5
   * the serializer is Kryo.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "optimise --ansatz rbm --boundary open --hidden-density 5 --batch 1400 --iterations 40 --time 50 | optimisation | false",
        "project --iterations 5 --batch 200 --walkers 96 --population-tasks 3 --chains 2 --burn-in 8 --time 400 --observables energy,zz:1x1 | sampling | false",
        "lanczos --iterations 5 --batch 200 --time 8000 | sampling | false",
        "optimise --ansatz rbm --boundary open --hidden-density 5 --batch 1400 --iterations 3 --time 50 | | true",
        "project --iterations 5 --batch 200 --walkers 96 --population-tasks 3 --chains 2 --burn-in 8 --time 20 | | true",
        "lanczos --iterations 5 --batch 200 --time 256 | | true"
      })
  void everyCommandGivesItsDigitsOnACluster(String command, String stage, boolean sparkThree)
      throws Exception {
    assumeTrue(Launch.EVERY_COMMAND || command.startsWith("project"));
    String job =
        command
            + " --model heisenberg --lattice square --cells 4x4 --j2 0.5 --seed 1 --json --checkpoint-every 1";
    String master = startCluster(sparkThree ? Map.of("SPARK_HOME", SPARK_3) : Map.of());
    Path out = scratch.resolve("run");
    Launch driver =
        sparkThree
            ? new Launch(
                scratch,
                LOOPBACK,
                plainSparkThree(JVM_OPTIONS),
                master,
                "--conf spark.serializer=org.apache.spark.serializer.KryoSerializer --total-executor-cores 2",
                JAR,
                job,
                "--cores all --out",
                out)
            : new Launch(scratch, LOOPBACK, SUBMIT, master, "--", job, "--cores all --out", out);
    if (stage != null) {
      Await.until("a checkpoint", () -> Await.newestCheckpoint(out, stage) > 0);

      assertTrue(worker(1).children().findFirst().orElseThrow().destroyForcibly());
      assertFalse(Files.exists(out.resolve("estimates")));
    }
    Cli cli = driver.finish();
    assertEquals(
        Cli.run(job, "--checkpoint-every 60 --cores 2 --out", scratch.resolve("here")).numbers(),
        cli.numbers());
  }

  @Test
  void speculationOvertakesAHungTaskAndScatteredOutputIsCaught() throws Exception {
    String master = startCluster(Map.of());
    Path signal = scratch.resolve("signal");

    String speculation =
        "--conf spark.speculation=true --conf spark.speculation.quantile=0.4 --conf spark.speculation.efficiency.enabled=false --conf spark.scheduler.minRegisteredResourcesRatio=1 --total-executor-cores 2";
    Launch driver =
        new Launch(
            scratch,
            LOOPBACK,
            SUBMIT,
            master,
            speculation,
            hangAt("create.*000001.*parquet", signal),
            "--",
            SHORT_JOB,
            "--verbose --out faulty://" + scratch.resolve("run"));
    Cli cli = driver.finish();
    assertEquals(expectedShort, cli.numbers());
    assertTrue(Files.exists(signal) && cli.err().contains("as the attempt 1 succeeded"));

    // This path means another folder to every process, as a worker's own disk would.
    new Launch(
            scratch,
            LOOPBACK,
            SUBMIT,
            master,
            "-- optimise --model heisenberg --lattice square --cells 4 --json --out /proc/self/cwd/scattered")
        .finish()
        .assertRefused("scattered over the workers' local disks");
    assertFalse(Files.exists(scratch.resolve("scattered/checkpoints")));
  }

  @Test
  void sparkThreeRunsTheSameJarInsideItsClusterWithoutTheLauncher() throws Exception {
    String master = startCluster(Map.of("SPARK_HOME", SPARK_3));
    Path out = scratch.resolve("run");
    Cli submitted =
        new Launch(
                scratch,
                LOOPBACK,
                plainSparkThree(JVM_OPTIONS),
                master,
                "--deploy-mode cluster --conf spark.standalone.submit.waitAppCompletion=true",
                "--conf spark.serializer=org.apache.spark.serializer.KryoSerializer",
                JAR,
                SHORT_JOB,
                "--out",
                out)
            .finish();
    assertEquals(0, submitted.status(), submitted.err());
    assertEquals(expectedShort, Cli.run("resume --json", out).numbers());
    assertTrue(
        Files.readString(out.resolve("run.json")).contains("\"spark\" : \"3.5")
            && Files.exists(out.resolve("report.html")));
    assertEquals(
        List.of(List.of("vector")), Sql.query(out, "select distinct kernel from {chains}"));
  }

  @Test
  void aJvmWithoutTheVectorApiSaysSoAndGivesTheSameNumbers() throws Exception {
    Path options =
        Files.write(
            scratch.resolve("options"),
            Files.readAllLines(JVM_OPTIONS).stream()
                .filter(line -> !line.contains("incubator"))
                .toList());
    Cli cli =
        new Launch(scratch, LOOPBACK, plainSparkThree(options), JAR, SHORT_JOB, "--out run")
            .finish();
    assertEquals(expectedShort, cli.numbers());
    assertTrue(cli.err().contains("needs --add-modules"), cli.err());
  }

  /** On the newest JDK that the machine has. */
  @Test
  void theArchiveRunsAnywhereWithOnlyJava() throws Exception {
    Path folder = Files.createDirectory(scratch.resolve("a folder"));
    File archive = new File("target").listFiles((parent, name) -> name.endsWith(".tar.gz"))[0];
    assertEquals(
        0,
        new Launch(
                scratch,
                Map.of(),
                "tar xzf",
                archive.getAbsoluteFile(),
                "--strip-components=1 -C",
                folder)
            .finish()
            .status());
    for (String notice : List.of("NOTICE.txt", "THIRD-PARTY.txt", "LGPL-2.1.txt")) {
      assertTrue(
          Files.readString(folder.resolve("licences").resolve(notice))
              .matches("(?s).*(JFreeChart|LESSER).*"),
          notice);
    }
    File[] newer = new File("/usr/lib/jvm").listFiles((parent, name) -> name.contains("25"));
    String jdk =
        newer == null || newer.length == 0 ? System.getProperty("java.home") : newer[0].toString();
    Cli cli =
        new Launch(
                scratch,
                Map.of("JAVA_HOME", jdk, "GROUNDWALK_ARCHIVE", "off"),
                folder.resolve("submit"),
                SHORT_JOB,
                "--out",
                Path.of("my results"))
            .finish();
    assertEquals(expectedShort, cli.numbers());
    assertTrue(cli.err().contains("kernel: vector") && !cli.err().contains("WARN"), cli.err());
    new Launch(
            scratch,
            Map.of("GROUNDWALK_ARCHIVE", "off"),
            folder.resolve("submit"),
            "run",
            folder.resolve("conf/vector.toml"),
            "--time -1")
        .finish()
        .assertRefused("time is '-1'");
  }

  @Test
  void sparksClassesComeFromTheClassDataArchive() throws Exception {
    // The JVM archives no jar whose path needs escaping in a URL.
    assumeTrue(SUBMIT.toUri().getRawPath().equals(SUBMIT.toString()));
    awaitArchive("--driver-memory 2g", "+UseCompressedOops");
    assertEquals(
        expectedShort,
        new Launch(scratch, LOG_CLASSES, SUBMIT, "--driver-memory 2g --", SHORT_JOB, "--out run")
            .finish()
            .numbers());
    assertArchived("org.apache.spark.SparkContext");

    awaitArchive("--driver-memory 40g", "-UseCompressedOops");
    assertEquals(
        "",
        new Launch(scratch, LOG_CLASSES, SUBMIT, "--driver-memory 40g -- --version")
            .finish()
            .err());
    assertArchived("org.apache.spark.SparkConf");

    for (String spoiler :
        List.of("--driver-java-options -XX:ObjectAlignmentInBytes=16", "--driver-class-path .")) {
      Cli cli =
          new Launch(scratch, Map.of(), SUBMIT, "--driver-memory 2g", spoiler, "-- --version")
              .finish();
      assertEquals(0, cli.status(), cli.err());
      assertTrue(cli.err().contains("rule out the class-data archive"), cli.err());
    }
  }

  private void awaitArchive(String options, String layout) throws Exception {
    new Launch(scratch, Map.of(), SUBMIT, options, "-- --version").finish();
    Await.until(
        "the class-data archive is made",
        () ->
            Stream.of(new File("target").listFiles())
                .anyMatch(file -> file.getName().endsWith(layout + ".jsa") && file.length() > 0));
  }

  private void assertArchived(String name) throws IOException {
    assertTrue(
        Files.readString(scratch.resolve("classes.log"))
            .contains(name + " source: shared objects file"));
  }

  @Test
  void outputGoesToHdfs() throws Exception {
    Configuration conf = new Configuration();
    conf.set("dfs.datanode.hostname", "127.0.0.1");
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(conf, scratch.resolve("hdfs").toFile()).build()) {
      String out = hdfs.getURI() + "/runs/one";
      Cli.run(SHORT_JOB, "--time 100 --out", out).rows();
      assertEquals(expectedShort, Cli.run("resume --time 500 --json", out).numbers());
      assertTrue(
          hdfs.getFileSystem().exists(new org.apache.hadoop.fs.Path("/runs/one/report.html")));
    }
  }
}
