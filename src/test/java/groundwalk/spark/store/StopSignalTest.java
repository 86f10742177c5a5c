package groundwalk.spark.store;

import static org.junit.jupiter.api.Assertions.assertFalse;

import groundwalk.app.cli.Cli;
import groundwalk.spark.cluster.Tasks;
import groundwalk.support.Await;
import java.nio.file.Path;
import java.util.Collections;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StopSignalTest {
  /** Among 100,000 executors, the second look comes after half an hour. */
  @Test
  void theTasksOfAnExecutorShareOneLookWhichIsRareOnALargeCluster(@TempDir Path scratch)
      throws Exception {
    SparkSession spark = Cli.spark();
    Location run = Location.at(scratch.toString(), spark.sparkContext().hadoopConfiguration());
    StopSignal laptop = StopSignal.of(spark, run);
    StopSignal cluster = laptop.among(100_000);
    JavaRDD<Boolean> looks =
        Tasks.context(spark)
            .parallelize(Collections.nCopies(8, 0), 8)
            .map(task -> cluster.isRaised());
    assertFalse(Tasks.collect(looks).contains(true));
    StopSignal.raise(run);
    assertFalse(Tasks.collect(looks).contains(true));
    Await.until("the signal is seen", laptop::isRaised);
    assertFalse(Tasks.collect(looks).contains(false));
  }
}
