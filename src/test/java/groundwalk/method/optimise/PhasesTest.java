package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.core.Bits;
import groundwalk.core.Json;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Optimiser;
import groundwalk.job.Projected;
import groundwalk.job.Result;
import groundwalk.method.ansatz.SectorSearch;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.state.Cancellation;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Optimised states in each phase, filling and sector, against diagonalisation. An energy may lie
 * below the exact one by {@link Checks#SIGMAS} errors, which chance passes in fewer than one test
 * in 10,000.
 */
class PhasesTest {
  @TempDir Path scratch;

  private static double exact(String job) {
    // The exact state would be refused where the level is degenerate, and any other names the
    // sector.
    return Spectrum.lowestEnergy(Local.problem(job).withOptimised(search(job).firstState()));
  }

  private static void assertNear(double exact, double share, Result energy) {
    assertTrue(
        energy.mean() > exact - Checks.SIGMAS * energy.error() - 1e-9
            && energy.mean() < exact * (1 - share),
        energy.mean() + " against " + exact);
  }

  @ParameterizedTest
  @Tag("atlas")
  @CsvSource({
    "lattice=chain cells=12 j2=0.2 momentum=2 spin-flip=odd, 0.002",
    "lattice=chain cells=12 momentum=6 spin-flip=odd, 0.002",
    "lattice=chain cells=13, 0.001",
    "lattice=chain cells=16 j2=0.8, 0.002",
    "lattice=triangular cells=3x4 ones=3, 0.002",
    // The best start lies near a level of another momentum, which is 0.5% higher.
    "lattice=kagome cells=3x2 ansatz=pair, 0.002"
  })
  void lanczosStepsReachTheLowestLevelOfTheSector(String model, double share) {
    String job = "model=heisenberg " + model;
    assertNear(
        exact(job),
        share,
        Local.job(
                Calculations.LANCZOS,
                Local.settings(job + " batch=500 time=1000 chains=4"),
                Local::file)
            .results()
            .get(2));
  }

  /** Marshall's signs would lead the walkers to the singlet. */
  @Test
  void aProjectionStaysInAnExcitedSector() {
    String job = "model=heisenberg lattice=chain cells=8 momentum=4 spin-flip=odd";
    Result energy =
        Local.projected(
                Local.settings(job + " ansatz=pair batch=200 iterations=60 walkers=64 time=100"),
                Local::file)
            .get(0);
    assertNear(exact(job), 0.01, energy);
    assertEquals(Projected.UPPER_BOUND, energy.projected().kind());
  }

  @ParameterizedTest
  @CsvSource({
    "square cells=6x6 j2=1, order (3x0|0x3)",
    "square cells=6x6 j2=0.2, order 3x3",
    "triangular cells=6x6, order (2x4|4x2)",
    "chain cells=12 j2=0.5, order [48]"
  })
  void theFirstOrderedStartIsTheClassicalOne(String lattice, String order) {
    String origin =
        search("model=heisenberg ansatz=ordered lattice=" + lattice)
            .plan()
            .starts()
            .get(0)
            .origin();
    assertTrue(origin.matches("ordered, " + order + ",.*"), origin);
  }

  /**
   * The Dirac spin liquid has about -0.429 for each site (Ran, Hermele, Lee and Wen 2007). The
   * fluxes of the lowest band stay above -0.421, and the error here is 0.001.
   */
  @Test
  void theStartsHoldAUniformLiquidWhoseBandIsNotTheLowest() {
    StochasticReconfiguration search =
        search("model=heisenberg lattice=kagome cells=4x4 ansatz=pair symmetry-terms=1");
    Starts.Entrant liquid =
        search.plan().starts().stream()
            .filter(start -> start.origin().contains("uniform fluxes"))
            .findFirst()
            .orElseThrow();
    Source state = Source.of("state.npz", liquid.form().stored(liquid.parameters()).bytes());
    Result energy =
        Local.results(
                Local.point(
                    Local.settings(
                        "model=heisenberg lattice=kagome cells=4x4 state=state.npz observables=energy chains=2 time=1000 burn-in=20"),
                    name -> state))
            .get(0);
    assertTrue(energy.mean() / 48 < -0.425, energy.toString());
  }

  /** This spiral has the momenta 1 and 9 alone, and the lowest level lies at 10. */
  @Test
  void aMagnetisedSpiralLeavesTheMomentumOpenAndIsRacedWithAPairState() {
    List<Starts.Entrant> starts =
        search("model=heisenberg lattice=chain cells=20 j2=0.6 ones=7").plan().starts();
    assertTrue(starts.stream().anyMatch(start -> start.origin().startsWith("pair")));
    assertTrue(starts.stream().anyMatch(start -> start.origin().startsWith("ordered")));
    starts.forEach(
        start -> assertTrue(start.sectors().open(new int[0]).contains("T1"), start.origin()));
  }

  /** The two lowest levels here differ by the mirror, and by 0.3% in their energy. */
  @Test
  void aNamedSectorLeavesRoomForOneMoreSymmetry() {
    SectorSearch sectors =
        search(
                "model=heisenberg lattice=square cells=4x4 j2=0.5 momentum=1x1 spin-flip=odd ansatz=ordered")
            .plan()
            .starts()
            .get(0)
            .sectors();
    List<int[]> mirrored = sectors.branches(new int[0]);
    assertEquals(2, mirrored.size());
    assertEquals(List.of(), sectors.open(mirrored.get(0)));
  }

  @Test
  void aSectorThatIsZeroAtMostStringsIsNotTakenForEmpty() {
    assertFalse(
        search("model=heisenberg lattice=chain cells=8 momentum=4 spin-flip=even character=Mx=1")
            .plan()
            .starts()
            .get(0)
            .sectors()
            .vanishes());
  }

  /** This spiral lies at two opposite momenta, so its sum at either real one is zero. */
  @Test
  void aSectorWithoutAnyPartOfTheStateIsNotRaced() {
    Starts.Entrant spiral =
        search(
                "model=heisenberg lattice=triangular cells=6x3 ones=8 ansatz=ordered symmetry-terms=16")
            .plan()
            .starts()
            .get(0);
    SectorSearch sectors = spiral.sectors();
    List<int[]> paths = new ArrayList<>(List.of(new int[0]));
    for (int at = 0; at < paths.size(); at++) {
      State sum = sectors.form(paths.get(at)).state(spiral.parameters());
      RandomStream random = RandomStream.stream(1, "strings");
      assertTrue(
          Stream.generate(() -> Bits.random(18, 8, random))
              .limit(8)
              .anyMatch(bits -> sum.objectionTo(bits).isEmpty()),
          sectors.describe(paths.get(at)));
      paths.addAll(sectors.branches(paths.get(at)));
    }
    assertTrue(sectors.open(paths.get(paths.size() - 1)).contains("T1x0"));
  }

  /**
   * With Mx = 1 the sum cancels at all strings but a few, between which H has no move. The energy
   * of its rounding errors must not win the race, nor a start that cancels end the job.
   */
  @ParameterizedTest
  @ValueSource(strings = {"", " character=Mx=1", " character=Mx=1 kernel=generic"})
  void aSumThatCancelsKeepsToItsSector(String keys) {
    String model =
        "model=heisenberg lattice=chain cells=8 j2=-1 ones=4 momentum=0 spin-flip=odd" + keys;
    List<Optimiser.Iteration> steps = new ArrayList<>();
    Local.optimised(search(model + " iterations=100 batch=500 seed=1"), steps::add);
    double lowest = Spectrum.lowestEnergy(Local.point(model).model());
    assertEquals(lowest, steps.get(steps.size() - 1).energy(), 0.05);
    assertEquals(List.of(), steps.stream().filter(step -> step.energy() < lowest - 0.5).toList());
  }

  /** The mean-field states reach this high sector only at second order in their noise. */
  @Test
  void everyStartHasASoundPartInTheNamedSector() {
    String model =
        "model=heisenberg lattice=triangular cells=4x3 momentum=0x0 spin-flip=even character=C2=-1";
    for (Starts.Entrant start : search(model + " seed=1").plan().starts()) {
      State base = new Sector(start.form().state(start.parameters()), 6);
      double remainder =
          Cancellation.remainder(base, start.sectors().form(new int[0]).state(start.parameters()));
      assertTrue(remainder > 3e-3, start.origin() + " keeps " + remainder);
    }
  }

  private static StochasticReconfiguration search(String job) {
    return (StochasticReconfiguration)
        Calculations.OPTIMISE.begin(Local.settings(job), Local::file).optimisers().get(0);
  }

  @Test
  @Tag("system")
  void theRacesAreToldAndTheStateKeepsItsSector() throws IOException {
    Path folder = scratch.resolve("raced");
    Cli run =
        Cli.run(
            "optimise --lattice chain --cells 8 --j2 0.3 --ansatz pair --batch 64 --iterations 150 --symmetry-terms 4 --time 50 --seed 1 --out",
            folder);
    assertTrue(
        run.out().contains("The state began as")
            && run.out().contains("Its sector is momentum 0, spin-flip even"),
        run.out());
    assertTrue(run.err().contains("The sectors of Mx were not tried"), run.err());
    assertTrue(Files.readString(folder.resolve("report.html")).contains("Starts and sectors"));
    Cli.run("run --spin-flip odd --state", folder, "--out", scratch.resolve("other"))
        .assertRefused("no part with");
    Optimiser next =
        Calculations.OPTIMISE
            .begin(
                Local.settings(
                    "model=heisenberg lattice=chain cells=8 j2=0.35 batch=64 iterations=1 state="
                        + folder.resolve("state.npz")),
                Local::file)
            .optimisers()
            .get(0);
    List<Optimiser.Iteration> steps = new ArrayList<>();
    Local.optimised(next, steps::add);
    assertTrue(steps.get(0).sector().startsWith("momentum 0, spin-flip even"));
  }

  /** The default length is set again for the sum, and the same command still finds its folder. */
  @Test
  @Tag("system")
  void theDefaultLengthFollowsTheCostOfTheOptimisedState() throws IOException {
    Path folder = scratch.resolve("summed");
    String job =
        "optimise --lattice chain --cells 40 --j2 0.3 --ansatz pair --batch 64 --iterations 200 --symmetry-terms 8 --chains 2 --seed 1 --json --out";
    List<JsonNode> rows = Cli.run(job, folder).numbers();
    JsonNode manifest = Json.parse(Files.readString(folder.resolve("run.json"))).orElseThrow();
    double time = manifest.at("/job/time").asDouble();
    assertTrue(time < manifest.at("/provisional_lengths/time").asDouble(), manifest.toString());
    assertEquals(2 * time, rows.get(0).get("time").asDouble(), 1e-6 * time);
    assertEquals(rows, Cli.run(job, folder).numbers());
  }

  /**
   * The levels of the ring cross at the Majumdar-Ghosh point, where the two dimer states have the
   * same energy.
   */
  @Test
  void theGapsOfASweepAreThoseOfTheSpectrum() {
    Path folder = scratch.resolve("gaps");
    List<JsonNode> gaps =
        Cli.run(
                "excitations --lattice chain --cells 8 --j2 0,0.5 --state exact --json --out",
                folder)
            .rows();
    assertEquals(
        List.of("singlet", "triplet", "singlet", "triplet"),
        gaps.stream().map(row -> row.get("kind").asText()).toList());
    assertEquals(
        Spectrum.of(Local.point("model=heisenberg lattice=chain cells=8").model()).gap(),
        gaps.get(1).get("gap").asDouble(),
        1e-7);
    assertEquals(0, gaps.get(2).get("gap").asDouble(), 1e-7);
    assertEquals(4, Sql.number(folder, "select count(*) from {excitations}"));
  }

  /** The open chain's second singlet has the quantum numbers of its first. */
  @Test
  @Tag("system")
  void anExactGapMayLeadToTheGroundStatesOwnSector() {
    JsonNode singlet =
        Cli.run(
                "excitations --lattice chain --cells 4 --boundary open --state exact --json --out",
                scratch.resolve("gaps"))
            .rows()
            .get(0);
    assertEquals(Math.sqrt(3), singlet.get("gap").asDouble(), 1e-7);
    assertTrue(singlet.get("warning").isNull(), singlet.toString());
  }

  /** With the anisotropy along X, the ground state of six sites is odd and yet no triplet. */
  @ParameterizedTest
  @Tag("system")
  @CsvSource(
      delimiter = '|',
      value = {
        "--jx 0.9 | even, odd | null",
        "--jz -1.5 --observables zz:1 --time 16 --burn-in 0 --chains 1 | singlet, triplet | may be magnetised"
      })
  void gapsThatAreNoSingletsAndTripletsSaySo(String flags, String kinds, String warning) {
    List<JsonNode> gaps =
        Cli.run(
                "excitations --lattice chain --cells 6 --momenta 0,3 --state exact --json",
                flags,
                "--out",
                scratch.resolve("gaps"))
            .rows();
    assertEquals(
        kinds,
        gaps.stream().map(row -> row.get("kind").asText()).collect(Collectors.joining(", ")));
    assertTrue(gaps.get(1).get("warning").asText().contains(warning), gaps.toString());
  }

  /**
   * Whatever the limit is, the result is not a losing runner. The other sectors lie over a tenth
   * higher.
   */
  @ParameterizedTest
  @ValueSource(ints = {80, 90, 110})
  void anOptimisationThatIsCutShortKeepsItsBestState(int iterations) {
    String job = "model=heisenberg lattice=chain cells=8 j2=0.3";
    assertNear(
        exact(job),
        0.02,
        Local.job(
                Calculations.OPTIMISE,
                Local.settings(
                    job
                        + " ansatz=pair batch=64 symmetry-terms=4 time=50 iterations="
                        + iterations),
                Local::file)
            .results()
            .get(0));
  }
}
