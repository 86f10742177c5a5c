package groundwalk.spark.engine;

import groundwalk.job.Effort;
import groundwalk.job.Job;
import groundwalk.job.Method;
import groundwalk.job.Samples;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Plan;
import groundwalk.spark.loop.Shared;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.Checkpoint;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Retry;
import groundwalk.spark.store.Rows.ChainRow;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.SampleRow;
import groundwalk.spark.store.Table;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Writes a run's tables from a checkpoint. */
final class Publisher {
  private Publisher() {}

  /**
   * Whether the run's tables hold anything that tables from here would lack, as they do once
   * checkpoints are lost.
   */
  static boolean wouldLose(SparkSession spark, @Nullable Standing at, Location run) {
    if (!Table.ESTIMATES.in(run).hasParts() && !Table.CHAINS.in(run).hasParts()) {
      return false;
    }
    if (at == null) {
      return true;
    }
    try {
      if (Table.CHAINS.in(run).hasParts()) {
        return Retry.of(() -> anyChainIsBehind(spark, at.checkpoint(), run));
      }
    } catch (Exception e) {
      // Without their chains, only a finished run is sure to match the tables.
    }
    return !at.isDone();
  }

  private static boolean anyChainIsBehind(SparkSession spark, Checkpoint checkpoint, Location run) {
    Column time = functions.col("time");
    Column[] chain = {functions.col("point"), functions.col("chain")};
    return !checkpoint
        .read(spark)
        .select(chain[0], chain[1], functions.greatest(time, functions.lit(0.0)).as("time"))
        .union(Table.CHAINS.read(spark, run).select(chain[0], chain[1], functions.negate(time)))
        .groupBy(chain)
        .agg(functions.sum(time).as("time"))
        .where(time.lt(0))
        .isEmpty();
  }

  /** Returns the estimates. */
  static List<EstimateRow> write(SparkSession spark, Analysis analysis, Location run) {
    Shared<Job> job = analysis.at.stage().job();
    Plan plan = analysis.at.plan();
    JavaRDD<TaskState> saved = analysis.at.checkpoint().rows(spark);
    // Side by side, because each of these queries spends most of a small run being planned.
    CompletableFuture<Void> others =
        Tasks.aside(
            () -> {
              Table.CHAINS.write(
                  spark,
                  run,
                  saved.filter(TaskState::isTask).map(row -> chainRow(job.get(), plan, row)));
              Table.SAMPLES.write(
                  spark,
                  run,
                  job.get().points().get(0).storesSamples()
                      ? saved.flatMap(row -> sampleRows(job.get(), row))
                      : Tasks.context(spark).emptyRDD());
              Table.BINS.write(spark, run, analysis.bins());
            });
    try {
      Table.AUTOCORRELATION.store(spark, run, analysis.curves());
      if (!analysis.stages().isEmpty()) {
        Table.PROJECTION.store(spark, run, analysis.stages());
      }
    } finally {
      others.join();
    }
    List<EstimateRow> estimates = analysis.estimates();
    Table.ESTIMATES.store(spark, run, estimates);
    return estimates;
  }

  private static ChainRow chainRow(Job job, Plan plan, TaskState row) {
    Effort measured = row.effort().at(Math.max(0, row.effort().time()));
    return new ChainRow(
        job.points().get(row.point()).label(row.point()),
        row.chain(),
        plan.burnIn(row.point()),
        measured,
        row.kernel());
  }

  private static Iterator<SampleRow> sampleRows(Job job, TaskState row) {
    Method.Label label = job.points().get(row.point()).label(row.point());
    return Stream.ofNullable(row.samples())
        .flatMap(block -> Samples.unpack(block, label.sites()).stream())
        .map(sample -> new SampleRow(label, row.chain(), sample.time(), sample.bits()))
        .iterator();
  }
}
