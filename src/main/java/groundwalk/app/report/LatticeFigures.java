package groundwalk.app.report;

import groundwalk.core.Names;
import groundwalk.physics.lattice.Lattice;
import groundwalk.spark.store.Rows.EstimateRow;
import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.ui.TextAnchor;

/** A lattice, and the maps of its correlations. */
final class LatticeFigures {
  private static final Pattern CELL = Pattern.compile("(zz|spin|structure-factor):(\\d+)x(\\d+)");
  private static final int MOST_NUMBERED = 150;

  private LatticeFigures() {}

  /** A bond across a periodic edge is drawn as a stub. */
  static Figure lattice(Lattice lattice) {
    Figure figure =
        new Figure(
            "lattice",
            "%s lattice of %s cells, %s"
                .formatted(
                    Names.of(lattice.kind()),
                    lattice.cells(),
                    lattice.periodic() ? "periodic" : "open"),
            "x",
            "y");
    Lattice wider = new Lattice(lattice.kind(), lattice.columns() + 4, lattice.rows() + 4, false);
    for (Lattice.Bond bond : lattice.bonds(1)) {
      double[] from = lattice.position(bond.from());
      int home =
          wider.shifted(
              0,
              lattice.column(bond.from()) + 2,
              lattice.row(bond.from()) + 2,
              bond.from() % lattice.basis());
      double[] start = wider.position(home);
      double[] end =
          wider.position(wider.shifted(home, bond.dx(), bond.dy(), bond.to() % lattice.basis()));
      boolean wraps =
          lattice.column(bond.to()) != lattice.column(bond.from()) + bond.dx()
              || lattice.row(bond.to()) != lattice.row(bond.from()) + bond.dy();
      double share = wraps ? 0.4 : 1;
      figure.draw(
          new XYLineAnnotation(
              from[0],
              from[1],
              from[0] + share * (end[0] - start[0]),
              from[1] + share * (end[1] - start[1]),
              new BasicStroke(1),
              Color.LIGHT_GRAY));
    }
    for (int site = 0; site < lattice.sites() && lattice.sites() <= MOST_NUMBERED; site++) {
      XYTextAnnotation number =
          new XYTextAnnotation(" " + site, lattice.position(site)[0], lattice.position(site)[1]);
      number.setTextAnchor(TextAnchor.BOTTOM_LEFT);
      figure.draw(number);
    }
    return figure.add(
        "sites",
        Figure.Style.POINTS,
        0,
        IntStream.range(0, lattice.sites())
            .mapToObj(lattice::position)
            .map(at -> new Figure.ParameterPoint(at[0], at[1], 0)));
  }

  /** The rows of one point that make whole maps, by their family. */
  static Map<String, List<EstimateRow>> mapped(List<EstimateRow> rows) {
    Map<String, List<EstimateRow>> maps =
        rows.stream()
            .filter(row -> CELL.matcher(row.observable()).matches())
            .collect(
                Collectors.groupingBy(
                    row -> row.observable().replaceAll(":.*", ""),
                    TreeMap::new,
                    Collectors.toList()));
    maps.values().removeIf(map -> map.size() < 8);
    return maps;
  }

  /** The cell of a withheld estimate stays grey. */
  static Figure map(String family, List<EstimateRow> cells) {
    List<EstimateRow> rows = cells.stream().filter(row -> Double.isFinite(row.mean())).toList();
    boolean waves = family.equals("structure-factor");
    Function<String, double[]> column =
        group ->
            rows.stream()
                .mapToDouble(
                    row -> Double.parseDouble(CELL.matcher(row.observable()).replaceAll(group)))
                .toArray();
    return new Figure(
            family + "-map",
            family,
            waves ? "q₁, in units of 2π / columns" : "displacement in columns",
            waves ? "q₂, in units of 2π / rows" : "displacement in rows")
        .heat(
            column.apply("$2"),
            column.apply("$3"),
            rows.stream().mapToDouble(EstimateRow::mean).toArray());
  }
}
