package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs with an ONNX network, as separate processes. */
@Tag("system")
class NetworkJobTest {
  private static final Path SUBMIT = Path.of("submit").toAbsolutePath();
  private static final Path CLUSTER = Path.of("scripts/cluster").toAbsolutePath();
  private static final Path NETWORKS = Path.of("src/test/resources/onnx").toAbsolutePath();
  private static final String MODEL =
      "--model heisenberg --lattice square --cells 4x4 --j2 0.5 --ones 8 --seed 1 --json --burn-in 16";

  @TempDir Path scratch;

  @AfterEach
  void endProcesses() throws Exception {
    Launch.killAll();
    assertEquals(0, new Launch(scratch, Map.of(), CLUSTER, "stop cluster").finish().status());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"run --chains 2", "lanczos --lanczos-steps 1", "project --walkers 8 --chains 2"})
  void theFolderAloneGoesOnToTheSameDigits(String command) throws Exception {
    Path out = scratch.resolve("run");
    Path weights =
        Files.copy(NETWORKS.resolve("attention.data"), scratch.resolve("attention.data"));
    Path network =
        Files.copy(NETWORKS.resolve("attention.onnx"), scratch.resolve("attention.onnx"));
    Cli.run(command, MODEL, "--time 21 --state", network, "--out", out).rows();
    String cost =
        Json.parse(Files.readString(out.resolve("run.json")))
            .orElseThrow()
            .at("/job/amplitude-microseconds")
            .asText();
    Cli whole =
        Cli.run(
            command,
            MODEL,
            "--time 50 --amplitude-microseconds",
            cost,
            "--state",
            network,
            "--out",
            scratch.resolve("whole"));
    Files.delete(weights);
    Files.delete(network);
    assertEquals(whole.numbers(), Cli.run("resume --time 50 --json", out).numbers());
  }

  /** On Spark 3.5 the site has a jar of its own, which must still arrive. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClusterGivesTheSameDigits(boolean sparkThree) throws Exception {
    assumeTrue(Launch.EVERY_COMMAND || sparkThree);
    Map<String, String> environment = new HashMap<>(Map.of("SPARK_LOCAL_IP", "127.0.0.1"));
    if (sparkThree) {
      environment.put("SPARK_HOME", Path.of("target/spark-3.5").toAbsolutePath().toString());
    }
    Cli cluster = new Launch(scratch, environment, CLUSTER, "start cluster").finish();
    Files.writeString(
        scratch.resolve("site.conf"),
        "spark.ui.enabled false\nspark.jars " + scratch.resolve("site.jar"));
    new JarOutputStream(
            Files.newOutputStream(scratch.resolve("site.jar")), new java.util.jar.Manifest())
        .close();
    List<String> job =
        List.of(
            Cli.words(
                "project --walkers 16 --population-tasks 2 --chains 2 --time 16 --amplitude-microseconds 4",
                MODEL,
                "--state",
                NETWORKS.resolve("attention.onnx"),
                "--out"));
    Cli cli =
        new Launch(
                scratch,
                environment,
                SUBMIT,
                "--properties-file site.conf --master",
                cluster.out().strip(),
                "--",
                job,
                scratch.resolve("run"))
            .finish();
    assertEquals(Cli.run(job, scratch.resolve("here")).numbers(), cli.numbers());
    try (Stream<Path> files = Files.walk(scratch.resolve("cluster"))) {
      assertTrue(files.anyMatch(file -> file.endsWith("site.jar")));
    }
  }

  @Test
  void withoutTheRuntimeTheRemedyIsNamed() throws Exception {
    new Launch(
            scratch,
            Map.of("GROUNDWALK_ONNX", "off"),
            SUBMIT,
            "run",
            MODEL,
            "--state",
            NETWORKS.resolve("cnn.onnx"))
        .finish()
        .assertRefused("--packages com.microsoft.onnxruntime");
  }

  /** The manual's own commands, with a short training and short runs. */
  @Test
  void theTutorialLowersItsNetworksEnergy() throws Exception {
    Cli trained =
        new Launch(
                scratch,
                Map.of(),
                "/usr/bin/python3",
                Path.of("conf/train-network.py").toAbsolutePath(),
                20)
            .finish();
    assertEquals(0, trained.status(), trained.err());
    List<List<JsonNode>> results = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("docs/networks.md"))) {
      if (line.matches("    \\./submit (lanczos|project) .*")) {
        results.add(
            Cli.run(
                    line.substring("    ./submit ".length())
                        .replace("net.onnx", scratch + "/net.onnx"),
                    "--amplitude-microseconds 128 --extend 1 --seed 1 --json --out",
                    scratch.resolve("run" + results.size()))
                .rows());
      }
    }
    JsonNode own = results.get(0).get(0);
    for (JsonNode lowered : List.of(results.get(0).get(1), results.get(1).get(0))) {
      assertTrue(
          own.get("mean").asDouble() - lowered.get("mean").asDouble()
              > 3 * Math.hypot(own.get("error").asDouble(), lowered.get("error").asDouble()),
          own + " " + lowered);
    }
  }
}
