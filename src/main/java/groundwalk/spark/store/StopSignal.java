package groundwalk.spark.store;

import groundwalk.spark.cluster.Tasks;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Asks running tasks to hand in their chains. It is a file, the one channel that reaches them. The
 * tasks of one executor share their looks at it.
 */
public record StopSignal(Broadcast<StopSignal.Watch> watch, long pollNanos)
    implements Serializable {
  private static final String FILE = "_stop";

  /** Between two looks of one executor, at a local disk and at other storage. */
  private static final long LOCAL_NANOS = 200_000_000;

  private static final long REMOTE_NANOS = 2_000_000_000;

  /** Between two looks of any executors, which holds a whole cluster to 50 a second. */
  private static final long LEAST_NANOS = 20_000_000;

  public static StopSignal of(SparkSession spark, Location run) {
    return new StopSignal(
        Tasks.context(spark)
            .broadcast(
                new Watch(
                    run.url(),
                    new SerializableConfiguration(spark.sparkContext().hadoopConfiguration()))),
        run.isLocal() ? LOCAL_NANOS : REMOTE_NANOS);
  }

  /** For a round on so many executors. */
  public StopSignal among(int executors) {
    return new StopSignal(watch, Math.max(pollNanos, executors * LEAST_NANOS));
  }

  public static void raise(Location run) {
    run.write(FILE, "");
  }

  public static void clear(Location run) {
    run.delete(FILE);
  }

  /** Cheap enough to ask every few milliseconds. Throws if the task has been killed. */
  public boolean isRaised() {
    Tasks.stopIfKilled();
    return watch.value().isRaised(pollNanos);
  }

  /** Spark keeps one copy of a broadcast in each JVM. */
  static final class Watch implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String url;
    private final SerializableConfiguration hadoop;
    private final AtomicLong lastLook = new AtomicLong();
    private volatile boolean raised;

    Watch(String url, SerializableConfiguration hadoop) {
      this.url = url;
      this.hadoop = hadoop;
    }

    boolean isRaised(long pollNanos) {
      long last = lastLook.get();
      long now = System.currentTimeMillis();
      if (!raised
          && Math.abs(now - last) * 1e6 > pollNanos
          && lastLook.compareAndSet(last, now)
          && Location.at(url, hadoop.value()).child(FILE).exists()) {
        raised = true;
      }
      return raised;
    }
  }
}
