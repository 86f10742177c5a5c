package groundwalk.spark;

import groundwalk.job.Job;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.DoubleAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A round advances every chain by one segment and writes one checkpoint. */
final class Rounds {
  private Rounds() {}

  static void write(
      SparkSession spark,
      Broadcast<Job> job,
      Plan plan,
      @Nullable Checkpoint from,
      Checkpoint to,
      long sliceNanos,
      DoubleAccumulator work) {
    JavaRDD<Row> advanced =
        dealt(spark, job.value(), plan, from)
            .mapPartitions(rows -> new Segment(job.value(), plan, sliceNanos, work, rows));
    to.folder().writeTable(spark.createDataFrame(advanced, Checkpoint.SCHEMA));
  }

  /** Deals the chains to tasks like cards, largest systems first, so that all get a fair share. */
  private static JavaRDD<Row> dealt(
      SparkSession spark, Job job, Plan plan, @Nullable Checkpoint from) {
    int chains = job.chains();
    int total = (int) job.chainCount();
    int tasks = Tasks.count(spark, total, plan.seconds(job));
    if (from == null) {
      return Tasks.context(spark)
          .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
          .flatMap(
              task ->
                  IntStream.iterate(total - 1 - task, item -> item >= 0, item -> item - tasks)
                      .mapToObj(item -> Checkpoint.blankRow(item / chains, item % chains))
                      .iterator());
    }
    return from.read(spark)
        .javaRDD()
        .mapToPair(
            row ->
                new Tuple2<>(
                    total - 1 - Rows.integer(row, "point") * chains - Rows.integer(row, "chain"),
                    row))
        .partitionBy(new HashPartitioner(tasks))
        .values();
  }
}
