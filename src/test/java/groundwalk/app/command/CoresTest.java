package groundwalk.app.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.job.Job;
import groundwalk.job.Setup;
import groundwalk.job.keys.Keys;
import groundwalk.method.optimise.StochasticReconfiguration;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.StoredRun;
import groundwalk.support.Local;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoresTest {
  private static final String MODEL = "model=heisenberg lattice=square cells=4x4 ";

  private static Setup setup(String command, String keys) {
    return Calculations.ALL
        .named(command)
        .orElseThrow()
        .begin(Local.settings(MODEL + keys), Local::file);
  }

  @ParameterizedTest
  @CsvSource({
    "run, cores=100, 100, 1",
    "run, cores=6, 18, 1",
    "run, cores=100 chains=3, 3, 1",
    "optimise, cores=1000, 1000, 1",
    "lanczos, cores=100, 100, 1",
    "lanczos, cores=2, 8, 1",
    "project, cores=2, 4, 1",
    "project, cores=7, 7, 1",
    "project, cores=11, 5, 2",
    "project, cores=1000, 4, 250",
    "project, cores=100 chains=2, 2, 50",
    "project, cores=100 walkers=1024, 25, 4",
    "project, cores=100 population-tasks=10, 10, 10"
  })
  void theDefaultsFillTheCores(String command, String keys, int chains, int parts) {
    Job job = Job.of(setup(command, keys), List.of());
    assertEquals(List.of(chains, parts), List.of(job.chains(), job.points().get(0).parts()));
  }

  @Test
  void anOptimisationHasAWorkerForEachCoreAndItsLastStageTheirSamples() {
    StochasticReconfiguration laptop =
        (StochasticReconfiguration) setup("optimise", "seed=1").optimisers().get(0);
    StochasticReconfiguration cluster =
        (StochasticReconfiguration) setup("project", "cores=100").optimisers().get(0);
    assertEquals(List.of(16, 100), List.of(laptop.workers(), cluster.workers()));
    assertTrue(
        cluster.toString().contains("samples=[[6000, 800000]")
            && laptop.toString().contains("samples=[[1000, 16000]"));
  }

  @Test
  void allIsStoredAsANumberThatARepeatedCommandKeeps(@TempDir Path scratch) {
    Location folder = Location.at(scratch.toString(), new Configuration());
    for (String master : List.of("local[5]", "local[9]")) {
      try (StoredRun run =
          StoredRun.create(
              Calculations.ALL,
              Calculations.RUN,
              folder,
              Local.settings("sites=8 cores=all"),
              Local::file,
              Executors.of(new SparkConf(false).setMaster(master), () -> null))) {
        assertEquals(
            List.of("5", "20"),
            List.of(run.settings().text(Keys.CORES), run.settings().text(Keys.CHAINS)));
      }
    }
  }
}
