package groundwalk.spark;

import groundwalk.chain.Chain;
import groundwalk.job.Job;
import java.io.Serializable;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * A committed table that holds a whole run: a row with the state of each chain, and rows with the
 * blocks of samples taken so far.
 */
record Checkpoint(Folder folder, int number) {
  static final String FOLDER = "checkpoints";
  static final StructType SCHEMA =
      Rows.schema(
          "point int, chain int, time double, moves long, jumps long, cpu_seconds double,"
              + " kernel string, state binary, samples binary");

  /** How far the chains are from a plan's targets. */
  record Census(long chains, long unfinished, double fraction, Set<String> kernels)
      implements Serializable {
    Census plus(Census other) {
      Set<String> both = new TreeSet<>(kernels);
      both.addAll(other.kernels);
      return new Census(
          chains + other.chains, unfinished + other.unfinished, fraction + other.fraction, both);
    }
  }

  static Checkpoint numbered(Folder run, int number) {
    return new Checkpoint(run.child(FOLDER).child("%06d".formatted(number)), number);
  }

  static Row stateRow(int point, int number, Chain chain) {
    return Rows.of(
        point,
        number,
        chain.time(),
        chain.moves(),
        chain.jumps(),
        chain.cpuSeconds(),
        chain.kernel(),
        chain.save(),
        null);
  }

  static Row samplesRow(int point, int number, byte[] block) {
    return Rows.of(point, number, null, null, null, null, null, null, block);
  }

  /** A chain that has not started. */
  static Row blankRow(int point, int number) {
    return Rows.named(
        SCHEMA, Rows.of(point, number, Double.NaN, null, null, null, null, null, null));
  }

  Dataset<Row> read(SparkSession spark) {
    return folder.readTable(spark, SCHEMA);
  }

  /** The chains' rows, without their heavy columns. */
  JavaRDD<Row> summaries(SparkSession spark) {
    return read(spark).drop("state", "samples").javaRDD().filter(row -> row.getAs("time") != null);
  }

  Census census(SparkSession spark, Job job, Plan plan) {
    double[] weights = plan.weights(job);
    return summaries(spark)
        .map(
            row -> {
              int point = Rows.integer(row, "point");
              double time = Rows.number(row, "time");
              return new Census(
                  1,
                  time < plan.target(point) ? 1 : 0,
                  weights[point] * (plan.burnIn(point) + time),
                  Set.of(Rows.text(row, "kernel")));
            })
        .fold(new Census(0, 0, 0, Set.of()), Census::plus);
  }
}
