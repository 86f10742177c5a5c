package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.app.command.OptimisationCalculation;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Job;
import groundwalk.job.Optimiser;
import groundwalk.job.Result;
import groundwalk.job.Setup;
import groundwalk.job.keys.Settings;
import groundwalk.support.Await;
import groundwalk.support.Browser;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Sql;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptimiseTest {
  private static final Calculation OPTIMISE = new OptimisationCalculation();

  @TempDir Path scratch;

  private static StochasticReconfiguration search(String job) {
    return (StochasticReconfiguration)
        OPTIMISE.begin(Local.settings(job), Local::file).optimisers().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "model=heisenberg lattice=square cells=4x3 j2=0.2, 0.02",
    "model=heisenberg lattice=chain cells=10, 0.005",
    "model=heisenberg lattice=kagome cells=2x2, 0.03",
    "model=heisenberg lattice=square cells=3x3 boundary=open, 0.03",
    "model=ising lattice=square cells=3x3 field=3, 0.001",
    "hamiltonian=conf/inputs/twisted.json, 0.02"
  })
  @Tag("system")
  void theEnergyComesCloseToTheExactOneAndNeverBelow(String job, double share) {
    double exact = Local.point(job).model().known().energy().orElseThrow();
    Settings settings =
        Local.settings(job + (job.contains("kagome") ? "" : " batch=500") + " time=200");
    Result energy = Local.job(OPTIMISE, settings, Local::file).results().get(0);
    assertTrue(
        energy.mean() > exact - Checks.SIGMAS * energy.error() - 1e-9
            && energy.mean() < exact * (1 - share),
        energy.mean() + " against " + exact);
  }

  @Test
  void aStepThatDivergesIsUndoneAndTold() {
    List<Optimiser.Iteration> steps = new ArrayList<>();
    Local.optimised(
        search(
            "model=ising lattice=chain cells=8 field=2 batch=500 learning-rate=30 iterations=150"),
        steps::add);
    assertTrue(
        steps.stream()
            .anyMatch(
                step ->
                    step.note() != null && step.note().contains("undone") && step.stepSize() == 0));
    // Free fermions give the energy.
    double exact =
        -IntStream.range(0, 8)
            .mapToDouble(k -> Math.sqrt(5 - 4 * Math.cos(Math.PI * (2 * k + 1) / 8)))
            .sum();
    assertEquals(
        exact,
        steps.stream()
            .skip(steps.size() - 20)
            .mapToDouble(Optimiser.Iteration::energy)
            .sorted()
            .toArray()[10],
        0.01 * -exact);

    StochasticReconfiguration search = search("model=ising lattice=chain cells=8 field=3 batch=64");
    byte[] start = search.start();
    double[] sums = search.at(start).sample(0, null).sums();
    byte[] second = search.step(start, sums, List.of()).position();
    Arrays.fill(sums, Double.NaN);
    Optimiser.Step retried = search.step(second, sums, List.of());
    assertTrue(retried.iteration().note().contains("NaN"));
    double[] from = ScheduleFormat.read(search.plan(), start).parameters;
    double[] to = ScheduleFormat.read(search.plan(), second).parameters;
    assertArrayEquals(
        IntStream.range(0, from.length).mapToDouble(k -> (from[k] + to[k]) / 2).toArray(),
        ScheduleFormat.read(search.plan(), retried.position()).parameters,
        1e-15);
  }

  @Test
  @Tag("system")
  void theCommandResumesToTheSameDigitsAndItsFolderIsAState() throws Exception {
    String model =
        "model=heisenberg lattice=square cells=4x4 j2=0.5 batch=200 iterations=20 chains=20 time=100";
    String job =
        "optimize --seed 1 --json --observables energy,zz:all,structure-factor --"
            + model.replace(" ", " --").replace('=', ' ');
    Path whole = scratch.resolve("whole");
    Cli first = Cli.run(job, "--out", whole);
    assertTrue(first.err().contains("before the energy was flat"), first.err());
    assertEquals(20, Sql.number(whole, "select count(*) from {iterations}"));
    // One task for all workers gives the same bytes as Spark's three.
    assertArrayEquals(
        Local.optimised(search(model), step -> {}).bytes(1),
        Files.readAllBytes(whole.resolve("state.npz")));
    Browser.assertSound(whole.resolve("report.html"), 5, scratch);

    Path cut = scratch.resolve("cut");
    CompletableFuture<Cli> running =
        CompletableFuture.supplyAsync(() -> Cli.run(job, "--checkpoint-every 1e-6 --out", cut));
    Await.until("a step is stored", () -> Await.newestCheckpoint(cut, "optimisation") > 0);
    Await.until(
        "the run is cancelled",
        () -> {
          Cli.spark().sparkContext().cancelAllJobs();
          return running.isDone();
        });
    assertEquals(1, running.get().status());
    assertTrue(Cli.run("status --json", cut).rows().get(0).get("iteration").asInt() > 0);
    Cli.run("run --state", cut, "--out", scratch.resolve("none")).assertRefused("resume it");
    assertEquals(first.numbers(), Cli.run("resume --json --checkpoint-every 60", cut).numbers());

    JsonNode optimised = first.rows().get(0);
    assertEquals(optimised.get("mean").asDouble() / 16, optimised.get("per_site").asDouble());
    assertEquals(
        16 * optimised.get("variance").asDouble() / Math.pow(optimised.get("mean").asDouble(), 2),
        optimised.get("v_score").asDouble(),
        1e-12);
    JsonNode again =
        Cli.run("run --time 200 --seed 2 --json --state", whole, "--out", scratch.resolve("again"))
            .rows()
            .get(0);
    Checks.assertAgrees(
        optimised.get("mean").asDouble(),
        again.get("mean").asDouble(),
        Math.hypot(optimised.get("error").asDouble(), again.get("error").asDouble()),
        "energy");
    assertTrue(again.get("warning").isNull(), again.toString());
    Path next = scratch.resolve("next");
    Cli.run(
            "optimise --j2 0.55 --batch 200 --iterations 2 --time 20 --seed 1 --json --state",
            whole,
            "--out",
            next)
        .rows();
    assertTrue(Sql.number(next, "select max(energy) from {iterations}") < -8);
    assertTrue(Files.readString(next.resolve("run.json")).contains("\"j2\" : \"0.55\""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--sites 8 | exact state is built in",
        "--model ising --lattice square --cells 4 --ansatz pair | pair needs",
        "--model ising --lattice square --cells 24 --boundary open --hidden-density 4 | cannot fit",
        "--model ising --lattice square --cells 4 --observables zz:9x9 | does not fit",
        "--model heisenberg --lattice square --cells 4 --hidden-density 2 | does not apply",
        "--hamiltonian conf/inputs/ising.txt --state conf/inputs/rbm.npz | no state that Groundwalk"
      })
  void impossibleRequestsAreRefusedAtOnce(String flags, String expected) {
    Cli.run("optimise", flags, "--out", scratch.resolve("out")).assertRefused(expected);
    assertFalse(Files.exists(scratch.resolve("out")));
  }

  @Test
  void manyChainsLeaveEachWorkerEnoughWalkersForTheFit() {
    Settings settings =
        Calculations.PROJECT.resolve(
            Local.settings("model=heisenberg lattice=square cells=4x4 chains=1000"), Local::file);
    StochasticReconfiguration search =
        (StochasticReconfiguration)
            Calculations.PROJECT.restore(settings, Local::file).optimisers().get(0);
    assertTrue(search.plan().samples().get(0).get(0) / search.workers() >= 60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"optimise", "project"})
  void aJobReadsEachFileOnce(String command) {
    List<String> opened = new ArrayList<>();
    Setup setup =
        Calculations.ALL
            .named(command)
            .orElseThrow()
            .begin(
                Local.settings("hamiltonian=h.txt observables=o.txt batch=16 iterations=1"),
                name -> {
                  opened.add(name);
                  return Source.of(
                      name, "-1 [Z0 Z1] + -1 [X0] + -1 [X1]".getBytes(StandardCharsets.UTF_8));
                });
    Job.of(setup, List.of());
    Optimiser search = setup.optimisers().get(0);
    Job.of(setup, List.of(Local.optimised(search, step -> {})));
    assertEquals(List.of("h.txt", "o.txt"), opened);
    assertSame(search, setup.optimisers().get(0));
  }
}
