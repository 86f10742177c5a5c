package groundwalk.physics.observable;

import groundwalk.core.ComplexArray;
import groundwalk.core.Eigenpair;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.operator.Bonds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The classical order of a lattice model, by the method of Luttinger and Tisza (1946). For each
 * axis of the spins and each wave q, the couplings give a matrix over the sites of a cell,
 *
 * <pre>  J_ab(q) = sum over bonds from a to b of J exp(i q.(R_b - R_a)) + its Hermitian conjugate,
 * </pre>
 *
 * <p>in which R is a site's cell. The lowest eigenvalue of them all names the order.
 *
 * @param axis X, Y or Z, which wins a tie
 * @param lowest all waves that reach it, in the units of the structure factor
 * @param withinCell the phases of the eigenvector, since every spin has one length; 0 where that
 *     vanishes
 * @param unique whether no other wave but -q, and no other eigenvector, is as low along that axis
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LuttingerTisza(
    char axis, List<double[]> lowest, ComplexArray withinCell, boolean unique) {
  /** Of the sum of the couplings' sizes. */
  private static final double TIE = 1e-9;

  /**
   * Along an open axis any wave fits. Sixths of a turn reach the orders of two and three
   * sublattices.
   */
  private static final int OPEN_STEPS = 6;

  /** Beyond so many products, only half turns are tried. */
  private static final double MOST_WORK = 1e8;

  /** Of the same sum: more than the edges of an open lattice move a minimum by. */
  private static final double CLEARLY = 0.05;

  /** A smaller entry of an eigenvector is rounding. */
  private static final double IDLE = 1e-6;

  /** The bonds of one shape: two sites of the cell, and the displacement of their cells. */
  private record Shape(int from, int to, List<Integer> displacement) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Level(char axis, double[] wave, double energy) {}

  /** The first of the lowest, to which the other components belong. */
  double[] wave() {
    return lowest.get(0);
  }

  public static LuttingerTisza of(Lattice lattice, Bonds bonds) {
    Map<Character, Map<Shape, Double>> couplings = couplings(lattice, bonds);
    List<double[]> waves = waves(lattice, couplings.values().stream().mapToInt(Map::size).sum());
    double tie =
        TIE
            * couplings.values().stream()
                .flatMap(own -> own.values().stream())
                .mapToDouble(Math::abs)
                .sum();
    List<Level> levels = new ArrayList<>();
    couplings.forEach(
        (axis, own) ->
            waves.forEach(
                wave ->
                    levels.add(
                        new Level(axis, wave, Eigenpair.values(matrix(lattice, own, wave))[0]))));
    double least = levels.stream().mapToDouble(Level::energy).min().orElseThrow();
    List<Level> lowest = levels.stream().filter(level -> level.energy <= least + tie).toList();
    Level best = lowest.get(0);
    List<Eigenpair> modes =
        Eigenpair.of(matrix(lattice, Objects.requireNonNull(couplings.get(best.axis)), best.wave));
    double[] vector = modes.get(0).vector();
    int basis = lattice.basis();
    ComplexArray withinCell = ComplexArray.zeros(basis, true);
    for (int site = 0; site < basis; site++) {
      double size = StrictMath.hypot(vector[site], vector[basis + site]);
      if (size > IDLE) {
        withinCell.set(site, vector[site] / size, vector[basis + site] / size);
      }
    }
    // The real form has each eigenvalue twice.
    return new LuttingerTisza(
        best.axis,
        lowest.stream().map(Level::wave).toList(),
        withinCell,
        (basis == 1 || modes.get(2).value() > least + tie)
            && lowest.stream()
                .allMatch(
                    level -> level.axis != best.axis || isTheSame(lattice, level.wave, best.wave)));
  }

  /** Whether an order along Z with this wave is clearly higher than some other along Z. */
  static boolean isUndercut(Lattice lattice, Bonds bonds, double[] wave) {
    Map<Shape, Double> alongZ = Objects.requireNonNull(couplings(lattice, bonds).get('Z'));
    double own =
        Eigenpair.values(matrix(lattice, alongZ, wave))[0]
            - CLEARLY * alongZ.values().stream().mapToDouble(Math::abs).sum();
    return waves(lattice, alongZ.size()).stream()
        .anyMatch(other -> Eigenpair.values(matrix(lattice, alongZ, other))[0] < own);
  }

  /** With Z first. */
  private static Map<Character, Map<Shape, Double>> couplings(Lattice lattice, Bonds bonds) {
    Map<Shape, Double> x = new LinkedHashMap<>();
    Map<Shape, Double> y = new LinkedHashMap<>();
    Map<Shape, Double> z = new LinkedHashMap<>();
    bonds.couplings().stream()
        .filter(term -> term.second() != Bonds.NONE)
        .forEach(
            term ->
                z.merge(shape(lattice, term.first(), term.second()), term.strength(), Double::sum));
    bonds.moves().stream()
        .filter(move -> move.second() != Bonds.NONE)
        .forEach(
            move -> {
              Shape shape = shape(lattice, move.first(), move.second());
              x.merge(shape, (move.unequal() + move.equal()) / 2, Double::sum);
              y.merge(shape, (move.unequal() - move.equal()) / 2, Double::sum);
            });
    Map<Character, Map<Shape, Double>> all = new LinkedHashMap<>();
    all.put('Z', z);
    all.put('X', x);
    all.put('Y', y);
    return all;
  }

  private static Shape shape(Lattice lattice, int from, int to) {
    return new Shape(
        from % lattice.basis(),
        to % lattice.basis(),
        IntStream.of(
                lattice.cells().wrapped(Supercell.plus(lattice.cell(to), -1, lattice.cell(from))))
            .boxed()
            .toList());
  }

  private static List<double[]> waves(Lattice lattice, int shapes) {
    Supercell cells = lattice.cells();
    int[] open =
        IntStream.range(0, cells.dimension()).filter(axis -> !cells.isPeriodic(axis)).toArray();
    int steps =
        Math.pow(OPEN_STEPS, open.length)
                    * cells.count()
                    * (10.0 * shapes + Math.pow(4.0 * lattice.basis(), 3))
                < MOST_WORK
            ? OPEN_STEPS
            : 2;
    List<double[]> waves = new ArrayList<>();
    for (int[] whole : cells.waves()) {
      for (int code = 0; code < ArithmeticUtils.pow(steps, open.length); code++) {
        double[] wave = IntStream.of(whole).asDoubleStream().toArray();
        for (int k = 0, rest = code; k < open.length; k++, rest /= steps) {
          wave[open[k]] += (double) (rest % steps) / steps;
        }
        waves.add(wave);
      }
    }
    return waves;
  }

  /**
   * J(q) as a real matrix of twice the size, which acts on the real parts and then the imaginary
   * ones.
   */
  private static DMatrixRMaj matrix(Lattice lattice, Map<Shape, Double> couplings, double[] wave) {
    double[] turns = lattice.cells().inCellUnits(wave);
    int basis = lattice.basis();
    DMatrixRMaj half = new DMatrixRMaj(2 * basis, 2 * basis);
    couplings.forEach(
        (shape, coupling) -> {
          double angle =
              2
                  * Math.PI
                  * IntStream.range(0, turns.length)
                      .mapToDouble(axis -> turns[axis] * shape.displacement.get(axis))
                      .sum();
          double re = coupling * StrictMath.cos(angle);
          double im = coupling * StrictMath.sin(angle);
          half.add(shape.from, shape.to, re);
          half.add(basis + shape.from, basis + shape.to, re);
          half.add(basis + shape.from, shape.to, im);
          half.add(shape.from, basis + shape.to, -im);
        });
    return CommonOps_DDRM.add(half, CommonOps_DDRM.transpose(half, null), null);
  }

  /** A wave and its negative give one order. */
  private static boolean isTheSame(Lattice lattice, double[] first, double[] second) {
    return Stream.of(MathArrays.ebeAdd(first, second), MathArrays.ebeSubtract(first, second))
        .anyMatch(
            sum ->
                Arrays.stream(lattice.cells().inCellUnits(sum))
                    .allMatch(turns -> Math.abs(turns - Math.rint(turns)) < TIE));
  }
}
