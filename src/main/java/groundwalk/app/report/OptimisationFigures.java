package groundwalk.app.report;

import groundwalk.app.report.Figure.ParameterPoint;
import groundwalk.app.report.Figure.Style;
import groundwalk.spark.store.Rows.IterationRow;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The energy on the way through an optimisation. */
final class OptimisationFigures {
  private static final String DESCENT = "descent";
  private static final String FIT = "fit";
  private static final String SECTOR = "sector";

  /** Stands in for the phase in runs that did not store it. */
  private static final String UNKNOWN = "steps";

  private OptimisationFigures() {}

  /** Takes what tells the points of a sweep apart. */
  static List<Figure> of(List<IterationRow> steps, IntFunction<String> names) {
    return steps.isEmpty() ? List.of() : List.of(phases(steps), excess(steps, names));
  }

  private static String phase(IterationRow row) {
    return Objects.requireNonNullElse(row.step().phase(), UNKNOWN);
  }

  /**
   * The steps of the largest system, with a curve for each phase. Joined in one curve, the jump to
   * each new start and the rise during the fit would look like a divergence.
   */
  private static Figure phases(List<IterationRow> steps) {
    IterationRow last = steps.get(steps.size() - 1);
    List<IterationRow> own = RunFigures.where(steps, IterationRow::point, last.point());
    Figure figure =
        new Figure(
            "optimisation",
            "Energy during the optimisation at " + last.sites() + " sites",
            "step",
            "energy per site");
    int trials = 0;
    for (String phase : RunFigures.distinct(own, OptimisationFigures::phase)) {
      var points =
          RunFigures.where(own, OptimisationFigures::phase, phase).stream()
              .map(row -> above(0, row));
      switch (phase) {
        case UNKNOWN -> figure.add(phase, Style.LINE, Figure.GREY, points);
        case DESCENT ->
            figure.add(
                trials > 0 ? "descent from the best start" : phase,
                Style.LINE,
                Figure.BLACK,
                points);
        case FIT ->
            figure.add(
                "fit to the projection, which may raise the energy",
                Style.LINE,
                Figure.GREY,
                points);
        case SECTOR -> figure.add("trials of symmetry sectors", Style.POINTS, Figure.GREY, points);
        default -> figure.add("trial of " + phase, Style.POINTS, trials++, points);
      }
    }
    return figure;
  }

  /** Each system's descent on a logarithmic scale, which shows the last of the fall. */
  private static Figure excess(List<IterationRow> steps, IntFunction<String> names) {
    List<IterationRow> descent =
        steps.stream()
            .filter(row -> List.of(DESCENT, UNKNOWN).contains(phase(row)))
            .filter(row -> Double.isFinite(row.step().energy()))
            .toList();
    Map<Integer, Double> lowest =
        descent.stream()
            .collect(Collectors.toMap(IterationRow::point, row -> row.step().energy(), Math::min));
    return new Figure(
            "optimisation-excess",
            "The descent's energy above its lowest step",
            "step",
            "energy per site")
        .logarithmic(false, true)
        .addGroups(
            descent,
            row ->
                names.apply(row.point()).isEmpty()
                    ? row.sites() + " sites"
                    : names.apply(row.point()),
            Style.POINTS,
            row -> above(Objects.requireNonNull(lowest.get(row.point())), row));
  }

  private static ParameterPoint above(double energy, IterationRow row) {
    return new ParameterPoint(
        row.step().iteration(), (row.step().energy() - energy) / row.sites(), 0);
  }
}
