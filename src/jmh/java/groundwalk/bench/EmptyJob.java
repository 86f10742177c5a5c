package groundwalk.bench;

import org.apache.spark.sql.SparkSession;

/** The least that a Spark job can do: write one Parquet file. */
public final class EmptyJob {
  private EmptyJob() {}

  public static void main(String[] arguments) {
    SparkSession spark =
        SparkSession.builder()
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
    spark.range(0, 1, 1, 1).write().parquet(arguments[0]);
    spark.stop();
  }
}
