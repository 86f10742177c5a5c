package groundwalk.physics.lattice;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * Finds the rotations and reflections that map a finite lattice onto itself. Each is joined with
 * the shift that takes site 0 to the site of the lowest number, so it keeps site 0 wherever it can.
 */
public final class PointGroup {
  /**
   * In units of a cell, and of a squared length: enough for places that a file gives to three
   * digits.
   */
  private static final double ROUNDING = 0.01;

  /**
   * One operation.
   *
   * @param name Cn for a rotation by 2 pi / n, M for a mirror or I for the inversion; then the axis
   *     or the mirror's normal, unless it is a rotation about z
   * @param order how often it must be repeated to give the identity in space
   * @param images of every site
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Operation(String name, int order, int[] images) {}

  private final Lattice lattice;

  /**
   * Its columns are the unit cell's vectors, and then the Cartesian axes along which nothing
   * repeats.
   */
  private final DMatrixRMaj frame = CommonOps_DDRM.identity(3);

  private final DMatrixRMaj inverse = new DMatrixRMaj(3, 3);

  private PointGroup(Lattice lattice) {
    this.lattice = lattice;
    for (int at = 0; at < 3 * lattice.dimension(); at++) {
      frame.set(at % 3, at / 3, lattice.unit().vectors().get(at / 3).get(at % 3));
    }
    CommonOps_DDRM.invert(frame, inverse);
  }

  /**
   * Those that permute the sites and pass a test, with the rotations of the highest order first and
   * the mirrors last.
   */
  public static List<Operation> of(Lattice lattice, Predicate<int[]> isSymmetry) {
    PointGroup group = new PointGroup(lattice);
    Map<List<Integer>, Operation> found = new LinkedHashMap<>();
    int dimension = lattice.dimension();
    int matrices = ArithmeticUtils.pow(3, dimension * dimension);
    // The further axes are reversed last, so that a flat lattice's operations get their names in
    // the plane.
    for (int code = 0; code < matrices << (3 - dimension); code++) {
      DMatrixRMaj matrix = CommonOps_DDRM.identity(3);
      for (int entry = 0, rest = code % matrices;
          entry < dimension * dimension;
          entry++, rest /= 3) {
        matrix.set(entry / dimension, entry % dimension, rest % 3 - 1);
      }
      for (int axis = dimension; axis < 3; axis++) {
        matrix.set(axis, axis, 1 - 2 * (((code / matrices) >> (axis - dimension)) & 1));
      }
      group
          .operation(matrix, isSymmetry)
          .ifPresent(own -> found.putIfAbsent(IntStream.of(own.images).boxed().toList(), own));
    }
    found.remove(IntStream.range(0, lattice.sites()).boxed().toList());
    return found.values().stream()
        .sorted(
            Comparator.<Operation>comparingInt(own -> -own.order)
                .thenComparing(own -> own.name.charAt(0))
                .thenComparing(own -> own.name.length())
                .thenComparing(Operation::name))
        .toList();
  }

  /** Takes its matrix in the frame. */
  private Optional<Operation> operation(DMatrixRMaj matrix, Predicate<int[]> isSymmetry) {
    DMatrixRMaj turn = CommonOps_DDRM.mult(frame, CommonOps_DDRM.mult(matrix, inverse, null), null);
    if (!MatrixFeatures_DDRM.isIdentity(CommonOps_DDRM.multTransA(turn, turn, null), ROUNDING)) {
      return Optional.empty();
    }
    int hand = CommonOps_DDRM.det(turn) > 0 ? 1 : -1;
    CommonOps_DDRM.scale(hand, turn);
    double angle = Math.acos(Math.max(-1, Math.min(1, (CommonOps_DDRM.trace(turn) - 1) / 2)));
    int order = angle < 0.5 ? 1 : (int) Math.round(2 * Math.PI / angle);
    Vector3D axis = axis(turn, order);
    Vector3D forward =
        DoubleStream.of(axis.getZ(), axis.getY(), axis.getX())
                    .filter(part -> Math.abs(part) > ROUNDING)
                    .findFirst()
                    .orElse(1)
                > 0
            ? axis
            : axis.negate();
    // Rotations the other way round, and those joined with a reflection, are products of the rest.
    if (hand > 0 ? order == 1 || (order > 2 && !forward.equals(axis)) : order > 2) {
      return Optional.empty();
    }
    String along = name(forward);
    String name =
        hand > 0 ? "C" + order + (along.equals("z") ? "" : along) : order == 1 ? "I" : "M" + along;
    return IntStream.range(0, lattice.sites())
        .mapToObj(target -> images(matrix, target))
        .flatMap(Optional::stream)
        .filter(isSymmetry)
        .findFirst()
        .map(images -> new Operation(name, Math.max(2, order), images));
  }

  /** That of a proper rotation, of unit length. */
  private static Vector3D axis(DMatrixRMaj turn, int order) {
    if (order > 2) {
      return new Vector3D(
              turn.get(2, 1) - turn.get(1, 2),
              turn.get(0, 2) - turn.get(2, 0),
              turn.get(1, 0) - turn.get(0, 1))
          .normalize();
    }
    return IntStream.range(0, 3)
        .mapToObj(
            column ->
                new Vector3D(
                    IntStream.range(0, 3)
                        .mapToDouble(row -> turn.get(row, column) + (row == column ? 1 : 0))
                        .toArray()))
        .max(Comparator.comparingDouble(Vector3D::getNorm))
        .orElseThrow()
        .normalize();
  }

  /**
   * A Cartesian axis, an angle from x in degrees, or else the components in units of the smallest.
   */
  private static String name(Vector3D direction) {
    double[] parts = direction.toArray();
    double least =
        Arrays.stream(parts).map(Math::abs).filter(part -> part > ROUNDING).min().orElseThrow();
    if (least > 1 - ROUNDING) {
      return "xyz"
          .substring(IntStream.range(0, 3).filter(axis -> parts[axis] > 0.5).sum())
          .substring(0, 1);
    }
    return "@"
        + (Math.abs(parts[2]) < ROUNDING
            ? Math.round(Math.toDegrees(direction.getAlpha()))
            : Supercell.name(
                Arrays.stream(parts).mapToInt(part -> (int) Math.round(part / least)).toArray()));
  }

  /**
   * Those of all sites, if the matrix and the shift that takes site 0 to the target permute them.
   */
  private Optional<int[]> images(DMatrixRMaj matrix, int target) {
    DMatrixRMaj shift =
        CommonOps_DDRM.subtract(place(target), CommonOps_DDRM.mult(matrix, place(0), null), null);
    int[] images = new int[lattice.sites()];
    BitSet taken = new BitSet();
    for (int site = 0; site < images.length; site++) {
      images[site] =
          siteAt(CommonOps_DDRM.add(shift, CommonOps_DDRM.mult(matrix, place(site), null), null));
      if (images[site] < 0 || taken.get(images[site])) {
        return Optional.empty();
      }
      taken.set(images[site]);
    }
    return Optional.of(images);
  }

  private DMatrixRMaj place(int site) {
    return CommonOps_DDRM.mult(inverse, new DMatrixRMaj(lattice.position(site)), null);
  }

  /** Or -1 if there is none. */
  private int siteAt(DMatrixRMaj place) {
    for (int own = 0; own < lattice.basis(); own++) {
      List<Double> offset = lattice.unit().sites().get(own);
      int[] cell =
          lattice.cells().coordinates(axis -> (int) Math.round(place.get(axis) - offset.get(axis)));
      if (IntStream.range(0, 3)
          .allMatch(
              axis ->
                  Math.abs(
                          place.get(axis)
                              - offset.get(axis)
                              - (axis < cell.length ? cell[axis] : 0))
                      < ROUNDING)) {
        int number = lattice.cells().number(cell);
        return number < 0 ? -1 : number * lattice.basis() + own;
      }
    }
    return -1;
  }
}
