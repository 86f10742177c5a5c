package groundwalk.app.report;

import groundwalk.app.report.Figure.ParameterPoint;
import groundwalk.app.report.Figure.Style;
import groundwalk.job.Method;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.store.Rows.BinRow;
import groundwalk.spark.store.Rows.CurveRow;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.statistics.Series;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** The figures of a run: estimates, residuals, autocorrelation times, traces and curves. */
final class RunFigures {
  private static final int MOST_PANELS = 6;
  private static final int TRACED_CHAINS = 4;
  private static final int TRACE_POINTS = 200;

  private final List<EstimateRow> estimates;

  RunFigures(List<EstimateRow> estimates) {
    this.estimates = estimates;
  }

  static <R, V> List<R> where(List<R> rows, Function<R, V> column, V value) {
    return rows.stream().filter(row -> column.apply(row).equals(value)).toList();
  }

  static <R, V> List<V> distinct(List<R> rows, Function<R, V> column) {
    return rows.stream().map(column).distinct().toList();
  }

  /** The rows that agree with the last in this column. */
  private static <V> List<EstimateRow> likeLast(
      List<EstimateRow> rows, Function<EstimateRow, V> column) {
    return where(rows, column, column.apply(rows.get(rows.size() - 1)));
  }

  private List<EstimateRow> largest() {
    return likeLast(estimates, row -> row.label().sites());
  }

  private boolean isNoiseSweep() {
    return distinct(estimates, row -> row.label().noise()).size() > 1;
  }

  private boolean isSweep() {
    return (isNoiseSweep() || distinct(estimates, row -> row.label().sites()).size() > 1)
        && distinct(estimates, EstimateRow::observable).size() <= MOST_PANELS;
  }

  /** A sweep gets a panel for each observable; otherwise observables lie along the x axis. */
  List<Figure> estimates() {
    List<Figure> figures = new ArrayList<>();
    if (isSweep()) {
      List<EstimateRow> swept = isNoiseSweep() ? largest() : estimates;
      for (String name : distinct(swept, EstimateRow::observable)) {
        figures.addAll(
            pair(
                name,
                where(swept, EstimateRow::observable, name),
                sweepLabel(),
                this::sweepPosition,
                List.of()));
      }
      return figures;
    }
    List<EstimateRow> rest = new ArrayList<>(likeLast(largest(), row -> row.label().noise()));
    rest.removeIf(EntanglementFigures::shows);
    LatticeFigures.mapped(likeLast(estimates, EstimateRow::label))
        .forEach(
            (family, map) -> {
              figures.add(LatticeFigures.map(family, map));
              rest.removeIf(row -> row.observable().startsWith(family.replaceAll(",.*", "") + ":"));
            });
    for (String family : List.of("zz", "structure-factor", "dimer", "spin")) {
      List<EstimateRow> members =
          rest.stream().filter(row -> row.observable().matches(family + ":\\d+")).toList();
      if (distinct(members, EstimateRow::observable).size() > 3) {
        rest.removeIf(row -> row.observable().matches(family + ":\\d+"));
        figures.addAll(
            pair(
                family,
                members,
                family.equals("structure-factor")
                    ? "wave number q, in units of 2π/L"
                    : "distance d",
                row -> Double.parseDouble(row.observable().substring(family.length() + 1)),
                List.of()));
      }
    }
    List<String> names = distinct(rest, EstimateRow::observable);
    figures.addAll(
        pair("estimates", rest, "observable", row -> names.indexOf(row.observable()), names));
    return figures;
  }

  List<Figure> entanglement(Settings settings) {
    return EntanglementFigures.of(likeLast(estimates, EstimateRow::label), settings);
  }

  private String sweepLabel() {
    return isNoiseSweep() ? "total variation distance" : "sites L";
  }

  private double sweepPosition(EstimateRow row) {
    return isNoiseSweep() ? row.tvDistance() : row.label().sites();
  }

  /** The estimates beside the exact values, and the residuals. */
  private static List<Figure> pair(
      String name,
      List<EstimateRow> rows,
      String xLabel,
      ToDoubleFunction<EstimateRow> x,
      List<String> names) {
    Function<EstimateRow, String> sampler = row -> row.label().sampler();
    Figure values =
        new Figure(name, name + ", with error bars of 1σ", xLabel, "mean")
            .categories(names)
            .addGroups(
                rows,
                sampler,
                Style.POINTS,
                row -> new ParameterPoint(x.applyAsDouble(row), row.mean(), row.error()))
            .add(
                "exact value",
                names.isEmpty() ? Style.LINE : Style.CROSSES,
                Figure.BLACK,
                rows.stream()
                    .map(row -> new ParameterPoint(x.applyAsDouble(row), row.exact(), 0))
                    .distinct());
    Figure residuals =
        new Figure(name + "-residuals", name + ": residuals", xLabel, "(mean − exact) / error")
            .categories(names)
            .guides(-2.0, 0.0, 2.0)
            .addGroups(
                rows,
                sampler,
                Style.POINTS,
                row -> new ParameterPoint(x.applyAsDouble(row), row.residual(), 0));
    return List.of(values, residuals);
  }

  /** Along a sweep, for each observable: the cost in moves, and the yield in CPU time. */
  List<Figure> costs(String prefix, boolean withSpeed) {
    List<Figure> figures = new ArrayList<>();
    List<EstimateRow> swept = !isSweep() ? List.of() : isNoiseSweep() ? largest() : estimates;
    Function<EstimateRow, String> sampler = row -> row.label().sampler();
    for (String name : distinct(swept, EstimateRow::observable)) {
      List<EstimateRow> rows = where(swept, EstimateRow::observable, name);
      figures.add(
          new Figure(
                  prefix + "tau-" + name,
                  name + ": autocorrelation time",
                  sweepLabel(),
                  "τ in moves")
              .logarithmic(true, !isNoiseSweep())
              .addGroups(
                  rows,
                  sampler,
                  Style.JOINED,
                  row -> {
                    double tau = row.tauMoves();
                    return new ParameterPoint(
                        sweepPosition(row), tau, tau * row.tauError() / row.tau());
                  }));
      if (withSpeed) {
        figures.add(
            new Figure(
                    prefix + "speed-" + name,
                    name + ": efficiency",
                    sweepLabel(),
                    "effective samples per CPU second")
                .logarithmic(true, true)
                .addGroups(
                    rows,
                    sampler,
                    Style.JOINED,
                    row ->
                        new ParameterPoint(sweepPosition(row), row.ess() / row.cpuSeconds(), 0)));
      }
    }
    return figures;
  }

  /** For each sampler, the first few varying observables of its last point. */
  private Collection<List<EstimateRow>> featured() {
    Map<String, List<EstimateRow>> bySampler = new LinkedHashMap<>();
    for (String sampler : distinct(estimates, row -> row.label().sampler())) {
      List<EstimateRow> own = where(estimates, row -> row.label().sampler(), sampler);
      List<EstimateRow> varying =
          likeLast(own, EstimateRow::label).stream()
              .filter(row -> row.tau() > 0 || row.variance() > 0)
              .limit(MOST_PANELS)
              .toList();
      if (!varying.isEmpty()) {
        bySampler.put(sampler, varying);
      }
    }
    return bySampler.values();
  }

  /** For each sampler, a trace of the first observable and the autocorrelation curves. */
  List<Figure> dynamics(JavaRDD<BinRow> bins, JavaRDD<CurveRow> autocorrelation) {
    Set<String> traced = new HashSet<>();
    Set<String> curved = new HashSet<>();
    for (List<EstimateRow> rows : featured()) {
      traced.add(key(rows.get(0).label(), rows.get(0).observable()));
      rows.forEach(row -> curved.add(key(row.label(), row.observable())));
    }
    List<BinRow> traces = new ArrayList<>();
    CompletableFuture<Void> reading =
        Tasks.aside(
            () ->
                traces.addAll(
                    Tasks.collect(
                        bins.filter(
                            row ->
                                row.chain() < TRACED_CHAINS
                                    && row.part() == 0
                                    && traced.contains(key(row.label(), row.observable()))))));
    List<CurveRow> curves =
        Tasks.collect(
            autocorrelation.filter(row -> curved.contains(key(row.label(), row.observable()))));
    reading.join();
    List<Figure> figures = new ArrayList<>();
    for (List<EstimateRow> rows : featured()) {
      EstimateRow first = rows.get(0);
      String sampler = first.label().sampler();
      String title = sampler + " at " + first.label().sites() + " sites: ";
      String unit =
          sampler.matches("ctmc|projector")
              ? "chain time"
              : sampler.equals("lanczos") ? "sweeps" : "steps";
      Figure trace =
          new Figure(
              "trace-" + sampler,
              title + "trace",
              unit,
              first.observable() + ", mean over a window");
      where(traces, BinRow::label, first.label()).stream()
          .sorted(Comparator.comparingInt(row -> row.chain()))
          .forEach(row -> trace.add("chain " + row.chain(), Style.LINE, row.chain(), windows(row)));
      figures.add(trace);
      figures.add(
          new Figure("autocorrelation-" + sampler, title + "autocorrelation", "lag in " + unit, "ρ")
              .logarithmic(true, false)
              .guides(0.0)
              .addGroups(
                  where(curves, CurveRow::label, first.label()),
                  row -> row.observable(),
                  Style.JOINED,
                  row -> new ParameterPoint(row.lag(), row.rho(), 0)));
    }
    return figures;
  }

  private static String key(Method.Label label, String observable) {
    return label.point() + " " + observable;
  }

  private static Stream<ParameterPoint> windows(BinRow bins) {
    double[] means = bins.means();
    int factor = means.length / TRACE_POINTS + 1;
    double[] coarse = Series.coarsen(means, factor, means.length / factor);
    return IntStream.range(0, coarse.length)
        .mapToObj(k -> new ParameterPoint((k + 0.5) * factor * bins.width(), coarse[k], 0));
  }
}
