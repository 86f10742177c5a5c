package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.Groundwalk;
import groundwalk.app.command.Calculations;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.Source;
import groundwalk.io.JobFile;
import groundwalk.io.StateFile;
import groundwalk.job.keys.Keys;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.physics.observable.Estimator;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import groundwalk.support.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelsTest {
  @TempDir Path scratch;

  private static String files(String hamiltonian, String state) {
    return "--hamiltonian "
        + Reference.file("models/" + hamiltonian)
        + " --state "
        + (state.equals("exact") ? state : Reference.file("models/" + state));
  }

  @ParameterizedTest
  @ValueSource(strings = {"frustrated", "chiral", "rbm", "jastrow", "inhomogeneous", "laughlin"})
  @Tag("system")
  void everyReferenceCaseMatches(String name) {
    JsonNode expected = Reference.json("models/expected.json").get(name);
    String model =
        expected.has("angles")
            ? "--model inhomogeneous-haldane-shastry --angles " + expected.get("angles")
            : expected.has("positions")
                ? "--model laughlin --positions " + expected.get("positions")
                : files(expected.get("hamiltonian").asText(), expected.get("state").asText());
    Path out = scratch.resolve("run");
    Cli cli =
        Cli.run(
            "run",
            model,
            "--observables energy,Z0,Z0Z1,Z1Z4,X0X1,X0Y2 --time 2e3 --seed 1 --json --out",
            out);
    for (JsonNode row : cli.rows()) {
      Cli.assertAgrees(expected.get(row.get("observable").asText()).asDouble(), row);
    }
    double variance = expected.get("energy_variance").asDouble();
    assertEquals(variance, cli.rows().get(0).get("variance").asDouble(), 0.05 * variance);
    assertEquals(variance > 0, cli.err().contains("not an eigenstate"), cli.err());
    assertEquals(variance > 0, cli.err().contains("warning"), cli.err());
    // Student's t with 15 degrees of freedom needs 6.5 errors for a false-alarm rate of 1e-5.
    assertEquals(
        expected.get("jump_rate").asDouble(),
        Sql.number(out, "select avg(moves / time) from {chains}"),
        6.5 * Sql.number(out, "select stddev(moves / time) / 4 from {chains}"));

    JsonNode gaps = Cli.run("gaps", model, "--json --out", scratch.resolve("gaps")).rows().get(0);
    Map.of(
            "energy",
            "ground_energy",
            "gap",
            "gap",
            "fixed_node_gap",
            "chain_gap",
            "jump_rate",
            "jump_rate")
        .forEach(
            (column, key) ->
                assertEquals(expected.get(key).asDouble(), gaps.get(column).asDouble(), 1e-6, key));
  }

  @Test
  void theOtherBitOrderAndTheExactStateGiveTheSameChain() {
    double expected =
        Reference.json("models/expected.json").get("frustrated").get("chain_gap").asDouble();
    for (String state : List.of("frustrated-big-endian.npy --bit-order big", "exact")) {
      JsonNode row =
          Cli.run(
                  "gaps",
                  files("frustrated.txt", state),
                  "--json --out",
                  scratch.resolve("" + state.length()))
              .rows()
              .get(0);
      assertEquals(expected, row.get("fixed_node_gap").asDouble(), 1e-6);
    }
  }

  @Test
  void drawsFollowAVectorsDistribution() {
    Source source = Local.file(Reference.file("models/chiral.npy").toString());
    ComplexArray psi = StateFile.read(source).get(StateFile.VECTOR).values();
    Map<String, Double> weights =
        IntStream.range(0, 256)
            .boxed()
            .collect(Collectors.toMap(index -> Bits.format(Bits.ofIndex(index, 8)), psi::norm));
    assertEquals(
        0,
        Cli.run("draw", files("chiral.json", "chiral.npy"), "--draws 10000 --seed 1 --out", scratch)
            .status());
    Checks.assertFollows(
        weights, Sql.counts(scratch, "select bits, count(*) from {draws} group by bits"));
  }

  @Test
  @Tag("system")
  void aProductStateGivesItsValueAndDoesNotHang() throws IOException {
    Path hamiltonian = Files.writeString(scratch.resolve("h.txt"), "[Z0] + -2 [Z1]");
    List<JsonNode> rows =
        Cli.run(
                "run --sampler ctmc,mh-h,mh-f --time 1e9 --steps 1e9 --observables Z0,energy --json --hamiltonian",
                hamiltonian,
                "--out",
                scratch.resolve("out"))
            .rows();
    assertEquals(
        List.of(-1.0, -3.0, -1.0, -3.0, -1.0, -3.0),
        rows.stream().map(row -> row.get("mean").asDouble()).toList());
    JsonNode drawn =
        Cli.run(
                "run --sampler exact --target-error 0.01 --observables Z0 --json --hamiltonian",
                hamiltonian,
                "--out",
                scratch.resolve("exact"))
            .rows()
            .get(0);
    assertTrue(drawn.get("warning").isNull(), drawn.toString());
  }

  @Test
  void filesThatDoNotBelongTogetherAreRefused() throws IOException {
    Path out = scratch.resolve("out");
    Cli.run("run", files("frustrated.txt", "frustrated-big-endian.npy"), "--out", out)
        .assertRefused("--bit-order big");
    Cli.run("run", files("frustrated.txt", "chiral.npy"), "--out", out).assertRefused("8 qubits");
    Cli.run("run", files("frustrated.txt", "frustrated.npy"), "--start 1111110000 --out", out)
        .assertRefused("amplitude there is zero");
    Cli.run("run", files("frustrated.txt", "missing.npy"), "--out", out)
        .assertRefused("no such file");
    Cli.run("run --sites 8 --state exact --out", out).assertRefused("give --hamiltonian");
    Cli.run("run --model laughlin --positions 0,0,0,0 --out", out).assertRefused("coincide");
    Cli.run("draw --model laughlin --rectangle 6x4 --out", out)
        .assertRefused("--start-probability, and one on the gap with --gap");
    Path ising =
        Files.writeString(
            scratch.resolve("h.txt"),
            IntStream.range(0, 8)
                .mapToObj(k -> "-[X" + k + " X" + (k + 1) + "]")
                .collect(Collectors.joining("+")));
    Cli.run("run --hamiltonian", ising, "--out", out).assertRefused("degenerate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"inhomogeneous", "laughlin", "exact-state", "vector", "rbm"})
  void theExamplesAreJobs(String name) {
    ParameterPoint point =
        Local.point(
            JobFile.read(Local.file("conf/" + name + ".toml"), Calculations.ALL.keys())
                .with(Keys.SEED, 1),
            Local::file);
    List<Chain> chains = Local.run(point.ensemble(), point.ensemble().time() / 10);
    for (Estimator observable : point.estimators()) {
      assertFalse(Local.estimate(chains, observable).isTooShort(), observable.name());
    }
  }

  /** |psi|^2 is an Ising ring at the coupling 0.4, whose correlator is known. */
  @Test
  void theJavaExampleBuildsAndRunsFromAUsersSparkProgram() throws IOException {
    Path source = Path.of("conf/inputs/PairState.java");
    assertTrue(Files.readAllLines(source).size() < 60);
    Path jar = scratch.resolve("state.jar");
    assertEquals(
        0,
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                Cli.words("-cp target/classes -d", scratch.resolve("classes"), source)));
    assertEquals(
        0,
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                Cli.words("cf", jar, "-C", scratch.resolve("classes"), ".")));
    Map<String, String> job =
        Map.of(
            "hamiltonian",
            "conf/inputs/ising.txt",
            "state",
            jar.toString(),
            "state-class",
            "PairState",
            "time",
            "1e3",
            "seed",
            "1",
            "out",
            scratch.resolve("out").toString());
    Row row = Groundwalk.run(Cli.spark(), job).estimates().first();
    double t = Math.tanh(0.4);
    Checks.assertAgrees(
        (t + Math.pow(t, 5)) / (1 + Math.pow(t, 6)), row.getAs("mean"), row.getAs("error"), "zz:1");
    assertEquals(16, Groundwalk.open(Cli.spark(), job.get("out")).chains().count());
    Cli.run(
            "run conf/java-state.toml --state-class Missing --state",
            jar,
            "--out",
            scratch.resolve("other"))
        .assertRefused("was not found");
  }
}
