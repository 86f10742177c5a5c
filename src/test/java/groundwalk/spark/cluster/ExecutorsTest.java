package groundwalk.spark.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.job.Footprint;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class ExecutorsTest {
  private static Executors of(String master, String... pairs) {
    SparkConf conf = new SparkConf(false).setMaster(master);
    for (int k = 0; k < pairs.length; k += 2) {
      conf.set(pairs[k], pairs[k + 1]);
    }
    return Executors.of(
        conf,
        () -> {
          throw new AssertionError("Spark is not needed");
        });
  }

  @Test
  void aClustersTasksAreHeldAgainstItsExecutors() {
    Footprint work = new Footprint("the work", 1e6, 3e9, 100);
    of("yarn", "spark.executor.cores", "4", "spark.executor.memory", "32g").require(work);
    String refusal =
        assertThrows(
                BadInputException.class,
                () ->
                    of("yarn", "spark.executor.cores", "16", "spark.executor.memory", "32g")
                        .require(work))
            .getMessage();
    assertTrue(refusal.contains("16 tasks") && refusal.contains("--executor-memory"), refusal);
  }

  @Test
  void theSettingsTellTheCores() {
    assertEquals(
        List.of(6, 50, 120, 4000),
        Stream.of(
                of("local[6]"),
                of("spark://master:7077", "spark.cores.max", "100", "spark.task.cpus", "2"),
                of("yarn", "spark.executor.instances", "30", "spark.executor.cores", "4"),
                of(
                    "yarn",
                    "spark.dynamicAllocation.enabled",
                    "true",
                    "spark.dynamicAllocation.maxExecutors",
                    "500",
                    "spark.executor.cores",
                    "8"))
            .map(Executors::awaitCores)
            .toList());
  }

  @Test
  void onlyTheTasksThatRunAtOnceCount() {
    of("local[64]").require(new Footprint("the work", 0, 1e8, 2));
    assertThrows(
        BadInputException.class,
        () -> of("local[64]").require(new Footprint("the work", 0, 1e8, 64)));
  }
}
