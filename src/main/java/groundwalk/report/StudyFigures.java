package groundwalk.report;

import groundwalk.core.Numbers;
import groundwalk.report.Figure.Point;
import groundwalk.report.Figure.Style;
import groundwalk.spark.Rows;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** The figures of the gaps and the theorems. */
final class StudyFigures {
  private StudyFigures() {}

  private static Stream<Point> points(List<Row> rows, String x, String y) {
    return rows.stream().map(row -> new Point(Rows.number(row, x), Rows.number(row, y), 0));
  }

  static List<Figure> gaps(List<Row> gaps) {
    double exponent = Rows.number(gaps.get(0), "exponent");
    double prefactor = Rows.number(gaps.get(0), "prefactor");
    Figure inverse = new Figure("inverse-gaps", "Relaxation times", "sites L", "1 / gap");
    Figure fit = new Figure("gaps", "Gaps", "sites L", "gap").logarithmic(true, true);
    Map<String, String> labels = Map.of("gap", "H", "fixed_node_gap", "fixed-node Hamiltonian F");
    int colour = 0;
    for (String column : List.of("gap", "fixed_node_gap")) {
      String label = Objects.requireNonNull(labels.get(column));
      inverse.add(
          label,
          Style.JOINED,
          colour,
          points(gaps, "sites", column).map(point -> new Point(point.x(), 1 / point.y(), 0)));
      fit.add(label, Style.POINTS, colour++, points(gaps, "sites", column));
    }
    fit.add(
        Numbers.round(prefactor, 3) + " L^" + Numbers.round(exponent, 3),
        Style.DASHED,
        Figure.BLACK,
        points(gaps, "sites", "gap")
            .map(point -> new Point(point.x(), prefactor * Math.pow(point.x(), exponent), 0)));
    return List.of(inverse, fit);
  }

  static Figure distance(List<Row> distances) {
    Figure figure =
        new Figure(
                "distance",
                "Theorem 1 at " + Rows.text(distances.get(0), "sites") + " sites",
                "chain time",
                "1-norm distance to equilibrium")
            .logarithmic(false, true);
    int colour = 0;
    for (String start : RunFigures.distinct(distances, "start")) {
      List<Row> rows = RunFigures.where(distances, "start", start);
      figure.add("from " + start, Style.LINE, colour, points(rows, "time", "distance"));
      figure.add("bound for " + start, Style.DASHED, colour++, points(rows, "time", "bound"));
    }
    return figure;
  }

  static Figure flips(List<Row> flips) {
    return new Figure("flips", "The flip count", "sites L", "flips per unit time")
        .logarithmic(true, true)
        .add("measured", Style.POINTS, 0, points(flips, "sites", "rate"))
        .add("the lemma's mean", Style.LINE, Figure.BLACK, points(flips, "sites", "lemma"))
        .add("its bound", Style.DASHED, 1, points(flips, "sites", "bound"));
  }

  /** From rows of a number of flips and how many runs made it. */
  static Figure flipHistogram(List<Row> counts) {
    return new Figure("flips", "Flips in a run", "flips", "runs")
        .add("runs", Style.JOINED, 0, points(counts, "flips", "count"));
  }
}
