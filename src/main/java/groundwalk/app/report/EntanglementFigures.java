package groundwalk.app.report;

import groundwalk.app.catalogue.LatticeKeys;
import groundwalk.app.catalogue.RingFamily;
import groundwalk.job.keys.Settings;
import groundwalk.physics.observable.CentralCharge;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Entropies and counting distributions. */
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
  static List<Figure> of(List<EstimateRow> rows, Settings settings) {
    Figure counting =
        new Figure("counting", "Counting statistics", "ones K", "probability")
            .logarithmic(false, true)
            .addGroups(
                rows.stream().filter(row -> COUNTING.matcher(row.observable()).matches()).toList(),
                row -> "first " + row.observable().split(":", -1)[1] + " sites",
                Figure.Style.JOINED,
                row -> new Figure.ParameterPoint(lastNumber(row), row.mean(), row.error()));
    Map<Integer, EstimateRow> byCut = new TreeMap<>();
    rows.stream()
        .filter(row -> ENTROPY.matcher(row.observable()).matches() && Double.isFinite(row.mean()))
        .forEach(row -> byCut.put(lastNumber(row), row));
    return List.of(
        isCriticalRing(rows, settings)
            ? againstChord(rows.get(0).label().sites(), byCut)
            : againstCut(byCut),
        counting);
  }

  /**
   * The entropy follows the chord length only on a critical ring. The Haldane-Shastry state without
   * noise is one. Any other model counts if the job asked for its central charge, which is refused
   * off a ring. Older runs were not refused, so their lattice is checked too.
   */
  private static boolean isCriticalRing(List<EstimateRow> rows, Settings settings) {
    if (RingFamily.FAMILY.toString().equals(settings.byName().get("model"))) {
      return rows.get(0).label().noise() == 0;
    }
    return rows.stream().anyMatch(row -> row.observable().equals("central-charge"))
        && (!LatticeKeys.areGiven(settings)
            || (settings.is(LatticeKeys.LATTICE, "chain")
                && settings
                    .withDefault(LatticeKeys.BOUNDARY, "periodic")
                    .is(LatticeKeys.BOUNDARY, "periodic")));
  }

  private static Figure entropy(String xLabel) {
    return new Figure("entropy", "Second Rényi entropy of the first N sites", xLabel, "S₂");
  }

  private static Figure againstCut(Map<Integer, EstimateRow> byCut) {
    return entropy("sites N")
        .add(
            "estimate",
            Figure.Style.JOINED,
            0,
            byCut.values().stream()
                .map(row -> new Figure.ParameterPoint(lastNumber(row), row.mean(), row.error())));
  }

  private static Figure againstChord(int sites, Map<Integer, EstimateRow> byCut) {
    Figure figure =
        entropy("chord length (L/π) sin(πN/L)")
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
