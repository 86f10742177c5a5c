package groundwalk.physics.lattice;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/** A unit cell, repeated over a supercell. Site b of cell c has the number c basis + b. */
public record Lattice(UnitCell unit, Supercell cells) implements Serializable {
  /** From one site to another, across so many cells before any wrapping. */
  public record Bond(int from, int to, List<Integer> offset) {}

  public static Lattice ring(int sites) {
    return new Lattice(UnitCell.CHAIN, new Supercell(Supercell.diagonal(sites), List.of(true)));
  }

  public int dimension() {
    return unit.dimension();
  }

  public int basis() {
    return unit.basis();
  }

  public int sites() {
    return cells.count() * basis();
  }

  /** Whether its sites lie round a ring in the order of their numbers. */
  public boolean isRing() {
    return dimension() == 1 && basis() == 1 && cells.isTorus();
  }

  /** The coordinates of a site's cell. */
  public int[] cell(int site) {
    return cells.cell(site / basis());
  }

  /** Site {@code b} of the cell so far from this site's; -1 beyond an open edge. */
  public int shifted(int site, int[] shift, int b) {
    int cell = cells.number(Supercell.plus(cell(site), 1, shift));
    return cell < 0 ? -1 : cell * basis() + b;
  }

  /** The like site so far away. */
  public int shifted(int site, int[] shift) {
    return shifted(site, shift, site % basis());
  }

  /** Its three Cartesian coordinates. */
  public double[] position(int site) {
    return unit.position(cell(site), site % basis());
  }

  /** Those that the unit cell lists. */
  public List<Bond> bonds() {
    return bonds(unit.bonds());
  }

  /**
   * The copies of some of the unit cell's bonds. A pair that is near in two directions, as across a
   * periodic side of two cells, comes twice.
   */
  public List<Bond> bonds(List<UnitCell.Bond> repeated) {
    List<Bond> bonds = new ArrayList<>();
    for (UnitCell.Bond step : repeated) {
      for (int site = step.from(); site < sites(); site += basis()) {
        int other = shifted(site, Supercell.array(step.offset()), step.to());
        if (other >= 0 && other != site) {
          bonds.add(new Bond(site, other, step.offset()));
        }
      }
    }
    return bonds;
  }

  /** How often a bond passes through each pair of periodic faces. */
  public int[] winding(Bond bond) {
    return cells.winding(Supercell.plus(cell(bond.from), 1, Supercell.array(bond.offset)));
  }

  /** Each as the image of every site. */
  public List<int[]> translations() {
    return cells.translations().stream()
        .map(shift -> IntStream.range(0, sites()).map(site -> shifted(site, shift)).toArray())
        .toList();
  }

  /**
   * The translations, each after every turn and reflection that keeps the listed bonds. For a torus
   * with one site in a cell.
   */
  public List<int[]> spaceGroup() {
    Set<Set<Integer>> pairs =
        bonds().stream().map(bond -> Set.of(bond.from, bond.to)).collect(Collectors.toSet());
    List<int[]> translations = translations();
    return IntStream.range(0, ArithmeticUtils.pow(3, dimension() * dimension()))
        .mapToObj(
            code ->
                IntStream.range(0, sites())
                    .mapToObj(site -> cells.number(turned(cell(site), code)))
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

  /** By the matrix whose entries, each -1, 0 or 1, are a code's digits in base three. */
  private static int[] turned(int[] cell, int code) {
    int[] image = new int[cell.length];
    for (int entry = 0, rest = code; entry < cell.length * cell.length; entry++, rest /= 3) {
      image[entry / cell.length] += (rest % 3 - 1) * cell[entry % cell.length];
    }
    return image;
  }
}
