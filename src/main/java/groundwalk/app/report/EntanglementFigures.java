package groundwalk.app.report;

import groundwalk.physics.observable.CentralCharge;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Entropy against the chord length, and counting distributions. */
final class EntanglementFigures {
  private static final Pattern ENTROPY = Pattern.compile("renyi2:\\d+");
  private static final Pattern COUNTING = Pattern.compile("counting:\\d+:\\d+");

  private EntanglementFigures() {}

  /** Whether one of these figures shows the row, which can then be left out of the others. */
  static boolean shows(EstimateRow row) {
    return COUNTING.matcher(row.observable()).matches()
        || ENTROPY.matcher(row.observable()).matches();
  }

  /** Takes the rows of one parameter point. */
  static List<Figure> of(List<EstimateRow> rows) {
    Figure counting =
        new Figure("counting", "Counting statistics", "ones K", "probability")
            .logarithmic(false, true)
            .addGroups(
                rows.stream().filter(row -> COUNTING.matcher(row.observable()).matches()).toList(),
                row -> "first " + row.observable().split(":", -1)[1] + " sites",
                Figure.Style.JOINED,
                row -> new Figure.ParameterPoint(lastNumber(row), row.mean(), row.error()));
    return List.of(entropy(rows), counting);
  }

  private static Figure entropy(List<EstimateRow> rows) {
    int sites = rows.get(0).label().sites();
    Map<Integer, EstimateRow> byCut = new TreeMap<>();
    rows.stream()
        .filter(row -> ENTROPY.matcher(row.observable()).matches() && Double.isFinite(row.mean()))
        .forEach(row -> byCut.put(lastNumber(row), row));
    Figure figure =
        new Figure(
                "entropy",
                "Second Rényi entropy of the first N sites",
                "chord length (L/π) sin(πN/L)",
                "S₂")
            .logarithmic(true, false)
            .addGroups(
                List.copyOf(byCut.values()),
                row -> lastNumber(row) % 2 == 0 ? "even N" : "odd N",
                Figure.Style.POINTS,
                row ->
                    new Figure.ParameterPoint(
                        CentralCharge.chord(sites, lastNumber(row)), row.mean(), row.error()));
    CentralCharge.of(sites, List.copyOf(byCut.keySet()))
        .map(ring -> ring.fit(cut -> Objects.requireNonNull(byCut.get(cut)).mean()))
        .ifPresent(
            fit ->
                figure.add(
                    "fit for a ring: central charge c = %.2f".formatted(fit[1]),
                    Figure.Style.DASHED,
                    Figure.BLACK,
                    byCut.keySet().stream()
                        .map(cut -> CentralCharge.chord(sites, cut))
                        .map(
                            chord ->
                                new Figure.ParameterPoint(
                                    chord, fit[0] + fit[1] / 4 * Math.log(chord), 0))));
    return figure;
  }

  private static int lastNumber(EstimateRow row) {
    return Integer.parseInt(row.observable().replaceAll(".*:", ""));
  }
}
