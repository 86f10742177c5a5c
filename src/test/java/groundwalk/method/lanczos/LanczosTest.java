package groundwalk.method.lanczos;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.Groundwalk;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.core.RandomStream;
import groundwalk.job.Equilibration;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.state.State;
import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import groundwalk.support.Browser;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.MadeUp;
import groundwalk.support.Numpy;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LanczosTest {
  @TempDir Path scratch;

  private static List<Result> lanczos(String job) {
    return Local.job(Calculations.LANCZOS, Local.settings(job), Local::file).results();
  }

  /** The reference's guide as a vector, perhaps with its zeros. */
  private Path guide(boolean zeros) throws IOException {
    List<Lattice.Bond> bonds = Local.lattice("square", "4x4", "periodic").bonds();
    double[] amplitudes = new double[1 << 16];
    Arrays.setAll(
        amplitudes,
        x ->
            Integer.bitCount(x) != 8 || (zeros && Integer.bitCount(x & 15) == 2)
                ? 0
                : (1 - 2 * (Integer.bitCount(x & 0x5a5a) % 2))
                    * Math.exp(
                        -0.15
                            * bonds.stream()
                                .mapToInt(
                                    bond -> 1 - 2 * (((x >> bond.from()) ^ (x >> bond.to())) & 1))
                                .sum()));
    return Files.write(scratch.resolve("guide.npy"), Numpy.real(amplitudes));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  @Tag("system")
  void theCommandMatchesTheExactSteps(int index) throws IOException {
    JsonNode reference = Reference.json("lattices.json").get("lanczos").get(index);
    List<JsonNode> rows =
        Cli.run(
                "lanczos --model heisenberg --cells 4x4 --time 512 --extend 4 --seed 1 --json --observables energy,structure-factor:2x2 --lattice",
                reference.get("lattice").asText(),
                "--j2",
                reference.get("j2"),
                "--state",
                guide(reference.has("energy_within_the_support")),
                "--out",
                scratch.resolve("out"))
            .rows();
    assertEquals(
        "0 upper bound, 1 upper bound, 2 upper bound, null extrapolated, 0 variational, 1 variational, 2 variational",
        rows.stream()
            .map(row -> row.get("lanczos_step") + " " + row.get("kind").asText())
            .collect(Collectors.joining(", ")));
    for (int step = 0; step <= 2; step++) {
      JsonNode energy = rows.get(step);
      assertTrue(
          energy.get("error").asDouble() < 0.05 && energy.get("warning").isNull(),
          energy.toString());
      Cli.assertAgrees(reference.get("energy").get(step).asDouble(), energy);
      Cli.assertAgrees(
          reference.get("structure_factor_2x2").get(step).asDouble(), rows.get(4 + step));
      if (step < 2 || energy.get("variance").isNumber()) {
        Checks.assertAgrees(
            reference.get("variance").get(step).asDouble(),
            energy.get("variance").asDouble(),
            energy.get("variance_error").asDouble(),
            energy.toString());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sites=8",
        "model=heisenberg lattice=triangular cells=3x2 boundary=open j2=0.1 state=exact",
        "hamiltonian=conf/inputs/twisted.json state=exact"
      })
  void anEigenstateGivesItsEnergyWithoutError(String model) {
    List<Result> rows = lanczos(model + " chains=2 time=20");
    assertEquals(4, rows.size());
    for (Result row : rows) {
      assertEquals(List.of(0.0, List.of()), List.of(row.error(), row.warnings()));
      assertEquals(Local.point(model).model().known().energy().orElseThrow(), row.mean(), 1e-7);
    }
  }

  /**
   * The Neel state of two spins is an equal mixture of the singlet and a triplet, and vanishes at
   * the only other string.
   */
  @Test
  void aStepThatReachesTheGroundStateEndsTheSeries() throws IOException {
    Path state = Files.write(scratch.resolve("neel.npy"), Numpy.real(new double[] {0, 1, 0, 0}));
    List<Result> rows =
        lanczos(
            "model=heisenberg lattice=chain cells=2 boundary=open time=200 lanczos-steps=3 state="
                + state);
    assertEquals(-0.25, rows.get(0).mean(), 1e-9);
    for (Result row : rows.subList(1, 5)) {
      Checks.assertAgrees(-0.75, row.mean(), row.error(), row.toString());
      assertTrue(row.error() < 0.02, row.toString());
    }
  }

  private String ising(double noise) throws IOException {
    State ground = Local.point("model=ising lattice=chain cells=4").model().state();
    RandomStream random = RandomStream.stream(1, "noise");
    double[] amplitudes =
        IntStream.range(0, 16)
            .mapToDouble(x -> ground.vector().orElseThrow().re(x) * (1 + noise * random.gaussian()))
            .toArray();
    return "model=ising lattice=chain cells=4 state="
        + Files.write(scratch.resolve("noisy.npy"), Numpy.real(amplitudes));
  }

  @Test
  void anIllConditionedFitFallsBackWithANote() throws IOException {
    List<Result> rows = lanczos(ising(0.1) + " chains=2 time=3 lanczos-steps=3");
    MadeUp.assertSays(
        "ill-conditioned", rows.get(3).warnings().stream().reduce((first, last) -> last));
    assertEquals(rows.get(2).mean(), rows.get(3).mean());
  }

  /**
   * The ring of four sites in a field of 1 has the energy -4 (cos(pi/8) + sin(pi/8)), and three
   * steps all but reach it.
   */
  /**
   * Every spin all but points up. A random start is then so unlikely that it says nothing of the
   * weight.
   */
  @Test
  void aSharplyPeakedStateIsTunedAsWell() throws IOException {
    int sites = 12;
    double[] amplitudes =
        IntStream.range(0, 1 << sites)
            .mapToDouble(x -> Math.exp(-12.0 * Integer.bitCount(x)))
            .toArray();
    Path file = Files.write(scratch.resolve("peak.npy"), Numpy.real(amplitudes));
    List<Result> rows =
        Local.job(
                Calculations.LANCZOS,
                Local.settings(
                    "model=ising lattice=chain cells=12 field=0.5 chains=4 time=512 observables=energy,zz:1 state="
                        + file),
                Local::file)
            .results();
    // The first step mixes in one flipped spin, which costs 4 and is reached with the entry 0.5
    // sqrt(12).
    Checks.assertAgrees(
        -sites + 2 - Math.sqrt(4 + 3),
        rows.get(1).mean(),
        rows.get(1).error() + 1e-5,
        rows.get(1).toString());
    assertTrue(rows.get(1).error() < 0.01 && rows.get(2).mean() < rows.get(1).mean());
    rows.subList(5, 7)
        .forEach(row -> assertTrue(row.plain().tau() > 0.2, "tau " + row.plain().tau()));
  }

  @Test
  @Tag("calibration")
  void theMeanOfManyShortRunsIsStillAnUpperBound() throws IOException {
    String job = ising(0.1) + " chains=2 time=40 burn-in=4 lanczos-steps=3 seed=";
    double[] energies =
        IntStream.range(0, 1000)
            .parallel()
            .mapToDouble(seed -> lanczos(job + seed).get(3).mean())
            .toArray();
    double exact = -4 * (Math.cos(Math.PI / 8) + Math.sin(Math.PI / 8));
    assertTrue(
        Series.mean(energies)
            > exact - Checks.SIGMAS * Math.sqrt(Series.variance(energies) / energies.length));
  }

  @Test
  void aTargetErrorHoldsForTheStepsAndNotForTheExtrapolation() throws IOException {
    List<Result> rows = lanczos(ising(0.3) + " target-error=3e-3 lanczos-steps=1");
    assertTrue(
        rows.get(0).error() <= 3e-3 && rows.get(1).error() <= 3e-3 && rows.get(2).error() > 3e-3,
        rows.toString());
    assertTrue(rows.get(0).plain().time() < 1e5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=heisenberg lattice=triangular cells=4x2",
        "model=ising lattice=chain cells=6",
        "hamiltonian=conf/inputs/twisted.json"
      })
  void savingAfterEveryFewProposalsChangesNoDigit(String model) {
    Method method =
        Calculations.LANCZOS
            .begin(Local.settings(model + " observables=energy,zz:1"), Local::file)
            .points(List.of())
            .get(0);
    Simulation whole = method.start(0, Equilibration.trusting(1));
    whole.advance(20, () -> false);
    Simulation cut = method.start(0, Equilibration.trusting(1));
    while (!cut.advance(20, () -> true)) {
      cut = method.restore(0, cut.save());
    }
    for (int k = 0; k < 2; k++) {
      assertEquals(
          whole.measured(k).traces().values().stream().map(Trace::mean).toList(),
          cut.measured(k).traces().values().stream().map(Trace::mean).toList());
    }
  }

  @Test
  void aDearSecondStepIsLeftOutWithANote() {
    Lanczos method =
        (Lanczos)
            Calculations.LANCZOS
                .begin(
                    Local.settings(
                        "model=heisenberg lattice=square cells=8x8 j2=0.5 ansatz=rbm signs=learn"),
                    Local::file)
                .points(List.of())
                .get(0);
    assertEquals(1, method.steps());
    assertTrue(
        method.guide().caveats().stream()
            .anyMatch(note -> note.contains("--lanczos-steps 2 takes it")));
  }

  @Test
  @Tag("system")
  void anOptimisationNamesTheCommandWhoseSweepIsExtendedToTheSameDigits() throws Exception {
    Cli optimised =
        Cli.run(
            "optimise --model heisenberg --lattice triangular --cells 4x2,4x3 --iterations 10 --batch 200 --time 50 --seed 1 --out",
            scratch.resolve("states"));
    String job =
        StringUtils.substringAfter(optimised.out(), "Try next: ./submit ").strip()
            + " --observables energy,order --seed 1 --json --time";
    Path whole = scratch.resolve("whole");
    Cli first = Cli.run(job, 300, "--out", whole);
    assertEquals(14, first.rows().size());
    Browser.assertSound(whole.resolve("report.html"), 8, scratch);
    assertTrue(Files.exists(whole.resolve("figures/lanczos-variance-1.svg")));
    Path cut = scratch.resolve("cut");
    Cli.run(job, 100, "--out", cut).rows();
    assertEquals(7 * 2, Cli.run("status --json", cut).rows().size());
    assertEquals(first.numbers(), Cli.run("resume --json --time 300", cut).numbers());
    assertEquals(
        3,
        Groundwalk.lanczos(
                Cli.spark(),
                Map.of("sites", "6", "time", "10", "out", scratch.resolve("again").toString()))
            .estimates()
            .where("lanczos_step >= 0")
            .count());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--sites 8 --observables X0X1 | not diagonal",
        "--sites 8 --observables renyi2:2 | not diagonal",
        "--sites 8 --lanczos-steps 4 | from 1 to 3",
        "--sites 8 --ansatz rbm | does not apply"
      })
  void impossibleRequestsAreRefusedAtOnce(String flags, String expected) {
    Cli.run("lanczos", flags, "--out", scratch.resolve("out")).assertRefused(expected);
    assertFalse(Files.exists(scratch.resolve("out")));
  }
}
