package groundwalk.spark;

import groundwalk.core.Names;
import groundwalk.job.Job;
import groundwalk.job.Point;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The stored tables and their columns; docs/results.md explains each. */
public enum Table {
  ESTIMATES(
      "observable string, mean double, error double, variance double, tau double, tau_moves double,"
          + " ess double, r_hat double, exact double, chains int, time double, moves long,"
          + " cpu_seconds double, burn_in double, tau_emcee double, mcse double, ess_bulk double,"
          + " r_hat_split double, r_hat_plain double, warning string"),
  CHAINS(
      "chain int, burn_in double, time double, moves long, jumps long, cpu_seconds double, kernel string"),
  BINS(
      "observable string, chain int, time double, moves long, jumps long, cpu_seconds double,"
          + " mean double, variance double, imaginary double, width double, means doubles,"
          + " first_lag double, rho doubles"),
  AUTOCORRELATION("observable string, lag double, rho double"),
  SAMPLES("chain int, time double, bits string");

  private final String columns;

  Table(String columns) {
    this.columns = columns;
  }

  public StructType schema() {
    return schema("");
  }

  /** Every table starts with the columns that name a parameter point. */
  StructType schema(String extraColumns) {
    return Rows.schema("point int, sites int, sampler string, " + columns + extraColumns);
  }

  /** A row of this table: the point's columns, then these values, with NaN as null. */
  Row row(Job job, int index, @Nullable Object... values) {
    Point point = job.points().get(index);
    return Rows.of(
        Stream.concat(
                Stream.of(index, point.sites(), Names.of(point.sampler())), Arrays.stream(values))
            .toArray());
  }

  public Folder in(Folder run) {
    return run.child(Names.of(this));
  }

  public Dataset<Row> read(SparkSession spark, Folder run) {
    return in(run).readTable(spark, schema());
  }
}
