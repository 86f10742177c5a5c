package groundwalk.spark.cluster;

import groundwalk.core.Memory;
import groundwalk.job.Footprint;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;

/**
 * What is known of the JVMs that will run a job's tasks, before Spark has started them.
 *
 * @param slots the tasks that each runs at once; one where only the cluster knows
 */
public record Executors(boolean local, int slots, double heapBytes) {
  public static Executors of(SparkConf conf) {
    Matcher master =
        Pattern.compile("local(?:\\[ *(\\d{1,6}|\\*) *(?:,.*)?])?")
            .matcher(conf.get("spark.master", "local[*]"));
    int cpus = Math.max(1, conf.getInt("spark.task.cpus", 1));
    if (!master.matches()) {
      // The two are Spark's defaults.
      return new Executors(
          false,
          Math.max(1, conf.getInt("spark.executor.cores", 1) / cpus),
          0x1p20 * conf.getSizeAsMb("spark.executor.memory", "1g"));
    }
    int cores =
        master.group(1) == null
            ? 1
            : master.group(1).equals("*")
                ? Runtime.getRuntime().availableProcessors()
                : Integer.parseInt(master.group(1));
    return new Executors(
        true, Math.max(1, cores / cpus), (double) Runtime.getRuntime().maxMemory());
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
