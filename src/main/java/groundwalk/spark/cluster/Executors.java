package groundwalk.spark.cluster;

import groundwalk.core.BadInputException;
import groundwalk.core.Memory;
import groundwalk.job.Footprint;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/**
 * What is known of the JVMs that will run a job's tasks, before Spark has started them.
 *
 * @param slots the tasks that each runs at once; one where only the cluster knows
 * @param spark starts Spark, which is done only where the settings do not tell
 */
public record Executors(
    SparkConf conf, boolean local, int slots, double heapBytes, Supplier<SparkContext> spark) {
  /** Executors register one by one, so their number counts once it has stood for so long. */
  private static final Duration SETTLED = Duration.ofSeconds(5);

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  public static Executors of(SparkContext running) {
    return of(running.getConf(), () -> running);
  }

  public static Executors of(SparkConf conf, Supplier<SparkContext> spark) {
    Matcher master =
        Pattern.compile("local(?:\\[ *(\\d{1,6}|\\*) *(?:,.*)?])?")
            .matcher(conf.get("spark.master", "local[*]"));
    int cpus = Math.max(1, conf.getInt("spark.task.cpus", 1));
    if (!master.matches()) {
      // The two are Spark's defaults.
      return new Executors(
          conf,
          false,
          Math.max(1, conf.getInt("spark.executor.cores", 1) / cpus),
          0x1p20 * conf.getSizeAsMb("spark.executor.memory", "1g"),
          spark);
    }
    int cores =
        master.group(1) == null
            ? 1
            : master.group(1).equals("*")
                ? Runtime.getRuntime().availableProcessors()
                : Integer.parseInt(master.group(1));
    return new Executors(
        conf, true, Math.max(1, cores / cpus), (double) Runtime.getRuntime().maxMemory(), spark);
  }

  /** The tasks that can run at once, as far as the settings tell; else zero. */
  private int askedFor() {
    if (local) {
      return slots;
    }
    if (conf.contains("spark.cores.max")) {
      return conf.getInt("spark.cores.max", 0) / cpus();
    }
    boolean dynamic = conf.getBoolean("spark.dynamicAllocation.enabled", false);
    long executors =
        conf.getInt(
            dynamic ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances", 0);
    return executors == Integer.MAX_VALUE
        ? 0
        : (int) Math.min(Integer.MAX_VALUE, executors * slots);
  }

  private int cpus() {
    return Math.max(1, conf.getInt("spark.task.cpus", 1));
  }

  /** The driver is listed too. */
  private int registered() {
    return spark.get().statusTracker().getExecutorInfos().length - 1;
  }

  /**
   * The tasks that can run at once, by the settings or else by the executors that are there now.
   */
  public int cores() {
    if (askedFor() > 0) {
      return askedFor();
    }
    // Spark counts at least two, even with none.
    int counted = Math.max(1, spark.get().defaultParallelism() / cpus());
    return conf.contains("spark.executor.cores")
        ? registered() * slots
        : registered() > 0 ? counted : 0;
  }

  /** The same, once the executors have come. */
  public int awaitCores() {
    int cores = cores();
    for (long began = System.nanoTime(), since = began;
        askedFor() == 0 && (cores == 0 || System.nanoTime() - since < SETTLED.toNanos()); ) {
      if (System.nanoTime() - began > PATIENCE.toNanos()) {
        throw new BadInputException(
            "cores is all, but Spark's executors have not all come; give their number with --cores N");
      }
      LockSupport.parkNanos(100_000_000);
      int now = cores();
      since = now == cores ? since : System.nanoTime();
      cores = now;
    }
    return cores;
  }

  /** How many there are or will be. */
  public int count() {
    return local ? 1 : Math.max(registered(), askedFor() / slots);
  }

  /** Refuses work that cannot fit. In local mode the driver's heap holds the tasks as well. */
  public void require(Footprint work) {
    int running = Math.min(slots, work.tasks());
    String what =
        "%s, in %d %s at once,".formatted(work.what(), running, running == 1 ? "task" : "tasks");
    if (local) {
      Memory.require(
          what,
          work.driverBytes() + running * work.taskBytes(),
          heapBytes,
          "driver",
          running > 1 ? "use fewer cores" : "make it smaller");
      return;
    }
    Memory.require(work.what(), work.driverBytes());
    Memory.require(
        what,
        running * work.taskBytes(),
        heapBytes,
        "executor",
        running > 1 ? "use fewer --executor-cores" : "make it smaller");
  }
}
