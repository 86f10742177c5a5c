package groundwalk.physics.lattice;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Unit cells in columns and rows. Site b of the cell in column x and row y has the number (y
 * columns + x) basis + b.
 */
public record Lattice(Kind kind, int columns, int rows, boolean periodic) implements Serializable {
  public enum Kind {
    CHAIN(0, 0, 0),
    SQUARE(0, 0, 0),
    TRIANGULAR(0.5, 0, 0),
    HONEYCOMB(0.5, 0, 0, 1 / 3.0, 1 / 3.0),
    KAGOME(0.5, 0, 0, 0.5, 0, 0, 0.5);

    /** The cosine of the angle between the two unit vectors. */
    private final double shear;

    /** Where the sites of a cell lie, in units of those vectors. */
    @SuppressWarnings("ImmutableEnumChecker") // Never written.
    private final double[] places;

    Kind(double shear, double... places) {
      this.shear = shear;
      this.places = places;
    }
  }

  /** From one site to another, across {@code dx} and {@code dy} cells before any wrapping. */
  public record Bond(int from, int to, int dx, int dy) {}

  public static Lattice ring(int sites) {
    return new Lattice(Kind.CHAIN, sites, 1, true);
  }

  public int basis() {
    return kind.places.length / 2;
  }

  public int sites() {
    return columns * rows * basis();
  }

  public String cells() {
    return kind == Kind.CHAIN ? "" + columns : columns + "x" + rows;
  }

  public int column(int site) {
    return site / basis() % columns;
  }

  public int row(int site) {
    return site / basis() / columns;
  }

  /** Site {@code b} of the cell so far from this site's; -1 beyond an open edge. */
  public int shifted(int site, int dx, int dy, int b) {
    int x = column(site) + dx;
    int y = row(site) + dy;
    if (!periodic && (x < 0 || x >= columns || y < 0 || y >= rows)) {
      return -1;
    }
    return (Math.floorMod(y, rows) * columns + Math.floorMod(x, columns)) * basis() + b;
  }

  /** A site's place in units of the two unit vectors. */
  public double coordinate(int site, int axis) {
    return (axis == 0 ? column(site) : row(site)) + kind.places[2 * (site % basis()) + axis];
  }

  /** Its Cartesian x and y. */
  public double[] position(int site) {
    return cartesian(coordinate(site, 0), coordinate(site, 1));
  }

  private double[] cartesian(double first, double second) {
    return new double[] {
      first + kind.shear * second, Math.sqrt(1 - kind.shear * kind.shear) * second
    };
  }

  /**
   * The nearest neighbours for shell 1, the next for shell 2. A pair that is near in two
   * directions, as across a periodic side of two cells, comes twice.
   */
  public List<Bond> bonds(int shell) {
    // Each step is a bond from the first cell, with its sites' numbers within their cells.
    TreeMap<Long, List<Bond>> stepsByLength = new TreeMap<>();
    for (int dy = 0; dy <= (kind == Kind.CHAIN ? 0 : 2); dy++) {
      for (int dx = dy == 0 ? 0 : -2; dx <= 2; dx++) {
        for (int pair = 0; pair < basis() * basis(); pair++) {
          int a = pair / basis();
          int b = pair % basis();
          double[] way =
              cartesian(
                  dx + coordinate(b, 0) - coordinate(a, 0),
                  dy + coordinate(b, 1) - coordinate(a, 1));
          if (dx != 0 || dy != 0 || a < b) {
            stepsByLength
                .computeIfAbsent(
                    Math.round(1e6 * Math.hypot(way[0], way[1])), length -> new ArrayList<>())
                .add(new Bond(a, b, dx, dy));
          }
        }
      }
    }
    List<Bond> bonds = new ArrayList<>();
    for (Bond step : List.copyOf(stepsByLength.values()).get(shell - 1)) {
      for (int site = step.from; site < sites(); site += basis()) {
        int other = shifted(site, step.dx, step.dy, step.to);
        if (other >= 0 && other != site) {
          bonds.add(new Bond(site, other, step.dx, step.dy));
        }
      }
    }
    return bonds;
  }

  /** The translations of a periodic lattice, as the image of each site. */
  public List<int[]> translations() {
    return IntStream.range(0, columns * rows)
        .mapToObj(
            cell ->
                IntStream.range(0, sites())
                    .map(site -> shifted(site, cell % columns, cell / columns, site % basis()))
                    .toArray())
        .toList();
  }

  /**
   * The translations, each after every turn and reflection that keeps the bonds. For one site a
   * cell.
   */
  public List<int[]> spaceGroup() {
    Set<Set<Integer>> pairs =
        bonds(1).stream().map(bond -> Set.of(bond.from, bond.to)).collect(Collectors.toSet());
    List<int[]> translations = translations();
    // Each of the four entries of a matrix on the unit vectors is -1, 0 or 1.
    return IntStream.range(0, 81)
        .mapToObj(
            code ->
                IntStream.range(0, sites())
                    .mapToObj(
                        site ->
                            shifted(
                                0,
                                (code % 3 - 1) * column(site) + (code / 3 % 3 - 1) * row(site),
                                (code / 9 % 3 - 1) * column(site) + (code / 27 - 1) * row(site),
                                0))
                    .toList())
        .distinct()
        .filter(
            image ->
                Set.copyOf(image).size() == sites()
                    && pairs.stream()
                        .allMatch(
                            pair ->
                                pairs.contains(
                                    pair.stream().map(image::get).collect(Collectors.toSet()))))
        .flatMap(
            image ->
                translations.stream()
                    .map(shift -> image.stream().mapToInt(site -> shift[site]).toArray()))
        .toList();
  }
}
