package groundwalk.spark.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.DoubleAccumulator;
import scala.Tuple4;

/** Adds the work of running tasks, which arrives with heartbeats, to that of finished ones. */
public final class ProgressListener extends SparkListener implements AutoCloseable {
  private final SparkSession spark;
  private final DoubleAccumulator work;
  private final DoubleConsumer sink;
  private final Map<Long, Double> running = new HashMap<>();
  private final Set<Long> ended = new HashSet<>();

  public ProgressListener(SparkSession spark, DoubleConsumer sink) {
    this.spark = spark;
    this.sink = sink;
    work = spark.sparkContext().doubleAccumulator();
    spark.sparkContext().addSparkListener(this);
  }

  public DoubleAccumulator work() {
    return work;
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate event) {
    // By position: the named accessor's type differs between Scala 2.12 and 2.13.
    for (Object task : list(event.productElement(1))) {
      Tuple4<?, ?, ?, ?> updates = (Tuple4<?, ?, ?, ?>) task;
      for (Object update : list(updates._4())) {
        if (update instanceof AccumulableInfo info
            && info.id() == work.id()
            && info.update().isDefined()
            && !ended.contains((Long) updates._1())) {
          running.put((Long) updates._1(), (Double) info.update().get());
        }
      }
    }
    report();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    running.remove(event.taskInfo().taskId());
    ended.add(event.taskInfo().taskId());
    report();
  }

  private void report() {
    sink.accept(work.sum() + running.values().stream().mapToDouble(Double::doubleValue).sum());
  }

  private static List<Object> list(Object sequence) {
    List<Object> list = new ArrayList<>();
    scala.collection.Iterator<?> items = ((scala.collection.Iterable<?>) sequence).iterator();
    while (items.hasNext()) {
      list.add(items.next());
    }
    return list;
  }

  @Override
  public void close() {
    spark.sparkContext().removeSparkListener(this);
  }
}
