package groundwalk.spark.engine;

import groundwalk.job.Effort;
import groundwalk.job.Job;
import groundwalk.job.Measured;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.spark.cluster.Parcel;
import groundwalk.spark.loop.Plan;
import groundwalk.spark.loop.Shared;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.Retry;
import groundwalk.spark.store.Rows.BinRow;
import groundwalk.spark.store.Rows.CurveRow;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.StageRow;
import groundwalk.spark.store.Table;
import groundwalk.statistics.Curve;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SerializableWritable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * From a checkpoint to bins, and from bins to estimates; the driver sees only the last. Each step
 * is taken once, whether its result steers the run, is published, or both.
 */
final class Analysis implements AutoCloseable {
  final Standing at;
  private final SparkSession spark;
  private final Shared<Job> job;
  private final JavaRDD<SerializableWritable<Parcel>> keptBins;
  private @Nullable List<Judged> judgements;

  /** One row of an observable at one point, over all its chains. Public for Spark's encoder. */
  public record Judged(
      Method.Label label, String name, int position, int row, Result result, Effort total)
      implements Serializable {}

  Analysis(SparkSession spark, Standing at) {
    this.spark = spark;
    Shared<Job> shared = at.stage().job();
    job = shared;
    this.at = at;
    keptBins =
        at.checkpoint()
            .rows(spark)
            .filter(row -> row.effort().time() > 0)
            .flatMap(row -> binRows(shared.get().points().get(row.point()), row))
            .map(Parcel::of)
            .persist(StorageLevel.MEMORY_AND_DISK_SER());
  }

  private static Iterator<BinRow> binRows(Method method, TaskState saved) {
    Simulation chain = method.restore(saved.chain(), Objects.requireNonNull(saved.state()));
    Method.Label label = method.label(saved.point());
    List<String> names = method.observables();
    return IntStream.range(0, names.size())
        .boxed()
        .flatMap(
            k ->
                BinRow.of(label, names.get(k), saved.chain(), saved.effort(), chain.measured(k))
                    .stream())
        .iterator();
  }

  JavaRDD<BinRow> bins() {
    return keptBins.map(Parcel::open);
  }

  /** In the job's order. */
  private List<Judged> judgements() {
    if (judgements == null) {
      Shared<Job> shared = job;
      Plan plan = at.plan();
      Dataset<Judged> grouped =
          Table.BINS
              .frame(spark, bins())
              .groupByKey(
                  (MapFunction<Row, String>)
                      row -> row.getAs("point") + " " + row.getAs("observable"),
                  Encoders.STRING())
              .flatMapGroups(
                  (FlatMapGroupsFunction<String, Row, Judged>)
                      (key, group) -> judge(shared.get(), plan, group),
                  Encoders.javaSerialization(Judged.class));
      judgements =
          Retry.of(grouped::collectAsList).stream()
              .sorted(
                  Comparator.comparingInt((Judged judged) -> judged.label.point())
                      .thenComparingInt(Judged::position)
                      .thenComparingInt(Judged::row))
              .toList();
    }
    return judgements;
  }

  /** Chains are summed in order of their number, so the result does not depend on partitions. */
  private static Iterator<Judged> judge(Job job, Plan plan, Iterator<Row> group) {
    Map<Integer, Measured> byChain = new TreeMap<>();
    Effort total = Effort.NONE;
    BinRow row;
    do {
      row = Table.BINS.record(group.next());
      row.addTo(byChain.computeIfAbsent(row.chain(), chain -> Measured.empty()));
      total = row.part() == 0 ? total.plus(row.effort()) : total;
    } while (group.hasNext());
    int point = row.label().point();
    Method method = job.points().get(point);
    int position = method.observables().indexOf(row.observable());
    List<Judged> rows = new ArrayList<>();
    for (Result result :
        method.estimates(
            position, plan.equilibrations().get(point), List.copyOf(byChain.values()), total)) {
      rows.add(new Judged(row.label(), row.observable(), position, rows.size(), result, total));
    }
    return rows.iterator();
  }

  /** By point. */
  Map<Integer, List<Result>> results() {
    return judgements().stream()
        .collect(
            Collectors.groupingBy(
                judged -> judged.label.point(),
                Collectors.mapping(Judged::result, Collectors.toList())));
  }

  List<EstimateRow> estimates() {
    Map<Integer, String> reasons =
        at.isDone() ? at.plan().surrenders(job.get(), results()) : Map.of();
    List<EstimateRow> rows = new ArrayList<>();
    for (Judged judged : judgements()) {
      String reason = reasons.get(judged.label.point());
      Result result = reason == null ? judged.result : judged.result.explained(reason);
      rows.add(
          EstimateRow.of(
              judged.label,
              judged.name,
              result,
              judged.total,
              at.plan().burnIn(judged.label.point())));
    }
    return rows;
  }

  List<CurveRow> curves() {
    List<CurveRow> rows = new ArrayList<>();
    for (Judged judged : judgements()) {
      Curve curve = judged.result.curve();
      for (int k = 0; k < curve.lags().size(); k++) {
        rows.add(new CurveRow(judged.label, judged.name, curve.lags().get(k), curve.rho().get(k)));
      }
    }
    return rows;
  }

  List<StageRow> stages() {
    return judgements().stream()
        .flatMap(
            judged ->
                judged.result.stages().stream()
                    .map(stage -> new StageRow(judged.label, judged.name, stage)))
        .toList();
  }

  @Override
  public void close() {
    keptBins.unpersist(false);
  }
}
