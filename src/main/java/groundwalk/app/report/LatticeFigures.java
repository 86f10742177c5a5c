package groundwalk.app.report;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.lattice.UnitCell;
import groundwalk.spark.store.Rows.EstimateRow;
import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  private static final Pattern CELL =
      Pattern.compile("(zz|spin|structure-factor):(-?\\d+)x(-?\\d+)(x-?\\d+)?");

  private static final double STUB = 0.4;
  private static final int MOST_NAMED = 6;
  private static final int MOST_NUMBERED = 150;

  private LatticeFigures() {}

  /**
   * A bond across a periodic edge is drawn as a stub. Where the cell lists several kinds, each has
   * its colour.
   */
  static Figure lattice(Lattice lattice) {
    UnitCell unit = lattice.unit();
    List<String> boundaries =
        IntStream.range(0, lattice.dimension())
            .mapToObj(axis -> lattice.cells().isPeriodic(axis) ? "periodic" : "open")
            .toList();
    Figure figure =
        new Figure(
            "lattice",
            "%s lattice of %s cells, %s"
                .formatted(
                    unit.name().replaceAll(".*/", ""),
                    lattice.cells(),
                    Set.copyOf(boundaries).size() == 1
                        ? boundaries.get(0)
                        : String.join(" and ", boundaries)),
            "x",
            "y");
    List<String> kinds = unit.bonds().stream().map(UnitCell.Bond::kind).distinct().toList();
    // The first kind last, so that it shows where two share a pair of sites.
    for (int kind = kinds.size() - 1; kind >= 0; kind--) {
      for (Lattice.Bond bond : lattice.bonds(unit.bonds(kinds.get(kind)))) {
        double[] from = flat(lattice.position(bond.from()));
        double[] to =
            flat(
                unit.position(
                    Supercell.plus(lattice.cell(bond.from()), 1, Supercell.array(bond.offset())),
                    bond.to() % lattice.basis()));
        double share = IntStream.of(lattice.winding(bond)).allMatch(turns -> turns == 0) ? 1 : STUB;
        figure.draw(
            new XYLineAnnotation(
                from[0],
                from[1],
                from[0] + share * (to[0] - from[0]),
                from[1] + share * (to[1] - from[1]),
                new BasicStroke(1),
                kinds.size() == 1 ? Color.LIGHT_GRAY : Figure.colour(kind + 1)));
      }
    }
    List<Figure.ParameterPoint> places =
        IntStream.range(0, lattice.sites())
            .mapToObj(site -> flat(lattice.position(site)))
            .map(at -> new Figure.ParameterPoint(at[0], at[1], 0))
            .toList();
    for (int site = 0; site < lattice.sites() && lattice.sites() <= MOST_NUMBERED; site++) {
      XYTextAnnotation number =
          new XYTextAnnotation(" " + site, places.get(site).x(), places.get(site).y());
      number.setTextAnchor(TextAnchor.BOTTOM_LEFT);
      figure.draw(number);
    }
    figure.add("sites", Figure.Style.POINTS, 0, places.stream());
    // A line of one point shows only in the legend.
    for (int kind = 0; kinds.size() > 1 && kind < Math.min(MOST_NAMED, kinds.size()); kind++) {
      figure.add(kinds.get(kind), Figure.Style.LINE, kind + 1, places.stream().limit(1));
    }
    return figure;
  }

  /**
   * The third axis is drawn obliquely, at an angle that puts no two sites of the usual lattices on
   * one spot.
   */
  private static double[] flat(double[] position) {
    return new double[] {position[0] + 0.37 * position[2], position[1] + 0.23 * position[2]};
  }

  /**
   * The rows of one point that make whole maps, by their family. In three dimensions each layer is
   * one.
   */
  static Map<String, List<EstimateRow>> mapped(List<EstimateRow> rows) {
    Map<String, List<EstimateRow>> maps =
        rows.stream()
            .filter(row -> CELL.matcher(row.observable()).matches())
            .collect(
                Collectors.groupingBy(
                    row ->
                        CELL.matcher(row.observable())
                            .replaceAll("$1$4")
                            .replaceFirst("x(-?\\d+)$", ", layer $1"),
                    TreeMap::new,
                    Collectors.toList()));
    maps.values().removeIf(map -> map.size() < 8);
    return maps;
  }

  /** The cell of a withheld estimate stays grey. */
  static Figure map(String family, List<EstimateRow> cells) {
    List<EstimateRow> rows = cells.stream().filter(row -> Double.isFinite(row.mean())).toList();
    boolean waves = family.startsWith("structure-factor");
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
