package groundwalk.app.report;

import groundwalk.app.study.Findings.GapRow;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The phase diagram of a sweep: each observable against the coupling, with a curve for each size.
 */
final class CouplingFigures {
  private static final int MOST_PANELS = 12;

  private CouplingFigures() {}

  /** Takes one row for each point and observable. */
  static List<Figure> of(List<EstimateRow> estimates) {
    String coupling = estimates.get(0).coupling();
    if (coupling == null) {
      return List.of();
    }
    boolean samplers = RunFigures.distinct(estimates, row -> row.label().sampler()).size() > 1;
    return RunFigures.distinct(estimates, EstimateRow::observable).stream()
        .limit(MOST_PANELS)
        .map(
            name -> {
              boolean energy = name.equals("energy");
              return new Figure(
                      "coupling-" + name,
                      name + " against " + coupling,
                      coupling,
                      energy ? "energy per site" : name)
                  .addGroups(
                      RunFigures.where(estimates, EstimateRow::observable, name),
                      row ->
                          size(row.cells(), row.label().sites())
                              + (samplers ? ", " + row.label().sampler() : ""),
                      Figure.Style.JOINED,
                      row -> {
                        int share = energy ? row.label().sites() : 1;
                        return new Figure.ParameterPoint(
                            row.couplingValue(), row.mean() / share, row.error() / share);
                      });
            })
        .toList();
  }

  static List<Figure> gaps(List<GapRow> gaps, String coupling) {
    return List.of(
        new Figure("coupling-gap", "The gap of H against " + coupling, coupling, "gap")
            .addGroups(
                gaps,
                row -> size(row.cells(), row.spectrum().sites()),
                Figure.Style.JOINED,
                row -> new Figure.ParameterPoint(row.couplingValue(), row.spectrum().gap(), 0)));
  }

  private static String size(@Nullable String cells, int sites) {
    return cells == null ? sites + " sites" : cells + " cells";
  }

  /** The rows at the last value of the coupling, which the other figures show. */
  static List<EstimateRow> atLastValue(List<EstimateRow> estimates) {
    return RunFigures.where(
        estimates, EstimateRow::couplingValue, estimates.get(estimates.size() - 1).couplingValue());
  }
}
