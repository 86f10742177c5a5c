package groundwalk.method.ansatz;

import groundwalk.physics.exact.Eigenpair;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Bonds;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/** Pair amplitudes to start from: mean-field states that are known to project well. */
final class MeanFieldPairs {
  private MeanFieldPairs() {}

  /** Row by row, with the largest of size one. */
  static double[] pairs(GroundStateProblem problem, int twist) {
    Lattice lattice = problem.lattice;
    double[] pairs =
        lattice != null
                && isSquare(lattice)
                && lattice.cells().extent(0) > 1
                && lattice.cells().extent(1) > 1
            ? dWave(lattice, twist)
            : fermiSea(lattice == null ? hopping(problem) : hopping(lattice, twist));

    double largest = Arrays.stream(pairs).map(Math::abs).max().orElseThrow();
    return Arrays.stream(pairs).map(pair -> pair / largest).toArray();
  }

  static boolean isSquare(Lattice lattice) {
    return lattice.unit().name().equals("square") && !lattice.cells().isTilted();
  }

  /** The BCS state. An open side takes a part of one twice its length. */
  private static double[] dWave(Lattice lattice, int twist) {
    Supercell cells = lattice.cells();
    int columns = cells.extent(0) * (cells.isPeriodic(0) ? 1 : 2);
    int rows = cells.extent(1) * (cells.isPeriodic(1) ? 1 : 2);
    double[][] byDisplacement = new double[2 * cells.extent(0)][2 * cells.extent(1)];
    for (int mode = 0; mode < columns * rows; mode++) {
      double kx =
          Math.PI * (2 * (mode % columns) + (cells.isPeriodic(0) ? twist & 1 : 1)) / columns;
      double ky = Math.PI * (2 * (mode / columns) + (twist >> 1)) / rows;
      double band = -2 * (StrictMath.cos(kx) + StrictMath.cos(ky));
      // A little s-wave keeps the amplitude finite on the nodal lines.
      double gap = StrictMath.cos(kx) - StrictMath.cos(ky);
      gap = Math.abs(gap) < 1e-9 ? 0.1 : gap;
      double amplitude = gap / (band + StrictMath.hypot(band, gap));
      for (int dx = 0; dx < byDisplacement.length; dx++) {
        for (int dy = 0; dy < byDisplacement[dx].length; dy++) {
          byDisplacement[dx][dy] +=
              amplitude * StrictMath.cos(kx * (dx - cells.extent(0)) + ky * (dy - cells.extent(1)));
        }
      }
    }
    int sites = lattice.sites();
    double[] pairs = new double[sites * sites];
    Arrays.setAll(
        pairs,
        at -> {
          int[] way = Supercell.plus(lattice.cell(at % sites), -1, lattice.cell(at / sites));
          return byDisplacement[cells.extent(0) + way[0]][cells.extent(1) + way[1]];
        });
    return pairs;
  }

  /** With the flux pi through every other triangle, or through kagome's hexagons. */
  private static DMatrixRMaj hopping(Lattice lattice, int twist) {
    boolean flux = lattice.unit().name().matches("triangular|kagome");
    DMatrixRMaj hopping = new DMatrixRMaj(lattice.sites(), lattice.sites());
    for (Lattice.Bond bond : lattice.bonds()) {
      int sign =
          Translations.sign(lattice.winding(bond), twist)
              * (flux && bond.offset().get(1) * lattice.cell(bond.from())[0] % 2 != 0 ? -1 : 1);
      hopping.add(bond.from(), bond.to(), -sign);
      hopping.add(bond.to(), bond.from(), -sign);
    }
    return hopping;
  }

  private static DMatrixRMaj hopping(GroundStateProblem problem) {
    DMatrixRMaj hopping = new DMatrixRMaj(problem.sites, problem.sites);
    for (Bonds.Move move : problem.hamiltonian.bonds().orElseThrow().moves()) {
      hopping.set(move.first(), move.second(), -Math.abs(move.unequal()));
      hopping.set(move.second(), move.first(), -Math.abs(move.unequal()));
    }
    return hopping;
  }

  /** The projector on the lower half of the orbitals; those of an open shell count half. */
  private static double[] fermiSea(DMatrixRMaj hopping) {
    List<Eigenpair> orbitals = Eigenpair.of(hopping);
    int half = orbitals.size() / 2;
    double level = (orbitals.get(half - 1).value() + orbitals.get(half).value()) / 2;
    double rounding = 1e-9 * Math.abs(orbitals.get(0).value());
    DMatrixRMaj pairs = new DMatrixRMaj(hopping.numRows, hopping.numRows);
    for (Eigenpair orbital : orbitals) {
      double filling =
          Math.abs(orbital.value() - level) <= rounding ? 0.5 : orbital.value() < level ? 1 : 0;
      DMatrixRMaj column = new DMatrixRMaj(orbital.vector());
      VectorVectorMult_DDRM.addOuterProd(filling, column, column, pairs);
    }
    return pairs.data;
  }
}
