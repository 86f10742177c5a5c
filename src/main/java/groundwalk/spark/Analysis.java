package groundwalk.spark;

import groundwalk.chain.Chain;
import groundwalk.job.Job;
import groundwalk.job.Point;
import groundwalk.job.Warnings;
import groundwalk.observable.Observable;
import groundwalk.stats.ControlTrace;
import groundwalk.stats.ControlVariates;
import groundwalk.stats.Curve;
import groundwalk.stats.Estimate;
import groundwalk.stats.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapGroupsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** From a checkpoint to bins, and from bins to estimates. The driver sees only the last. */
final class Analysis {
  /** A variance below the square of this, times the observable's magnitude, is rounding. */
  private static final double ROUNDING = 1e-9;

  private Analysis() {}

  /** The estimates, in the job's order, and their autocorrelation curves. */
  record Summary(List<Row> estimates, List<Row> curves) {}

  static JavaRDD<Row> bins(SparkSession spark, Broadcast<Job> job, Checkpoint checkpoint) {
    return checkpoint
        .read(spark)
        .drop("samples")
        .javaRDD()
        .filter(row -> Rows.number(row, "time") > 0)
        .flatMap(row -> binRows(job.value(), row));
  }

  private static Iterator<Row> binRows(Job job, Row saved) {
    int index = Rows.integer(saved, "point");
    int number = Rows.integer(saved, "chain");
    Point point = job.points().get(index);
    Chain chain = Chain.restore(point.ensemble(), number, saved.getAs("state"));
    return point.observables().stream()
        .map(
            observable -> {
              Trace trace = chain.trace(observable);
              return Table.BINS.pointRow(
                  job,
                  index,
                  observable.name(),
                  number,
                  trace.time(),
                  chain.moves(),
                  chain.jumps(),
                  chain.cpuSeconds(),
                  trace.mean(),
                  trace.variance(),
                  trace.imaginary(),
                  trace.width(),
                  trace.means(),
                  trace.firstLag(),
                  trace.rho(),
                  trace.controls().width(),
                  trace.controls().means(),
                  number < Estimate.DIAGNOSED_CHAINS ? trace.controls().bins() : new double[0]);
            })
        .iterator();
  }

  static Summary summarise(SparkSession spark, Broadcast<Job> shared, Position at) {
    Plan plan = at.plan();
    Dataset<Row> bins =
        spark.createDataFrame(bins(spark, shared, at.checkpoint()), Table.BINS.schema());
    Job job = shared.value();
    StructType schema = Table.ESTIMATES.schema();
    StructType withCurve = Table.ESTIMATES.schema(", position int, lags doubles, rho doubles");
    List<Row> rows =
        new ArrayList<>(
            bins.groupByKey(
                    (MapFunction<Row, String>)
                        row -> Rows.integer(row, "point") + " " + Rows.text(row, "observable"),
                    Encoders.STRING())
                .mapGroups(
                    (MapGroupsFunction<String, Row, Row>)
                        (key, group) -> estimate(shared.value(), plan, group),
                    Encoders.row(withCurve))
                .collectAsList());
    rows.sort(
        Comparator.comparingInt((Row row) -> Rows.integer(row, "point"))
            .thenComparingInt(row -> Rows.integer(row, "position")));
    List<Row> curves = new ArrayList<>();
    for (Row row : rows) {
      double[] lags = Rows.numbers(row, "lags");
      double[] rho = Rows.numbers(row, "rho");
      for (int k = 0; k < lags.length; k++) {
        curves.add(
            Table.AUTOCORRELATION.pointRow(
                job, Rows.integer(row, "point"), Rows.text(row, "observable"), lags[k], rho[k]));
      }
    }
    return new Summary(rows.stream().map(row -> Rows.named(schema, row)).toList(), curves);
  }

  /** Chains are summed in order of their number, so the result does not depend on partitions. */
  private static Row estimate(Job job, Plan plan, Iterator<Row> group) {
    Map<Integer, Trace> byChain = new TreeMap<>();
    long moves = 0;
    long jumps = 0;
    long cpuNanos = 0;
    Row row;
    do {
      row = group.next();
      byChain.put(Rows.integer(row, "chain"), trace(row));
      moves += row.<Long>getAs("moves");
      jumps += row.<Long>getAs("jumps");
      cpuNanos += Math.round(1e9 * Rows.number(row, "cpu_seconds"));
    } while (group.hasNext());

    int index = Rows.integer(row, "point");
    Point point = job.points().get(index);
    int position =
        point.observables().stream()
            .map(Observable::name)
            .toList()
            .indexOf(Rows.text(row, "observable"));
    Observable observable = point.observables().get(position);
    List<Trace> traces = List.copyOf(byChain.values());
    Estimate estimate = Estimate.of(traces, ROUNDING * observable.magnitude());
    ControlVariates.Mean best = ControlVariates.improve(traces, estimate);
    Curve curve = Curve.of(traces, estimate);
    return Table.ESTIMATES.pointRow(
        job,
        index,
        observable.name(),
        best.value(),
        best.error(),
        estimate.mean(),
        estimate.error(),
        estimate.variance(),
        estimate.tau(),
        estimate.tau() * moves / estimate.time(),
        estimate.ess(),
        estimate.rHat(),
        observable.exact(point.model()).orElse(Double.NaN),
        estimate.chains(),
        estimate.time(),
        moves,
        cpuNanos / 1e9,
        plan.burnIn(index),
        point.sampler().isMetropolis() ? (double) jumps / moves : Double.NaN,
        point.model().corruption().distance(),
        point.model().corruption().sectorDistance(),
        estimate.tauError(),
        estimate.tauEmcee(),
        estimate.mcse(),
        estimate.essBulk(),
        estimate.rHatSplit(),
        estimate.rHatPlain(),
        Warnings.aboutLength(point, observable, estimate, jumps).isEmpty(),
        Warnings.about(point, observable, estimate, jumps, plan.burnIns().get(index)).orElse(null),
        position,
        unboxed(curve.lags()),
        unboxed(curve.rho()));
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static Trace trace(Row row) {
    // Leaving the bins of the rest keeps this task small, however many chains there are.
    boolean diagnosed = Rows.integer(row, "chain") < Estimate.DIAGNOSED_CHAINS;
    return new Trace(
        Rows.number(row, "time"),
        Rows.number(row, "mean"),
        Rows.number(row, "variance"),
        Rows.number(row, "imaginary"),
        Rows.number(row, "width"),
        diagnosed ? Rows.numbers(row, "means") : new double[0],
        Rows.number(row, "first_lag"),
        diagnosed ? Rows.numbers(row, "rho") : new double[0],
        new ControlTrace(
            Rows.number(row, "control_width"),
            Rows.numbers(row, "control_means"),
            Rows.numbers(row, "control_bins")));
  }
}
