package groundwalk.app.report;

import groundwalk.job.Method;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** How the energy falls with the Lanczos steps. */
public final class LanczosFigures {
  private static final int MOST_PANELS = 6;

  private LanczosFigures() {}

  /** For each observable at each point, the row of the last step. Other commands have only one. */
  public static List<EstimateRow> lastSteps(List<EstimateRow> estimates) {
    Map<List<?>, EstimateRow> last = new LinkedHashMap<>();
    estimates.stream()
        .filter(row -> !row.projected().isExtrapolated())
        .forEach(row -> last.put(List.of(row.label(), row.observable()), row));
    return List.copyOf(last.values());
  }

  /** For the last few points: the energy against its variance, and against the step. */
  static List<Figure> of(List<EstimateRow> estimates) {
    List<EstimateRow> energies =
        estimates.stream()
            .filter(
                row -> row.observable().equals("energy") && row.label().sampler().equals("lanczos"))
            .toList();
    List<Method.Label> labels = RunFigures.distinct(energies, EstimateRow::label);
    List<Figure> figures = new ArrayList<>();
    for (Method.Label label :
        labels.subList(Math.max(0, labels.size() - MOST_PANELS), labels.size())) {
      List<EstimateRow> own = RunFigures.where(energies, EstimateRow::label, label);
      List<EstimateRow> steps = own.stream().filter(row -> row.lanczosStep() != null).toList();
      figures.add(
          new Figure(
                  "lanczos-variance-" + label.point(),
                  "Energy against variance at " + label.sites() + " sites",
                  "variance per site",
                  "energy per site")
              .add(
                  "Lanczos steps",
                  Figure.Style.JOINED,
                  0,
                  steps.stream().map(row -> point(row, row.variance() / label.sites())))
              .add(
                  "extrapolated",
                  Figure.Style.POINTS,
                  1,
                  own.stream()
                      .filter(row -> row.projected().isExtrapolated())
                      .map(row -> point(row, 0))));
      figures.add(
          new Figure(
                  "lanczos-steps-" + label.point(),
                  "Energy against step at " + label.sites() + " sites",
                  "Lanczos step",
                  "energy per site")
              .add(
                  "upper bound",
                  Figure.Style.JOINED,
                  0,
                  steps.stream()
                      .map(row -> point(row, Objects.requireNonNull(row.lanczosStep())))));
    }
    return figures;
  }

  private static Figure.ParameterPoint point(EstimateRow row, double x) {
    return new Figure.ParameterPoint(x, row.perSite(), row.error() / row.label().sites());
  }
}
