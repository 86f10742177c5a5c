package groundwalk.physics.lattice;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What a lattice repeats: its sites, and its bonds with their couplings.
 *
 * @param vectors one for each direction in which it repeats, with three Cartesian components
 * @param sites each with three coordinates: in units of the vectors, and Cartesian along any
 *     further axis
 * @param couplings by the kind of bond
 * @param order null where the classical order of the couplings is meant
 */
public record UnitCell(
    String name,
    List<List<Double>> vectors,
    List<List<Double>> sites,
    List<Bond> bonds,
    Map<String, Coupling> couplings,
    @Nullable Order order)
    implements Serializable {
  /**
   * The kinds of bond that the second and third shortest distances give, unless a cell has its own
   * of these names.
   */
  private static final List<String> SHELLS = List.of("j2", "j3");

  /** Lengths within this share are equal, so that a file needs only three digits. */
  private static final double SAME_LENGTH = 0.005;

  /** Lengths that differ by less than this share may be one, from places rounded to two digits. */
  private static final double OTHER_LENGTH = 0.03;

  /**
   * In cells, along each axis. Beyond it lies no third neighbour, unless the vectors are very
   * oblique.
   */
  private static final int REACH = 4;

  static final UnitCell CHAIN =
      new UnitCell(
          "chain",
          List.of(List.of(1.0, 0.0, 0.0)),
          List.of(List.of(0.0, 0.0, 0.0)),
          List.of(new Bond(0, 0, List.of(1), "j1")),
          Map.of("j1", Coupling.of(1)),
          new Order(List.of(0.5), List.of(), true));

  /** From a site of one cell to a site of the cell at this offset. */
  public record Bond(int from, int to, List<Integer> offset, String kind) implements Serializable {
    public boolean joinsTheSame(Bond other) {
      return (from == other.from && to == other.to && offset.equals(other.offset))
          || (from == other.to
              && to == other.from
              && offset.equals(other.offset.stream().map(step -> -step).toList()));
    }
  }

  /** A job may set the value. The three factors of the spins' axes stay. */
  public record Coupling(double value, double x, double y, double z) implements Serializable {
    public static Coupling of(double value) {
      return new Coupling(value, 1, 1, 1);
    }

    public boolean isIsotropic() {
      return x == y && y == z;
    }
  }

  /**
   * The magnetic order that is customary on a lattice.
   *
   * @param wave in units of the reciprocal vectors
   * @param signs a further factor for each site of the cell, or none
   * @param forExchanges whether it holds only for a model whose moves are all exchanges
   */
  public record Order(List<Double> wave, List<Double> signs, boolean forExchanges)
      implements Serializable {}

  public int dimension() {
    return vectors.size();
  }

  public int basis() {
    return sites.size();
  }

  /**
   * The places of the sites along the first axis that does not repeat, as of a ladder's legs; in
   * rising order.
   */
  public List<Double> layers() {
    return sites.stream()
        .map(site -> dimension() < 3 ? site.get(dimension()) + 0.0 : 0)
        .distinct()
        .sorted()
        .toList();
  }

  public UnitCell withoutOrder() {
    return new UnitCell(name, vectors, sites, bonds, couplings, null);
  }

  /** The Cartesian place of a site in the cell at this offset. */
  public double[] position(int[] cell, int site) {
    double[] position = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double coordinate = sites.get(site).get(axis);
      if (axis >= dimension()) {
        position[axis] += coordinate;
      }
      for (int k = 0; axis < dimension() && k < 3; k++) {
        position[k] += (cell[axis] + coordinate) * vectors.get(axis).get(k);
      }
    }
    return position;
  }

  /**
   * Every kind's usual coupling: those of the listed bonds, and then zero for the further
   * neighbours.
   */
  public Map<String, Coupling> kinds() {
    Map<String, Coupling> kinds = new LinkedHashMap<>();
    bonds.forEach(bond -> kinds.put(bond.kind, couplings.getOrDefault(bond.kind, Coupling.of(1))));
    SHELLS.stream()
        .filter(shell -> bonds.stream().noneMatch(bond -> bond.kind.equalsIgnoreCase(shell)))
        .forEach(shell -> kinds.put(shell, couplings.getOrDefault(shell, Coupling.of(0))));
    return kinds;
  }

  /** Those of one of the {@link #kinds}. */
  public List<Bond> bonds(String kind) {
    List<Bond> listed = bonds.stream().filter(bond -> bond.kind.equals(kind)).toList();
    return listed.isEmpty()
        ? shell(SHELLS.indexOf(kind) + 2, kind).stream()
            .filter(bond -> bonds.stream().noneMatch(bond::joinsTheSame))
            .toList()
        : listed;
  }

  /** The pairs of sites at the shortest distance for 1, at the next for 2, and so on. */
  public List<Bond> shell(int number, String kind) {
    List<Bond> pairs = new ArrayList<>();
    int side = 2 * REACH + 1;
    int count = ArithmeticUtils.pow(side, dimension());
    // The second half of the offsets are the negatives of the first.
    for (int code = count / 2; code < count; code++) {
      int digits = code;
      List<Integer> offset =
          IntStream.range(0, dimension())
              .mapToObj(axis -> digits / ArithmeticUtils.pow(side, axis) % side - REACH)
              .toList();
      for (int pair = 0; pair < basis() * basis(); pair++) {
        if (code > count / 2 || pair / basis() < pair % basis()) {
          pairs.add(new Bond(pair / basis(), pair % basis(), offset, kind));
        }
      }
    }
    double[] lengths = pairs.stream().mapToDouble(this::length).toArray();
    double shortest = 0;
    for (int shell = 0; shell < number; shell++) {
      double beyond = shortest * (1 + SAME_LENGTH);
      shortest = Arrays.stream(lengths).filter(length -> length > beyond).min().orElseThrow();
      double own = shortest;
      Arrays.stream(lengths)
          .filter(length -> length > own * (1 + SAME_LENGTH) && length < own * (1 + OTHER_LENGTH))
          .min()
          .ifPresent(
              next -> {
                throw new BadInputException(
                    "%s has sites at the distances %s and %s, which may be meant as one; give the places more digits, as in \"1/3\", or list the bonds of kind %s"
                        .formatted(name, Numbers.round(own, 4), Numbers.round(next, 4), kind));
              });
    }
    double least = shortest;
    return IntStream.range(0, lengths.length)
        .filter(k -> lengths[k] >= least && lengths[k] <= least * (1 + SAME_LENGTH))
        .mapToObj(pairs::get)
        .toList();
  }

  private double length(Bond bond) {
    return MathArrays.distance(
        position(new int[dimension()], bond.from), position(Supercell.array(bond.offset), bond.to));
  }
}
