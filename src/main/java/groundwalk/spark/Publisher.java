package groundwalk.spark;

import groundwalk.chain.Samples;
import groundwalk.job.Job;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Writes a run's tables from a checkpoint. */
final class Publisher {
  private Publisher() {}

  static Analysis.Summary publish(SparkSession spark, Broadcast<Job> job, Position at, Folder run) {
    Plan plan = at.plan();
    Checkpoint checkpoint = at.checkpoint();
    // First to go and last to come, so that a table of estimates means that the others are whole.
    Table.ESTIMATES.in(run).deleteTable();
    // Side by side, because each of these queries spends most of a small run being planned.
    CompletableFuture<Void> others =
        Tasks.aside(
            () -> {
              Table.CHAINS.write(
                  spark,
                  run,
                  checkpoint
                      .read(spark)
                      .drop("state", "samples")
                      .javaRDD()
                      .filter(row -> row.getAs("time") != null)
                      .map(row -> chainRow(job.value(), plan, row)));
              Table.SAMPLES.write(
                  spark,
                  run,
                  job.value().points().get(0).ensemble().samples() == 0
                      ? Tasks.context(spark).emptyRDD()
                      : checkpoint
                          .read(spark)
                          .select("point", "chain", "samples")
                          .javaRDD()
                          .flatMap(row -> sampleRows(job.value(), row)));
              Table.BINS.write(spark, run, Analysis.bins(spark, job, checkpoint));
            });
    Analysis.Summary summary;
    try {
      summary = Analysis.summarise(spark, job, at);
      Table.AUTOCORRELATION.store(spark, run, summary.curves());
    } finally {
      others.join();
    }
    Table.ESTIMATES.store(spark, run, summary.estimates());
    return summary;
  }

  private static Row chainRow(Job job, Plan plan, Row row) {
    int point = Rows.integer(row, "point");
    return Table.CHAINS.pointRow(
        job,
        point,
        row.getAs("chain"),
        plan.burnIn(point),
        Math.max(0, Rows.number(row, "time")),
        row.getAs("moves"),
        row.getAs("jumps"),
        row.getAs("cpu_seconds"),
        row.getAs("kernel"));
  }

  private static Iterator<Row> sampleRows(Job job, Row row) {
    byte[] block = row.getAs("samples");
    if (block == null) {
      return Collections.emptyIterator();
    }
    int point = Rows.integer(row, "point");
    int chain = Rows.integer(row, "chain");
    return Samples.unpack(block, job.points().get(point).sites()).stream()
        .map(sample -> Table.SAMPLES.pointRow(job, point, chain, sample.time(), sample.bits()))
        .iterator();
  }
}
