package groundwalk.spark.engine;

import groundwalk.spark.cluster.Executors;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Block;
import groundwalk.spark.loop.GatheredPool;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.StopSignal;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Runs the rounds of a {@link GatheredPool} on Spark. */
final class DriverPool extends GatheredPool {
  /** Fewer bytes of sums reach the driver sooner than a shuffle could add them. */
  private static final long MOST_BYTES_UNADDED = 1 << 23;

  /** Spark refuses to send a task of more than 128 MB. */
  private static final long MOST_BYTES_IN_A_TASK = 1 << 24;

  private final SparkSession spark;
  private final Checkpoints checkpoints;
  private final StopSignal stop;
  private Checkpoints.@Nullable Committed last;

  DriverPool(
      Checkpoints checkpoints,
      StopSignal stop,
      Stage stage,
      List<TaskState> saved,
      Checkpoints.@Nullable Committed last) {
    super(stage, saved);
    spark = checkpoints.spark();
    this.checkpoints = checkpoints;
    this.stop = stop;
    this.last = last;
  }

  @Override
  protected int cores() {
    return spark.sparkContext().defaultParallelism();
  }

  /** What one Spark job returns stays well within Spark's limit, so many rows come in several. */
  @Override
  protected List<Block> run(Stage stage, List<Block> blocks, double sliceSeconds) {
    long limit = spark.sparkContext().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    double allowed = limit > 0 ? 0.7 * limit : Double.POSITIVE_INFINITY;
    double sums = (double) Double.BYTES * stage.mostSums() * blocks.size();
    if (stage.mostRows() == 0 && sums > Math.min(allowed, MOST_BYTES_UNADDED)) {
      return ShuffledSums.of(advanced(stage, blocks, sliceSeconds), stage.mostSums());
    }
    int atOnce =
        (int)
            Math.max(
                1,
                blocks.size()
                    * Math.min(
                        1,
                        Math.min(1e18, allowed)
                            / (sums + (double) Float.BYTES * stage.mostRows())));
    List<Block> all = new ArrayList<>();
    for (int from = 0; from < blocks.size(); from += atOnce) {
      all.addAll(
          Tasks.collect(
              advanced(
                  stage,
                  blocks.subList(from, Math.min(blocks.size(), from + atOnce)),
                  sliceSeconds)));
    }
    return all;
  }

  private JavaRDD<Block> advanced(Stage stage, List<Block> blocks, double sliceSeconds) {
    StopSignal signal = stop.among(Executors.of(spark.sparkContext()).count());
    int tasks =
        stage.mostRows() > 0
            ? blocks.size()
            : Math.max(parts(stage), Tasks.count(spark, blocks.size(), stage.seconds()));
    return Tasks.context(spark)
        .parallelize(blocks, Math.min(blocks.size(), tasks))
        .map(block -> block.advanced(stage, sliceSeconds, work -> signal.isRaised()))
        .setName(stage.name());
  }

  @Override
  public void checkpoint(Stage stage) {
    last =
        checkpoints.commit(stage, Tasks.context(spark).parallelize(all(stage), parts(stage)), last);
  }

  private int parts(Stage stage) {
    return 1
        + (int)
            (all(stage).stream()
                    .map(TaskState::state)
                    .mapToLong(state -> state == null ? 0 : state.length)
                    .sum()
                / MOST_BYTES_IN_A_TASK);
  }
}
