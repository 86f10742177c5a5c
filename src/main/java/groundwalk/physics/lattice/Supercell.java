package groundwalk.physics.lattice;

import groundwalk.core.BadInputException;
import groundwalk.core.DisjointSets;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The unit cells of a finite lattice: those within the parallelepiped that some lattice vectors
 * span. Opposite faces are joined where an axis is periodic. Cells are numbered with the first
 * coordinate running fastest.
 */
public final class Supercell implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A shape that fills so little of the box around it is a mistake. */
  private static final int LARGEST_BOX = 1 << 22;

  private final int[][] vectors;
  private final List<Boolean> periodic;

  /** The inverse of the vectors' matrix, times the number of cells. */
  private final long[][] inverse;

  private final int count;

  /** The lowest corner and the sides of a box around all cells. */
  private final int[] corner;

  private final int[] sides;

  /** For each place in the box its cell's number or -1, and for each cell its place. */
  private final int[] numbers;

  private final int[] places;

  /**
   * Takes the vectors as rows, in units of the cell's own. Their {@link #volume} must not be zero.
   */
  public Supercell(int[][] vectors, List<Boolean> periodic) {
    this.vectors = vectors;
    this.periodic = periodic;
    int dimension = vectors.length;
    count = Math.toIntExact(volume(vectors));
    DMatrixRMaj matrix = matrix(vectors);
    CommonOps_DDRM.invert(matrix);
    inverse = new long[dimension][];
    Arrays.setAll(
        inverse,
        row ->
            IntStream.range(0, dimension)
                .mapToLong(column -> Math.round(count * matrix.get(row, column)))
                .toArray());
    corner =
        coordinates(axis -> Stream.of(vectors).mapToInt(vector -> Math.min(0, vector[axis])).sum());
    sides =
        coordinates(
            axis -> 1 + Stream.of(vectors).mapToInt(vector -> Math.abs(vector[axis])).sum());
    if (IntStream.of(sides).asDoubleStream().reduce(1, (a, b) -> a * b) > LARGEST_BOX) {
      throw new BadInputException(
          "the supercell "
              + this
              + " is too oblique; give shorter vectors that span the same cells");
    }
    numbers = new int[IntStream.of(sides).reduce(1, (a, b) -> a * b)];
    places =
        IntStream.range(0, numbers.length)
            .filter(place -> IntStream.of(winding(at(place))).allMatch(turns -> turns == 0))
            .toArray();
    Arrays.fill(numbers, -1);
    IntStream.range(0, count).forEach(cell -> numbers[places[cell]] = cell);
  }

  /** With so many cells along each axis. */
  public static int[][] diagonal(int... extents) {
    int[][] vectors = new int[extents.length][extents.length];
    IntStream.range(0, extents.length).forEach(axis -> vectors[axis][axis] = extents[axis]);
    return vectors;
  }

  /** The number of cells that these vectors span. */
  public static long volume(int[][] vectors) {
    return Math.round(Math.abs(CommonOps_DDRM.det(matrix(vectors))));
  }

  private static DMatrixRMaj matrix(int[][] vectors) {
    return new DMatrixRMaj(
        Stream.of(vectors)
            .map(vector -> IntStream.of(vector).asDoubleStream().toArray())
            .toArray(double[][]::new));
  }

  public static int[] array(List<Integer> coordinates) {
    return coordinates.stream().mapToInt(Integer::intValue).toArray();
  }

  /** As in 2x-1. */
  public static String name(int[] coordinates) {
    return IntStream.of(coordinates).mapToObj(String::valueOf).collect(Collectors.joining("x"));
  }

  public int[] coordinates(IntUnaryOperator ofAxis) {
    return IntStream.range(0, dimension()).map(ofAxis).toArray();
  }

  public int dimension() {
    return vectors.length;
  }

  public int count() {
    return count;
  }

  public int[] vector(int axis) {
    return vectors[axis].clone();
  }

  public boolean isPeriodic(int axis) {
    return periodic.get(axis);
  }

  public boolean isTorus() {
    return !periodic.contains(false);
  }

  public boolean isTilted() {
    return !Arrays.deepEquals(
        vectors, diagonal(coordinates(axis -> Math.abs(vectors[axis][axis]))));
  }

  /** How many cells it spans along one of the unit cell's vectors. */
  public int extent(int axis) {
    return sides[axis] - 1;
  }

  /** The coordinates of the cell with this number. */
  public int[] cell(int number) {
    return at(places[number]);
  }

  private int[] at(int place) {
    int[] cell = new int[dimension()];
    for (int axis = 0, rest = place; axis < cell.length; rest /= sides[axis++]) {
      cell[axis] = corner[axis] + rest % sides[axis];
    }
    return cell;
  }

  /** A cell's coordinate along one of the supercell's vectors, times the number of cells. */
  public long along(int axis, int[] cell) {
    long sum = 0;
    for (int k = 0; k < cell.length; k++) {
      sum += cell[k] * inverse[k][axis];
    }
    return sum;
  }

  /** How many times each of the supercell's vectors leads from within it to this cell. */
  public int[] winding(int[] cell) {
    int[] winding = new int[cell.length];
    Arrays.setAll(winding, axis -> (int) Math.floorDiv(along(axis, cell), count));
    return winding;
  }

  /** The same for the shortest way to this cell from the origin or any of its periodic images. */
  public int[] nearestWinding(int[] cell) {
    return coordinates(axis -> (int) Math.floorDiv(2 * along(axis, cell) + count, 2L * count));
  }

  /** Brought back through the periodic faces. */
  public int[] wrapped(int[] cell) {
    int[] winding = winding(cell);
    int[] wrapped = cell.clone();
    for (int axis = 0; axis < winding.length; axis++) {
      for (int k = 0; isPeriodic(axis) && k < wrapped.length; k++) {
        wrapped[k] -= winding[axis] * vectors[axis][k];
      }
    }
    return wrapped;
  }

  /** The number of the cell at any coordinates; -1 beyond an open face. */
  public int number(int[] cell) {
    int[] wrapped = wrapped(cell);
    int place = 0;
    for (int axis = wrapped.length - 1; axis >= 0; axis--) {
      int step = wrapped[axis] - corner[axis];
      if (step < 0 || step >= sides[axis]) {
        return -1;
      }
      place = place * sides[axis] + step;
    }
    return numbers[place];
  }

  /** The shifts that map it onto itself, with zero among them. */
  public List<int[]> translations() {
    return IntStream.range(0, count)
        .mapToObj(this::cell)
        .filter(
            cell ->
                IntStream.range(0, dimension())
                    .allMatch(axis -> isPeriodic(axis) || along(axis, cell) == 0))
        .toList();
  }

  /** A few of those, whose sums give them all. */
  public List<int[]> generators() {
    DisjointSets reached = new DisjointSets(count);
    List<int[]> generators = new ArrayList<>();
    int origin = number(new int[dimension()]);
    for (int[] shift : translations()) {
      if (reached.root(number(shift)) != reached.root(origin)) {
        generators.add(shift);
        IntStream.range(0, count)
            .forEach(cell -> reached.join(cell, number(plus(cell(cell), 1, shift))));
      }
    }
    return generators;
  }

  public static int[] plus(int[] cell, int factor, int[] shift) {
    int[] sum = cell.clone();
    Arrays.setAll(sum, axis -> cell[axis] + factor * shift[axis]);
    return sum;
  }

  /**
   * A wave for each cell, no two of which differ by a reciprocal vector of the unit cell. Each
   * counts its turns along the supercell's vectors.
   */
  public List<int[]> waves() {
    int[][] transposed = new int[dimension()][];
    Arrays.setAll(transposed, row -> coordinates(column -> vectors[column][row]));
    Supercell dual = new Supercell(transposed, periodic);
    return IntStream.range(0, count).mapToObj(dual::cell).toList();
  }

  /** The turns of such a wave's phase over a shift. */
  public double turns(int[] wave, int[] shift) {
    return (double)
            IntStream.range(0, wave.length).mapToLong(axis -> wave[axis] * along(axis, shift)).sum()
        / count;
  }

  /** Such a wave, from its turns along the unit cell's vectors. */
  public double[] inSupercellUnits(double[] turns) {
    return Stream.of(vectors)
        .mapToDouble(
            vector -> IntStream.range(0, turns.length).mapToDouble(k -> vector[k] * turns[k]).sum())
        .toArray();
  }

  /** The way back. */
  public double[] inCellUnits(double[] wave) {
    return Stream.of(inverse)
        .mapToDouble(
            row -> IntStream.range(0, wave.length).mapToDouble(k -> row[k] * wave[k]).sum() / count)
        .toArray();
  }

  /** As the key cells takes it: 4x6, or 2x1/-1x2 for a tilted one. */
  @Override
  public String toString() {
    return isTilted()
        ? Stream.of(vectors).map(Supercell::name).collect(Collectors.joining("/"))
        : name(coordinates(axis -> vectors[axis][axis]));
  }
}
