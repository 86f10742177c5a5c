package groundwalk.spark.cluster;

import groundwalk.core.BadInputException;

/** The Spark that this JVM has loaded. */
public final class SparkVersion {
  public static final String LOADED = org.apache.spark.package$.MODULE$.SPARK_VERSION();

  private SparkVersion() {}

  /** An older one would sample to the end, and only then miss a method. */
  public static void require() {
    if (LOADED.matches("([0-2]|3\\.[0-4])\\..*")) {
      throw new BadInputException(
          "Spark "
              + LOADED
              + " is too old; use Spark 3.5 or newer, or submit without SPARK_HOME for the bundled one");
    }
  }
}
