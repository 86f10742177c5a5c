package groundwalk;

import groundwalk.app.command.Calculations;
import groundwalk.app.study.AllKeys;
import groundwalk.job.Calculation;
import groundwalk.job.Progress;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.SparkVersion;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.engine.Runner;
import groundwalk.spark.store.InputFiles;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import groundwalk.spark.store.Table;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Runs Groundwalk from your own Spark program. */
public final class Groundwalk {
  private Groundwalk() {}

  /**
   * Runs a job as the {@code run} command does, without the report. The session is left running,
   * with its settings unchanged.
   *
   * @param job the job's keys and values, as in a job file; {@code out} is required
   * @throws IllegalArgumentException for bad input, with the cause and the remedy
   */
  public static Results run(SparkSession spark, Map<String, String> job) {
    return follow(Calculations.RUN, spark, job);
  }

  /** As {@link #run}, for the {@code optimise} command. */
  public static Results optimise(SparkSession spark, Map<String, String> job) {
    return follow(Calculations.OPTIMISE, spark, job);
  }

  /** As {@link #run}, for the {@code project} command. */
  public static Results project(SparkSession spark, Map<String, String> job) {
    return follow(Calculations.PROJECT, spark, job);
  }

  /** As {@link #run}, for the {@code lanczos} command. */
  public static Results lanczos(SparkSession spark, Map<String, String> job) {
    return follow(Calculations.LANCZOS, spark, job);
  }

  private static Results follow(
      Calculation calculation, SparkSession spark, Map<String, String> job) {
    SparkVersion.require();
    Settings settings = Settings.of(job, AllKeys.KEYS);
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    Location folder = Location.at(settings.text(Keys.OUT), hadoop);
    Runner.run(
        Calculations.ALL,
        calculation,
        Tasks.tuned(spark),
        folder,
        settings,
        new InputFiles(hadoop),
        Progress.SILENT);
    return new Results(spark, folder);
  }

  /** Opens the tables of an earlier run. */
  public static Results open(SparkSession spark, String folder) {
    Location run = Location.at(folder, spark.sparkContext().hadoopConfiguration());
    Manifest.open(run);
    Table.ESTIMATES.require(run);
    return new Results(spark, run);
  }
}
