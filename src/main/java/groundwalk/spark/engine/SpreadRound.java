package groundwalk.spark.engine;

import groundwalk.job.Job;
import groundwalk.job.Method;
import groundwalk.job.Spread;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Measuring;
import groundwalk.spark.loop.Shared;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.Checkpoint;
import groundwalk.spark.store.Retry;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;

/**
 * One round of simulations that are each {@link Spread} over several tasks. Every leg is one Spark
 * job. The parts stay on their executors, what they send goes by a shuffle, and only their reports
 * reach the driver.
 */
final class SpreadRound implements AutoCloseable {
  private static final byte[] NOTHING = {};

  private final SparkSession spark;
  private final Measuring stage;

  /**
   * Part k of simulation n has the number n parts + k, and lies in that partition modulo their
   * count.
   */
  private final HashPartitioner partitioner;

  /** By point, and then by chain. */
  private final List<Spread> simulations = new ArrayList<>();

  /** Each part's number, its state and its last report. */
  private JavaRDD<Tuple3<Integer, byte[], byte[]>> parts;

  /** From the last checkpoint, or afresh without one. */
  SpreadRound(SparkSession spark, Measuring stage, @Nullable Checkpoint last) {
    this.spark = spark;
    this.stage = stage;
    int chains = stage.tasks(0);
    int each = stage.parts();
    int total = (int) stage.taskCount() * each;
    // A cluster's executors may not have registered yet.
    int count =
        spark.sparkContext().isLocal()
            ? Math.min(total, spark.sparkContext().defaultParallelism())
            : total;
    partitioner = new HashPartitioner(count);
    Map<Integer, byte[]> saved = new HashMap<>();
    if (last == null) {
      parts =
          Tasks.context(spark)
              .parallelize(IntStream.range(0, count).boxed().toList(), count)
              .flatMap(
                  first ->
                      IntStream.iterate(first, number -> number < total, number -> number + count)
                          .mapToObj(number -> new Tuple3<>(number, NOTHING, NOTHING))
                          .iterator());
    } else {
      JavaRDD<TaskState> rows = last.rows(spark);
      Retry.of(() -> Tasks.collect(rows.filter(TaskState::isTask)))
          .forEach(
              row ->
                  saved.put(
                      row.point() * chains + row.chain(), Objects.requireNonNull(row.state())));
      parts =
          rows.filter(row -> row.part() > 0)
              .mapToPair(
                  row ->
                      new Tuple2<>(
                          (row.point() * chains + row.chain()) * each + row.part() - 1,
                          Objects.requireNonNull(row.state())))
              .partitionBy(partitioner)
              .map(part -> new Tuple3<>(part._1(), part._2(), NOTHING));
    }
    for (int number = 0; number < stage.taskCount(); number++) {
      simulations.add(
          (Spread) stage.open(number / chains).task(number % chains, saved.get(number)));
    }
  }

  /** Runs one more leg of each simulation that is short of its target, and says whether any was. */
  boolean advance() {
    Map<Integer, Spread.Leg> legs = new TreeMap<>();
    for (int k = 0; k < simulations.size(); k++) {
      int number = k;
      simulations
          .get(number)
          .nextLeg(stage.target(number / stage.tasks(0)))
          .ifPresent(leg -> legs.put(number, leg));
    }
    if (legs.isEmpty()) {
      return false;
    }
    Orders orders = new Orders(stage.job(), stage.tasks(0), stage.parts(), legs);
    JavaRDD<Tuple3<Integer, byte[], byte[]>> next =
        parts
            .zipPartitions(parts.flatMapToPair(orders::send).partitionBy(partitioner), orders::run)
            .setName("leg");
    // The lineage would otherwise grow with every leg.
    next.rdd().localCheckpoint();
    Map<Integer, byte[]> reports = new HashMap<>();
    Retry.of(() -> Tasks.collect(next.map(part -> new Tuple2<>(part._1(), part._3()))))
        .forEach(report -> reports.put(report._1(), report._2()));
    close();
    parts = next;
    legs.forEach(
        (number, leg) ->
            simulations
                .get(number)
                .endLeg(
                    leg,
                    IntStream.range(0, stage.parts())
                        .mapToObj(
                            part ->
                                Objects.requireNonNull(reports.get(number * stage.parts() + part)))
                        .toList()));
    return true;
  }

  /** Since the start, in the stage's rough CPU seconds. */
  double work() {
    return IntStream.range(0, simulations.size())
        .mapToDouble(
            number -> {
              int point = number / stage.tasks(0);
              return stage.parts()
                  * stage.cost(point)
                  * (simulations.get(number).time() - stage.origin(point));
            })
        .sum();
  }

  /** Those of the next checkpoint. */
  JavaRDD<TaskState> rows() {
    int chains = stage.tasks(0);
    int each = stage.parts();
    List<TaskState> own =
        IntStream.range(0, simulations.size())
            .mapToObj(
                number -> TaskState.of(number / chains, number % chains, simulations.get(number)))
            .toList();
    return Tasks.context(spark)
        .parallelize(own, Math.min(own.size(), partitioner.numPartitions()))
        .union(
            parts.map(
                part ->
                    TaskState.ofPart(
                        part._1() / each / chains,
                        part._1() / each % chains,
                        part._1() % each,
                        part._2())));
  }

  /** Whether a failure comes from the loss of an executor that held parts. */
  static boolean lostParts(Exception failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(cause -> String.valueOf(cause.getMessage()).contains("Checkpoint block"));
  }

  /** By number, since the RDD's own method logs a warning each time. */
  @Override
  public void close() {
    if (!spark.sparkContext().isStopped()) {
      spark.sparkContext().unpersistRDD(parts.id(), false);
    }
  }

  /** What travels to the tasks of one leg. */
  private record Orders(Shared<Job> job, int chains, int each, Map<Integer, Spread.Leg> legs)
      implements Serializable {
    private Method method(int number) {
      return job.get().points().get(number / each / chains);
    }

    /** The receiver's number, with the sender's and the bytes. */
    Iterator<Tuple2<Integer, Tuple2<Integer, byte[]>>> send(Tuple3<Integer, byte[], byte[]> part) {
      int number = part._1();
      return Stream.ofNullable(legs.get(number / each))
          .flatMap(leg -> leg.send(method(number), number % each, part._2()).entrySet().stream())
          .map(
              sent ->
                  new Tuple2<>(
                      number - number % each + sent.getKey(),
                      new Tuple2<>(number, sent.getValue())))
          .iterator();
    }

    Iterator<Tuple3<Integer, byte[], byte[]>> run(
        Iterator<Tuple3<Integer, byte[], byte[]>> parts,
        Iterator<Tuple2<Integer, Tuple2<Integer, byte[]>>> arriving) {
      Map<Integer, SortedMap<Integer, byte[]>> arrivals = new HashMap<>();
      arriving.forEachRemaining(
          sent ->
              arrivals
                  .computeIfAbsent(sent._1(), none -> new TreeMap<>())
                  .put(sent._2()._1(), sent._2()._2()));
      List<Tuple3<Integer, byte[], byte[]>> after = new ArrayList<>();
      parts.forEachRemaining(
          part -> {
            Tasks.stopIfKilled();
            int number = part._1();
            Spread.Leg leg = legs.get(number / each);
            Spread.Outcome outcome =
                leg == null
                    ? new Spread.Outcome(part._2(), NOTHING)
                    : leg.run(
                        method(number),
                        number % each,
                        part._2(),
                        List.copyOf(arrivals.getOrDefault(number, new TreeMap<>()).values()));
            after.add(new Tuple3<>(number, outcome.state(), outcome.report()));
          });
      return after.iterator();
    }
  }
}
