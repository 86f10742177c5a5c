package groundwalk.spark.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** How work is cut into Spark tasks. */
public final class Tasks {
  private Tasks() {}

  /** Broadcasts and parallelises any Serializable value, whatever spark.serializer is. */
  public static JavaSparkContext context(SparkSession spark) {
    return new Parcel.Context(spark);
  }

  /** The way back, in place of {@link JavaRDD#collect}. */
  public static <T> List<T> collect(JavaRDD<T> items) {
    return items.map(Parcel::of).collect().stream().map(Parcel::<T>open).toList();
  }

  /**
   * Several a core to even out the load, unless the work is too short to repay them. A cluster's
   * executors may not have registered yet.
   */
  public static int count(SparkSession spark, long items, double seconds) {
    int cores = spark.sparkContext().defaultParallelism();
    double most = Math.max(8L * cores, spark.sparkContext().isLocal() ? 0 : 256);
    long turns = (long) Math.ceil(Math.min(most, seconds / 2) / cores);
    return (int) Math.max(1, Math.min(items, cores * Math.max(1, turns)));
  }

  /** Killing a task only sets a flag, so long loops call this. */
  public static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (task != null && task.isInterrupted()) {
      throw new TaskKilledException("cancelled");
    }
  }

  /** Runs beside the calling thread, whose Spark properties it inherits. */
  public static CompletableFuture<Void> aside(Runnable work) {
    return CompletableFuture.runAsync(
        work,
        task -> {
          Thread thread = new Thread(task, "groundwalk-aside");
          thread.setDaemon(true);
          thread.start();
        });
  }

  /** A session with settings that suit a few small stages; the caller's own stay as they are. */
  public static SparkSession tuned(SparkSession shared) {
    SparkSession spark = shared.newSession();
    spark.conf().set("spark.sql.adaptive.enabled", false);
    spark.conf().set("spark.sql.shuffle.partitions", spark.sparkContext().defaultParallelism());
    // Rows are few and can be large, and a batch of 4096 might not fit.
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    // Compiling a query takes longer than interpreting it over so few rows.
    spark.conf().set("spark.sql.codegen.wholeStage", false);
    spark.conf().set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
    spark.conf().set("parquet.block.size", 16 << 20);
    spark.conf().set("parquet.enable.dictionary#means.list.element", false);
    spark.conf().set("parquet.page.size.row.check.min", 1);
    return spark;
  }
}
