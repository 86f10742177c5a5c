package groundwalk.spark.engine;

import groundwalk.core.Unpacker;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.Checkpoint;
import groundwalk.spark.store.Retry;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/**
 * What a checkpoint holds.
 *
 * @param unfinished chains short of their plan's target
 * @param seconds the work done, as the plan estimates it
 */
record CheckpointSummary(
    long rows, long chains, long unfinished, double seconds, Set<String> kernels)
    implements Serializable {
  private static final CheckpointSummary EMPTY = new CheckpointSummary(0, 0, 0, 0, Set.of());

  /** Reads everything, and fails unless each chain is there and each checksum holds. */
  static CheckpointSummary of(SparkSession spark, Checkpoint checkpoint, Stage stage) {
    return Retry.of(
        () -> {
          JavaRDD<CheckpointSummary> counts = checkpoint.rows(spark).map(row -> count(row, stage));
          CheckpointSummary summary =
              sum(
                  Tasks.collect(counts.mapPartitions(part -> List.of(sum(part)).iterator()))
                      .iterator());
          if (summary.chains != stage.taskCount()
              || (checkpoint.wasCommitted()
                  && checkpoint.marker().path("rows").asLong() != summary.rows)) {
            throw new Checkpoint.Damage("rows are missing");
          }
          return summary;
        });
  }

  private static CheckpointSummary count(TaskState row, Stage stage) {
    byte[] bytes = row.samples() == null ? row.state() : row.samples();
    if (bytes != null && !Unpacker.isIntact(bytes)) {
      throw new Checkpoint.Damage("a checksum does not match");
    }
    if (!row.isTask()) {
      return new CheckpointSummary(1, 0, 0, 0, Set.of());
    }
    double time = row.effort().time();
    if (Double.isNaN(time)) {
      throw new Checkpoint.Damage("a column is missing");
    }
    return new CheckpointSummary(
        1,
        1,
        row.isUnfinished(stage) ? 1 : 0,
        stage.parts() * stage.cost(row.point()) * (time - stage.origin(row.point())),
        row.kernel() == null ? Set.of() : Set.of(row.kernel()));
  }

  private static CheckpointSummary sum(Iterator<CheckpointSummary> parts) {
    CheckpointSummary sum = EMPTY;
    while (parts.hasNext()) {
      CheckpointSummary part = parts.next();
      Set<String> kernels = new TreeSet<>(sum.kernels);
      kernels.addAll(part.kernels);
      sum =
          new CheckpointSummary(
              sum.rows + part.rows,
              sum.chains + part.chains,
              sum.unfinished + part.unfinished,
              sum.seconds + part.seconds,
              kernels);
    }
    return sum;
  }
}
