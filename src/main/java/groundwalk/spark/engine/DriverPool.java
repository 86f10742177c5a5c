package groundwalk.spark.engine;

import groundwalk.core.TreeSum;
import groundwalk.spark.cluster.Parcel;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Block;
import groundwalk.spark.loop.GatheredPool;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.StopSignal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SerializableWritable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Runs the rounds of a {@link GatheredPool} on Spark. */
final class DriverPool extends GatheredPool {
  /** The driver holds this much several times over while it receives it. */
  private static final long MOST_BYTES_AT_ONCE = 1 << 27;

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

  /** Fetches the sums in slices, each well within what Spark lets one job return. */
  @Override
  protected List<TaskState> run(Stage stage, List<Block> blocks, double sliceSeconds) {
    StopSignal signal = stop;
    JavaRDD<SerializableWritable<Parcel>> advanced =
        Tasks.context(spark)
            .parallelize(
                blocks,
                Math.min(
                    blocks.size(),
                    Math.max(parts(stage), Tasks.count(spark, blocks.size(), stage.seconds()))))
            .map(
                block -> Parcel.of(block.advanced(stage, sliceSeconds, work -> signal.isRaised())));
    long limit = spark.sparkContext().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    long bytes = Math.min(MOST_BYTES_AT_ONCE, limit > 0 ? limit / 2 : Long.MAX_VALUE);
    int width = (int) Math.max(1, bytes / Double.BYTES / blocks.size());
    boolean sliced = stage.mostSums() > width;
    if (sliced) {
      advanced.persist(StorageLevel.MEMORY_AND_DISK());
    }
    List<TaskState> states = new ArrayList<>();
    for (int from = 0; from == 0 || from < stage.mostSums(); from += width) {
      int first = from;
      List<Block> slices =
          Tasks.collect(
              advanced.map(
                  parcel -> {
                    Block block = Parcel.open(parcel);
                    return new Block(
                        block.states(), ArrayUtils.subarray(block.sums(), first, first + width));
                  }));
      slices.stream().filter(block -> first == 0).forEach(block -> states.addAll(block.states()));
      slices.stream()
          .collect(Collectors.groupingBy(Block::point))
          .forEach(
              (point, own) ->
                  sums.merge(
                      point,
                      TreeSum.of(0, own.size(), k -> own.get(k).sums()),
                      ArrayUtils::addAll));
    }
    if (sliced) {
      advanced.unpersist(false);
    }
    return states;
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
