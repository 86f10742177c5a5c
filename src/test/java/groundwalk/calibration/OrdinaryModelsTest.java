package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Ordinary models that once gave a wrong number, a wrong label or a false alarm. The right values
 * are from NumPy or free fermions. Each comparison raises a false alarm once in 100,000.
 */
class OrdinaryModelsTest {
  private static final String CASES = "src/test/resources/cases/";
  private static final String GLASS = "hamiltonian=" + CASES + "glass.txt ";
  private static final String CHAIN = "model=heisenberg lattice=chain ";

  @TempDir Path scratch;

  private static List<Result> project(String job) {
    return Local.projected(Local.settings("variance-reduction=on " + job), Local::file);
  }

  private static Result optimise(String job) {
    return Local.job(Calculations.OPTIMISE, Local.settings(job), Local::file).results().get(0);
  }

  private static void assertSays(String words, Result result) {
    assertTrue(result.warning().orElse("").contains(words), result.warning().toString());
  }

  private static void assertRightAndQuiet(double exact, Result result) {
    // The right values have six decimals.
    Checks.assertAgrees(exact, result.mean(), result.error() + 2e-7, result.warning().toString());
    assertEquals(List.of(), result.warnings().stream().filter(Warning::doubts).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "model=ising lattice=chain cells=64 boundary=open field=0.5 walkers=512, -67.196171",
    CHAIN + "cells=41 boundary=open delta=-2 ones=20 walkers=512, -19.133975",
    "model=heisenberg bonds=" + CASES + "bonds-two-rings-10.txt time=100, -9.030893"
  })
  @Tag("calibration")
  void orderedPhasesAndGraphsInPiecesAreExact(String job, double exact) {
    Result energy = project(job).get(0);
    assertRightAndQuiet(exact, energy);
    assertTrue(energy.error() < 1e-3, energy.toString());
    assertEquals("exact", energy.projected().kind());
  }

  @Test
  void thePiecesOfAGraphAreSolvedAndNamed() {
    String job = "model=heisenberg bonds=" + CASES + "bonds-two-rings-4.txt time=200 batch=500";
    Result energy = optimise(job);
    assertEquals(-4, energy.mean(), 1e-3);
    assertSays("falls into 2 pieces", energy);
    // A ring of four with one spin turned has the energy -1.
    assertEquals(-2, optimise(job + " sector=10001110").mean(), 1e-3);
  }

  @Test
  @Tag("system")
  void anAverageOutsideItsOperatorsRangeIsWithheldAndTheRemedyGivesIt() {
    String job =
        "optimise --model heisenberg --lattice chain --cells 8 --signs off --batch 500 --iterations 100 --time 200 --seed 1 --out";
    Path out = scratch.resolve("out");
    Cli run = Cli.run(job, out);
    assertEquals(0, run.status(), run.err());
    assertTrue(run.err().contains("try --sampler mh-local"), run.err());
    assertEquals(
        0,
        Sql.number(
            out, "select count(*) from {estimates} where abs(mean) > 6 and not isnan(mean)"));
    assertTrue(Files.exists(out.resolve("report.html")));
    JsonNode again =
        Cli.run(
                "run --sampler mh-local --seed 1 --json --state",
                out,
                "--out",
                scratch.resolve("again"))
            .rows()
            .get(0);
    // A positive state can do no better than the Neel state, and no worse than the ferromagnet.
    assertTrue(Math.abs(again.get("mean").asDouble()) <= 2 + 1e-6, again.toString());
  }

  /**
   * The product state gives two clusters of spins e^-5 of their weight. An RBM guide gives
   * -171.129(3).
   */
  @Test
  @Tag("calibration")
  void aGuideThatHidesClustersOfAGlassIsToldAndAnOwnGuideMendsIt() {
    Result poor =
        project(GLASS + "state=" + CASES + "glass-product.npz walkers=512 time=100").get(0);
    assertSays("one optimised without --state", poor);
    assertEquals("upper bound", poor.projected().kind());
    Result own = project(GLASS + "walkers=512 time=100").get(0);
    Checks.assertAgrees(-171.129, own.mean(), Math.hypot(0.003, own.error()), own.toString());
  }

  @Test
  @Tag("calibration")
  void aStateHeldAtOneMomentumIsToldAndCanBeFreed() {
    String job =
        "model=heisenberg lattice=triangular cells=4x3 ones=4 ansatz=rbm signs=learn batch=1000 time=200";
    assertSays("--tie-parameters off", optimise(job + " iterations=10"));
    String magnon =
        "model=heisenberg lattice=triangular cells=4x3 ones=1 ansatz=jastrow signs=learn batch=500 time=200";
    Result held = optimise(magnon);
    assertSays("--tie-parameters off", held);
    Result free = optimise(magnon + " tie-parameters=off");
    assertFalse(free.warning().orElse("").contains("momentum"));
    // No state of one magnon at the held momentum lies below the first result.
    assertTrue(free.mean() + Checks.SIGMAS * free.error() < held.mean() - 0.01, free.toString());
  }

  @Test
  void theOtherParityIsNamedAndCanBeChosen() throws IOException {
    Path terms =
        Files.writeString(
            scratch.resolve("h.txt"),
            "-1 [X0 X1] + -0.8 [Y0 Y1] + -0.1 [Z0] + -0.1 [Z1] + -0.1 [Z0 Z1]");
    String job = "hamiltonian=" + terms + " batch=500 walkers=32 time=100";
    Result even = project(job).get(0);
    assertSays("try --sector 10", even);
    assertEquals("upper bound", even.projected().kind());
    assertRightAndQuiet(-1.7, project(job + " sector=10").get(0));
  }

  @Test
  @Tag("calibration")
  void mirrorImagesAreOneValleyToWhatCannotTellThemApart() {
    List<Result> rows =
        project(
            "model=ising lattice=chain cells=32 field=0.5 walkers=256 observables=energy,order,X0,Z0");
    assertRightAndQuiet(-34.033421, rows.get(0));
    assertEquals(List.of(), rows.get(1).warnings());
    assertEquals(List.of(), rows.get(2).warnings());
    assertSays("mirror images", rows.get(3));
  }

  @Test
  @Tag("calibration")
  void aTargetErrorIsReachedInAnOrderedPhase() {
    Settings job =
        Local.settings(
            "model=heisenberg lattice=square cells=6x6 delta=2 walkers=256 target-error=5e-4");
    Result energy = Local.projected(job, Local::file).get(0);
    assertTrue(energy.error() <= 5e-4 && energy.warnings().isEmpty(), energy.toString());
  }

  @Test
  @Tag("calibration")
  void theSpinStructureFactorOfASingletIsForwardWalked() {
    Result spin =
        project("model=heisenberg lattice=honeycomb cells=3x3 walkers=256 observables=spin:1x1")
            .get(0);
    assertRightAndQuiet(0.16550, spin);
    assertEquals("forward walking", spin.projected().kind());
  }

  @ParameterizedTest
  @CsvSource({"-0.5, false", "-1.1, true"})
  void onlyAFerromagnetIsToldOfItsSector(double delta, boolean told) {
    ParameterPoint point =
        Local.point(CHAIN + "cells=12 boundary=open delta=" + delta + " state=exact");
    assertEquals(told, String.join(" ", point.caveats()).contains("--ones"));
  }

  /**
   * The state is all but exact, and far starts take long to reach its one domain wall. The run sees
   * none of their states.
   */
  @Test
  void farStatesOfLittleWeightWidenTheErrorButAskForNoMoreTime() {
    Result energy = optimise(CHAIN + "boundary=open cells=12 delta=-2 ones=6 time=2000");
    assertRightAndQuiet(-4.633975, energy);
    assertTrue(energy.error() > 10 * energy.plain().error(), energy.toString());
    assertSays("V-score may be far too low", energy);
  }
}
