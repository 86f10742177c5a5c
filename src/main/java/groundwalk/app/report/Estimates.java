package groundwalk.app.report;

import groundwalk.core.Numbers;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The table of estimates as people read it. */
public final class Estimates {
  private record Column(String name, String meaning, Function<EstimateRow, String> cell) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column("sites", "The number of spins.", row -> "" + row.label().sites()),
          new Column(
              "cells",
              "The lattice's unit cells along each axis, or the vectors of a tilted cluster.",
              row -> Objects.toString(row.cells(), "")),
          new Column(
              "coupling", "The coupling or field that is swept.", EstimateRow::sweptCoupling),
          new Column(
              "sector",
              "The quantum numbers that the job names.",
              row -> Objects.toString(row.sector(), "")),
          new Column(
              "sampler",
              "The kind of chain; ctmc is the fixed-node chain.",
              row -> row.label().sampler()),
          new Column(
              "noise",
              "The strength of the noise added to the state.",
              row -> unlessZero(row.label().noise())),
          new Column(
              "TV distance",
              "The total variation between the noisy and the true probabilities.",
              row -> unlessZero(row.tvDistance())),
          new Column("observable", "What was measured.", EstimateRow::observable),
          new Column(
              "wave vector",
              "That of the order parameter, in the units of the structure factor.",
              row -> Objects.toString(row.waveVector(), "")),
          new Column(
              "step",
              "The number of Lanczos steps.",
              row -> Objects.toString(row.lanczosStep(), "")),
          new Column(
              "estimate",
              "The mean, with one standard error of its last digits in brackets. A withheld estimate reads none, and a warning says why.",
              row -> Numbers.withError(row.mean(), row.error())),
          new Column(
              "per site",
              "The energy over the number of sites.",
              row ->
                  Double.isNaN(row.perSite())
                      ? "-"
                      : Numbers.withError(row.perSite(), row.error() / row.label().sites())),
          new Column(
              "kind",
              "Whether the value is that of the ground state, a bound, that of the fixed-node or a variational state, approximate, or extrapolated.",
              row -> Objects.toString(row.projected().kind(), "")),
          new Column(
              "guide",
              "The value in the guide, before projection.",
              row ->
                  row.projected().walkers() == null
                      ? ""
                      : Numbers.withError(
                          row.projected().guideMean(), row.projected().guideError())),
          new Column(
              "bias",
              "What the finite population may still add, or the systematic error of an extrapolation. The error is never below it.",
              row -> Numbers.round(row.projected().bias(), 1)),
          new Column(
              "walkers",
              "The size of each population.",
              row -> Objects.toString(row.projected().walkers(), "")),
          new Column(
              "exact",
              "The known value, which enters no estimate.",
              row -> Numbers.round(row.exact(), row.error() > 0 && row.error() < 1e-6 ? 10 : 8)),
          new Column(
              "sigmas",
              "The estimate less the known value, in errors.",
              row -> fixed("%+.1f", row.residual())),
          new Column(
              "gain",
              "The factor by which control variates cut the variance of the mean.",
              Estimates::gain),
          new Column(
              "variance",
              "The variance of the quantity itself, not of its mean.",
              row -> Numbers.round(row.variance(), 3)),
          new Column(
              "V-score",
              "Sites times the energy's variance over its square; zero for an eigenstate.",
              row -> Numbers.round(row.vScore(), 3)),
          new Column(
              "tau",
              "The integrated autocorrelation time, in chain time or steps.",
              row -> Numbers.round(row.tau(), 3)),
          new Column(
              "ess",
              "The effective number of independent samples, without control variates.",
              row -> Numbers.round(row.ess(), 2)),
          new Column(
              "R-hat",
              "How far the chains disagree; near 1 if they agree.",
              row -> fixed("%.3f", row.rHat())),
          new Column(
              "accepted",
              "The share of Metropolis proposals that were accepted.",
              row -> fixed("%.4f", row.acceptance())),
          new Column(
              "warning",
              "Whether one of the warnings above applies to this row.",
              row -> row.warning() == null ? "" : "yes"));

  private Estimates() {}

  public static Grid grid(List<EstimateRow> estimates) {
    return new Grid(
            COLUMNS.stream().map(Column::name).toList(),
            estimates.stream()
                .map(row -> COLUMNS.stream().map(column -> column.cell.apply(row)).toList())
                .toList())
        .compact();
  }

  static String meaning(String name) {
    return COLUMNS.stream()
        .filter(column -> column.name.equals(name))
        .findFirst()
        .orElseThrow()
        .meaning;
  }

  private static String gain(EstimateRow row) {
    double gain = Math.pow(row.plainError() / row.error(), 2);
    return gain > 1 && row.projected().kind() == null ? Numbers.round(gain, 2) : "-";
  }

  private static String unlessZero(double value) {
    return value == 0 ? "-" : Numbers.round(value, 3);
  }

  private static String fixed(String format, double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
  }

  /** Each kind of warning once, from the row that needs the longest run. */
  public static List<String> warnings(List<EstimateRow> estimates) {
    Map<String, List<EstimateRow>> byKind = new LinkedHashMap<>();
    for (EstimateRow row : estimates) {
      String warning = row.warning();
      if (warning != null) {
        byKind
            .computeIfAbsent(warning.replaceAll("\\d[\\d.e-]*", ""), kind -> new ArrayList<>())
            .add(row);
      }
    }
    return byKind.values().stream()
        .map(
            rows -> {
              EstimateRow worst =
                  Collections.max(rows, Comparator.comparingDouble(EstimateRow::tau));
              return "%s at %s sites%s%s with %s%s: %s"
                  .formatted(
                      worst.observable(),
                      worst.label().sites(),
                      worst.coupling() == null ? "" : " and " + worst.sweptCoupling(),
                      worst.sector() == null ? "" : " (" + worst.sector() + ")",
                      worst.label().sampler(),
                      rows.size() > 1 ? " (and " + (rows.size() - 1) + " more)" : "",
                      worst.warning());
            })
        .toList();
  }
}
