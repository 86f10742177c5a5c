package groundwalk.spark.store;

import groundwalk.spark.cluster.Tasks;
import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Asks running tasks to hand in their chains. It is a file, the one channel that reaches them. */
public final class StopSignal implements Serializable {
  private static final String FILE = "_stop";

  private final String url;
  private final long pollNanos;
  private final Broadcast<SerializableConfiguration> hadoop;
  private transient long lastLook;
  private transient boolean raised;

  public StopSignal(SparkSession spark, Location run) {
    url = run.url();
    pollNanos = run.isLocal() ? 200_000_000 : 2_000_000_000;
    hadoop =
        Tasks.context(spark)
            .broadcast(new SerializableConfiguration(spark.sparkContext().hadoopConfiguration()));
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
    long now = System.nanoTime();
    if (!raised && (lastLook == 0 || now - lastLook > pollNanos)) {
      lastLook = now;
      raised = Location.at(url, hadoop.value().value()).child(FILE).exists();
    }
    return raised;
  }
}
