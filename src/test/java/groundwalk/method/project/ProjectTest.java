package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import groundwalk.Groundwalk;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.job.Equilibration;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.job.keys.Settings;
import groundwalk.method.ansatz.StoredState;
import groundwalk.statistics.Trace;
import groundwalk.support.Browser;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import groundwalk.support.Sql;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectTest {
  private static final String SQUARE = "model=heisenberg lattice=square cells=4x4 ";

  @TempDir Path scratch;

  /** The reference's guide, as a stored Jastrow state. */
  private Path guide(boolean signed) throws IOException {
    double[] couplings = new double[256];
    Local.lattice("square", "4x4", "periodic")
        .bonds()
        .forEach(
            bond ->
                couplings[16 * bond.from() + bond.to()] =
                    couplings[16 * bond.to() + bond.from()] = -0.15);
    double[] signs =
        IntStream.range(0, 16).mapToDouble(site -> signed ? (site + site / 4) % 2 : 0).toArray();
    return Files.write(
        scratch.resolve("guide.npz"),
        new StoredState(
                Map.of(
                    "jastrow",
                    Numpy.tensor(couplings, 16, 16),
                    "signs",
                    Numpy.tensor(signs, 16),
                    "field",
                    Numpy.tensor(new double[16], 16)))
            .bytes());
  }

  private static List<Result> project(String job) {
    return Local.projected(Local.settings(job), Local::file);
  }

  /** The first guide has no signs, which must not matter where H has no sign problem. */
  @ParameterizedTest
  @CsvSource({"0, exact", "1, upper bound", "2, upper bound"})
  @Tag("system")
  void theCommandMatchesTheDiagonalisedF(int index, String kind) throws IOException {
    JsonNode reference =
        new ObjectMapper()
            .readTree(new File("src/test/resources/reference/lattices.json"))
            .get("projector")
            .get(index);
    Path out = scratch.resolve("out");
    List<JsonNode> rows =
        Cli.run(
                "project --model heisenberg --cells 4x4 --walkers 256 --time 400 --seed 1 --json --observables energy,structure-factor:2x2 --lattice",
                reference.get("lattice").asText(),
                "--j2",
                reference.get("j2"),
                "--state",
                guide(index > 0),
                "--out",
                out)
            .rows();
    assertEquals(
        List.of(kind, index == 0 ? "forward walking" : "fixed node"),
        rows.stream().map(row -> row.get("kind").asText()).toList());
    for (JsonNode row : rows) {
      JsonNode answers = reference.get(row.equals(rows.get(0)) ? "energy" : "structure_factor_2x2");
      assertTrue(row.get("error").asDouble() < 0.03, row.toString());
      // With a sign problem the ground state need not have the guide's momentum.
      assertTrue(
          row.get("warning")
              .asText()
              .matches(
                  index == 0
                      ? "null"
                      : "The state's symmetry holds it at the momentum 0x0[^.]*\\.[^.]*\\."),
          row.toString());
      Map.of("fixed_node", "", "guide", "guide_", "mixed", "mixed_")
          .forEach(
              (name, prefix) ->
                  Checks.assertAgrees(
                      (answers.has(name) ? answers.get(name) : answers.get("fixed_node"))
                          .asDouble(),
                      row.get(prefix + "mean").asDouble(),
                      row.get(prefix + "error").asDouble(),
                      name + row));
    }
    assertEquals(3, Sql.number(out, "select count(distinct series) from {projection}"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sites=8",
        "model=heisenberg lattice=triangular cells=3x4 boundary=open j2=0.1 state=exact",
        "hamiltonian=conf/inputs/twisted.json state=exact",
        "model=laughlin sites=6"
      })
  void anExactGuideGivesZeroVariance(String model) {
    Result energy = project(model + " walkers=8 time=10").get(0);
    assertEquals(
        List.of(0.0, 0.0, "exact", List.of()),
        List.of(
            energy.error(),
            energy.plain().variance(),
            energy.projected().kind(),
            energy.warnings()));
    assertEquals(Local.point(model).model().known().energy().orElseThrow(), energy.mean(), 1e-7);
  }

  @Test
  @Tag("calibration")
  void theWindowUndoesTheBiasOfASmallPopulation() throws IOException {
    Result energy = project(SQUARE + "walkers=6 chains=16 time=4000 state=" + guide(true)).get(0);
    assertTrue(
        energy.stages().stream()
            .anyMatch(
                stage ->
                    stage.series().equals("window")
                        && stage.time() == 0
                        && stage.mean() > -11.228483 + 8 * stage.error()));
    Checks.assertAgrees(-11.228483, energy.mean(), energy.error(), energy.projected().toString());
  }

  @Test
  void aTargetErrorStopsAtTheBias() throws IOException {
    Result energy =
        project(SQUARE + "j2=0.5 walkers=2 target-error=1e-4 state=" + guide(true)).get(0);
    assertTrue(energy.error() >= energy.projected().bias() && energy.projected().bias() > 1e-4);
    assertTrue(
        energy.warning().orElseThrow().matches(".*--walkers \\d+ or more.*given up.*"),
        energy.warning().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"0, only an upper bound", "1e-6, too poor to project"})
  void aGuideThatVanishesWhereItShouldNotIsTold(double amplitude, String expected)
      throws IOException {
    double[] guide = DoubleStream.generate(() -> 1).limit(16).toArray();
    guide[5] = amplitude;
    Path file = Files.write(scratch.resolve("guide.npy"), Numpy.complex(guide, new double[16]));
    Result energy =
        project("model=ising lattice=chain cells=4 field=3 walkers=64 time=100 state=" + file)
            .get(0);
    assertTrue(energy.warning().orElseThrow().contains(expected), energy.warning().orElseThrow());
    assertEquals("upper bound", energy.projected().kind());
  }

  /** The Ising ring in a small field along Z, with a guide that points against it. */
  @ParameterizedTest
  @CsvSource({"8, 0.02", "16, 0.3"})
  void aGuideInTheWrongValleyIsNotCalledExact(int sites, double bias) throws IOException {
    Path terms =
        Files.writeString(
            scratch.resolve("h.txt"),
            IntStream.range(0, sites)
                .mapToObj(
                    k ->
                        "-1 [Z%d Z%d] +\n-0.6 [X%1$d] +\n%s [Z%1$d]"
                            .formatted(k, (k + 1) % sites, -bias))
                .collect(Collectors.joining(" +\n")));
    Path guide =
        Files.write(
            scratch.resolve("guide.npz"),
            new StoredState(
                    Map.of(
                        "jastrow",
                        Numpy.tensor(new double[sites * sites], sites, sites),
                        "signs",
                        Numpy.tensor(new double[sites], sites),
                        "field",
                        Numpy.tensor(
                            DoubleStream.generate(() -> -0.94).limit(sites).toArray(), sites)))
                .bytes());
    List<Result> results =
        project(
            "observables=energy,Z0 walkers=32 time=100 hamiltonian=" + terms + " state=" + guide);
    assertEquals(
        List.of("upper bound", "fixed node"),
        results.stream().map(result -> result.projected().kind()).toList());
    assertTrue(results.get(1).warning().orElseThrow().contains("keeps the walkers from"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SQUARE + "j2=0.5",
        SQUARE + "kernel=generic",
        SQUARE + "population-tasks=3",
        "model=ising lattice=chain cells=6",
        "sites=8"
      })
  void savingAtEverySnapshotChangesNoDigit(String model) {
    Settings settings =
        Calculations.PROJECT.resolve(
            Local.settings(model + " walkers=12 observables=energy,zz:1,X0X1"), Local::file);
    Method method = Calculations.PROJECT.restore(settings, Local::file).points(List.of()).get(0);
    Simulation whole = method.start(0, Equilibration.trusting(1));
    whole.advance(5, () -> false);
    Simulation cut = method.start(0, Equilibration.trusting(1));
    while (!cut.advance(5, () -> true)) {
      cut = method.restore(0, cut.save());
    }
    for (int k = 0; k < 3; k++) {
      assertEquals(
          List.copyOf(whole.measured(k).traces().values()).stream().map(Trace::mean).toList(),
          List.copyOf(cut.measured(k).traces().values()).stream().map(Trace::mean).toList());
    }
  }

  @Test
  @Tag("system")
  void aSweepOptimisesFirstAndIsExtendedToTheSameDigits() throws Exception {
    String job =
        "project --model heisenberg --lattice square --cells 2x4,4x4 --iterations 10 --batch 200 --walkers 32 --seed 1 --json --time";
    Path whole = scratch.resolve("whole");
    Cli first = Cli.run(job, 60, "--out", whole);
    assertEquals(
        List.of("energy", "order", "energy", "order"),
        first.rows().stream().map(row -> row.get("observable").asText()).toList());
    Browser.assertSound(whole.resolve("report.html"), 8, scratch);
    assertTrue(Files.exists(whole.resolve("figures/size-order.svg")));
    Path cut = scratch.resolve("cut");
    Cli.run(job, 20, "--out", cut).rows();
    Cli.run("resume --steps 100", cut).assertRefused("give --time");
    assertEquals(first.numbers(), Cli.run("resume --json --time 60", cut).numbers());
    assertEquals(
        4,
        Groundwalk.project(
                Cli.spark(),
                Map.of(
                    "state",
                    whole.toString(),
                    "walkers",
                    "8",
                    "time",
                    "5",
                    "out",
                    scratch.resolve("again").toString()))
            .estimates()
            .count());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--sites 8 --observables renyi2:2 | two replicas",
        "--sites 8 --walkers 1 | walkers",
        "--sites 8 --walkers 10 --population-tasks 6 | from 1 to 5",
        "--sites 8 --cores many | a number, or all",
        "--sites 8 --ansatz rbm | does not apply",
        "--model heisenberg --lattice square --cells 10 --j2 0.5 --walkers 1e5 | cannot fit"
      })
  void impossibleRequestsAreRefusedAtOnce(String flags, String expected) {
    Cli.run("project", flags, "--out", scratch.resolve("out")).assertRefused(expected);
    assertFalse(Files.exists(scratch.resolve("out")));
  }

  @ParameterizedTest
  @CsvSource({
    "lattice=square cells=4x4, true",
    "lattice=chain cells=6 j2=-0.3, true",
    "lattice=square cells=4x4 j2=0.1, false",
    "lattice=square cells=4x4 delta=0.9, false",
    "lattice=square cells=4x4 ones=7, false",
    "lattice=square cells=3x3 boundary=open, false",
    "bonds=star.txt, false",
    "bonds=apart.txt, false"
  })
  void onlyAProvenSingletHasAnAnisotropyOfZero(String graph, boolean proven) {
    Inputs inputs =
        name ->
            Source.of(
                name,
                (name.equals("star.txt") ? "0 1 1\n0 2 1\n0 3 1" : "0 1 1\n2 3 1")
                    .getBytes(StandardCharsets.UTF_8));
    Method method =
        Calculations.PROJECT
            .begin(Local.settings("variance-reduction=on model=heisenberg " + graph), inputs)
            .points(List.of())
            .get(0);
    assertEquals(proven, ((Projection) method).singlet());
    assertEquals(List.of("energy"), method.observables());
  }

  @Test
  @Tag("system")
  void aFittedGuideAgreesWithItsProjectionAndTheSingletCutsTheError() {
    String job =
        SQUARE
            + "batch=1000 walkers=128 time=300 observables=structure-factor:2x2 variance-reduction=";
    Result plain = project(job + "off").get(0);
    Result controlled = project(job + "on").get(0);
    assertEquals(plain.projected().mixedMean(), plain.projected().guideMean(), 0.2);
    Checks.assertAgrees(5.899246, controlled.mean(), controlled.error(), controlled.toString());
    assertTrue(controlled.error() < plain.error() / 2, controlled.error() + " " + plain.error());
  }
}
