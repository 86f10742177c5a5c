package groundwalk.spark.engine;

import groundwalk.job.Progress;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.cluster.Parcel;
import groundwalk.spark.cluster.ProgressListener;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Measuring;
import groundwalk.spark.loop.Segment;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskPool;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.StopSignal;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.DoubleAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Tasks too many or too large for the driver. They live in the run's folder: every round reads one
 * checkpoint and commits the next.
 */
final class StoredPool implements TaskPool {
  /** In a row. By then a round of the default interval is one leg. */
  private static final int MOST_LOSSES = 8;

  private final SparkSession spark;
  private final Checkpoints checkpoints;
  private final StopSignal stop;
  private final Progress progress;

  /** The last checkpoint, and the stage whose targets its summary counts by. */
  private Checkpoints.@Nullable Committed last;

  private Stage counted;

  StoredPool(
      Checkpoints checkpoints,
      StopSignal stop,
      Progress progress,
      Stage stage,
      Checkpoints.@Nullable Committed last) {
    spark = checkpoints.spark();
    this.checkpoints = checkpoints;
    this.stop = stop;
    this.progress = progress;
    counted = stage;
    this.last = last;
  }

  /** After the first round. */
  Checkpoints.Committed last() {
    return Objects.requireNonNull(last);
  }

  /** Targets rise only once every task has reached its own. */
  @Override
  public long unfinished(Stage stage) {
    return last == null
        ? stage.taskCount()
        : last.summary().unfinished()
            + IntStream.range(0, stage.points())
                .filter(point -> stage.target(point) > counted.target(point))
                .mapToLong(stage::tasks)
                .sum();
  }

  @Override
  public void advance(Stage stage, double seconds) {
    double before = last == null ? 0 : last.summary().seconds();
    progress.update(stage.name(), before / stage.seconds());
    last =
        stage.parts() > 1
            ? spread((Measuring) stage, seconds)
            : independent(stage, seconds, before);
    counted = stage;
  }

  private Checkpoints.Committed independent(Stage stage, double seconds, double before) {
    double total = stage.seconds();
    double slice =
        seconds / Math.ceil((double) unfinished(stage) / spark.sparkContext().defaultParallelism());
    StopSignal signal = stop.among(Executors.of(spark.sparkContext()).count());
    try (ProgressListener listener =
        new ProgressListener(
            spark, work -> progress.update(stage.name(), (before + work) / total))) {
      return checkpoints.commit(
          stage, advanced(dealt(stage), stage, slice, signal, listener.work()), last);
    }
  }

  /**
   * A lost executor takes its parts with it. The round is then repeated, and is shorter each time
   * so that one gets through.
   */
  private Checkpoints.Committed spread(Measuring stage, double seconds) {
    for (int losses = 0; ; losses++) {
      long began = System.nanoTime();
      try (SpreadRound round =
          new SpreadRound(spark, stage, last == null ? null : last.checkpoint())) {
        while (round.advance()
            && System.nanoTime() - began < 1e9 * seconds / (1 << losses)
            && !stop.isRaised()) {
          progress.update(stage.name(), round.work() / stage.seconds());
        }
        return checkpoints.commit(stage, round.rows(), last);
      } catch (Exception e) { // Scala throws checked exceptions that no signature declares.
        if (!SpreadRound.lostParts(e) || losses == MOST_LOSSES) {
          throw e;
        }
        progress.warn("an executor was lost with its walkers; going on from the last checkpoint");
      }
    }
  }

  /** The round has written one. */
  @Override
  public void checkpoint(Stage stage) {}

  private static JavaRDD<TaskState> advanced(
      JavaRDD<TaskState> tasks,
      Stage stage,
      double slice,
      StopSignal stop,
      DoubleAccumulator done) {
    Segment.Supervisor supervisor =
        work -> {
          done.add(work);
          return stop.isRaised();
        };
    return tasks
        .mapPartitions(rows -> new Segment(stage, slice, supervisor, rows))
        .map(Segment.Output::state)
        .setName(stage.name());
  }

  /**
   * Deals the tasks like cards, largest systems first, so that all cores get a fair share. Every
   * point has equally many.
   */
  private JavaRDD<TaskState> dealt(Stage stage) {
    int each = stage.tasks(0);
    int total = (int) stage.taskCount();
    int hands = Tasks.count(spark, total, stage.seconds());
    if (last == null) {
      return Tasks.context(spark)
          .parallelize(IntStream.range(0, hands).boxed().toList(), hands)
          .flatMap(
              hand ->
                  IntStream.iterate(total - 1 - hand, item -> item >= 0, item -> item - hands)
                      .mapToObj(
                          item ->
                              TaskState.of(
                                  item / each, item % each, stage.origin(item / each), null))
                      .iterator());
    }
    return last.checkpoint()
        .rows(spark)
        .mapToPair(
            row -> new Tuple2<>(total - 1 - row.point() * each - row.chain(), Parcel.of(row)))
        .partitionBy(new HashPartitioner(hands))
        .values()
        .map(Parcel::open);
  }
}
