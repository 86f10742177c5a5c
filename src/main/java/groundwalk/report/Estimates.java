package groundwalk.report;

import groundwalk.core.Numbers;
import groundwalk.spark.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Row;

/** The table of estimates as people read it. */
public final class Estimates {
  private Estimates() {}

  public static Grid grid(List<Row> estimates) {
    return new Grid(
            List.of(
                "sites",
                "sampler",
                "noise",
                "TV distance",
                "observable",
                "estimate",
                "exact",
                "sigmas",
                "gain",
                "variance",
                "tau",
                "ess",
                "R-hat",
                "accepted",
                "warning"),
            estimates.stream().map(Estimates::cells).toList())
        .compact();
  }

  /** How many errors the estimate lies from the exact value; NaN if either is missing. */
  public static double residual(Row row) {
    double error = Rows.number(row, "error");
    return error > 0 ? (Rows.number(row, "mean") - Rows.number(row, "exact")) / error : Double.NaN;
  }

  private static List<String> cells(Row row) {
    double gain = Math.pow(Rows.number(row, "plain_error") / Rows.number(row, "error"), 2);
    return List.of(
        Rows.text(row, "sites"),
        Rows.text(row, "sampler"),
        unlessZero(row, "noise"),
        unlessZero(row, "tv_distance"),
        Rows.text(row, "observable"),
        Numbers.withError(Rows.number(row, "mean"), Rows.number(row, "error")),
        Numbers.round(Rows.number(row, "exact"), 8),
        fixed("%+.1f", residual(row)),
        gain > 1 ? Numbers.round(gain, 2) : "-",
        Numbers.round(Rows.number(row, "variance"), 3),
        Numbers.round(Rows.number(row, "tau"), 3),
        Numbers.round(Rows.number(row, "ess"), 2),
        fixed("%.3f", Rows.number(row, "r_hat")),
        fixed("%.4f", Rows.number(row, "acceptance")),
        Rows.text(row, "warning").isEmpty() ? "" : "yes");
  }

  private static String unlessZero(Row row, String column) {
    return Rows.number(row, column) == 0 ? "-" : Numbers.round(Rows.number(row, column), 3);
  }

  private static String fixed(String format, double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
  }

  /** Each kind of warning once, from the row that needs the longest run. */
  public static List<String> warnings(List<Row> estimates) {
    Map<String, List<Row>> byKind = new LinkedHashMap<>();
    for (Row row : estimates) {
      String warning = Rows.text(row, "warning");
      if (!warning.isEmpty()) {
        byKind
            .computeIfAbsent(warning.replaceAll("\\d[\\d.e-]*", ""), kind -> new ArrayList<>())
            .add(row);
      }
    }
    return byKind.values().stream()
        .map(
            rows -> {
              Row worst =
                  Collections.max(rows, Comparator.comparingDouble(row -> Rows.number(row, "tau")));
              return "%s at %s sites with %s%s: %s"
                  .formatted(
                      Rows.text(worst, "observable"),
                      Rows.text(worst, "sites"),
                      Rows.text(worst, "sampler"),
                      rows.size() > 1 ? " (and " + (rows.size() - 1) + " more)" : "",
                      Rows.text(worst, "warning"));
            })
        .toList();
  }
}
