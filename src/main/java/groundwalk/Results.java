package groundwalk;

import groundwalk.spark.store.Location;
import groundwalk.spark.store.Table;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The stored tables of a run, as DataFrames; docs/results.md lists their columns. */
public final class Results {
  private final SparkSession spark;
  private final Location folder;

  Results(SparkSession spark, Location folder) {
    this.spark = spark;
    this.folder = folder;
  }

  public Dataset<Row> estimates() {
    return Table.ESTIMATES.read(spark, folder);
  }

  public Dataset<Row> chains() {
    return Table.CHAINS.read(spark, folder);
  }

  public Dataset<Row> bins() {
    return Table.BINS.read(spark, folder);
  }

  public Dataset<Row> autocorrelation() {
    return Table.AUTOCORRELATION.read(spark, folder);
  }

  public Dataset<Row> samples() {
    return Table.SAMPLES.read(spark, folder);
  }
}
