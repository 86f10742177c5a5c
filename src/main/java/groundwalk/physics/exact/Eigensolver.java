package groundwalk.physics.exact;

import groundwalk.core.Eigenpair;
import groundwalk.core.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * The lowest eigenpair orthogonal to given vectors: densely for small matrices, and above that by
 * LOBPCG (Knyazev 2001), which unlike Lanczos can undo a diagonal that spans many decades.
 */
final class Eigensolver {
  /** The solver's own, and one that it is kept orthogonal to. */
  static final int VECTORS = 7;

  private static final int DENSE_SIZE = 128;
  private static final int MOST_ITERATIONS = 20_000;

  private Eigensolver() {}

  /**
   * Stops when the preconditioned residual, which bounds the eigenvalue's error, is below
   * tolerance.
   */
  static Eigenpair lowest(Symmetric matrix, List<double[]> excluded, double tolerance) {
    // A dense solver's error grows with the largest entry.
    boolean tame = IntStream.range(0, matrix.size()).allMatch(row -> matrix.stiffness(row) < 1e6);
    return matrix.size() <= DENSE_SIZE && tame
        ? dense(matrix, excluded)
        : iterate(matrix, excluded, tolerance);
  }

  private static Eigenpair dense(Symmetric matrix, List<double[]> excluded) {
    DMatrixRMaj dense = matrix.dense();
    double lift = 3 * CommonOps_DDRM.elementMaxAbs(dense) * matrix.size() + Double.MIN_NORMAL;
    for (double[] vector : excluded) {
      DMatrixRMaj column = DMatrixRMaj.wrap(vector.length, 1, vector);
      VectorVectorMult_DDRM.addOuterProd(lift, column, column, dense);
    }
    return Eigenpair.of(dense).get(0);
  }

  private static Eigenpair iterate(Symmetric matrix, List<double[]> excluded, double tolerance) {
    int size = matrix.size();
    // The iterate, the last step and the preconditioned residual; and the matrix times each.
    double[][] v = new double[3][size];
    double[][] av = new double[3][size];
    RandomStream random = RandomStream.stream(excluded.size(), "eigensolver");
    Arrays.setAll(v[0], row -> random.gaussian() * matrix.guessScale(row));
    boolean fresh = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (fresh || iteration % 100 == 0) {
        orthonormalise(v[0], excluded);
        matrix.apply(v[0], av[0]);
      }
      double value = dot(v[0], av[0]);
      Arrays.setAll(v[2], row -> av[0][row] - value * v[0][row]);
      excluded.forEach(vector -> addTo(v[2], -dot(vector, v[2]), vector));
      double residual = 0;
      for (int row = 0; row < size; row++) {
        double stiffness = matrix.stiffness(row);
        residual += v[2][row] * v[2][row] / stiffness;
        v[2][row] /= stiffness;
      }
      // The products are updated, not recomputed, so only a fresh one can end the search.
      if (residual <= tolerance * tolerance) {
        if (fresh) {
          return new Eigenpair(value, v[0]);
        }
        fresh = true;
        continue;
      }
      fresh = false;
      List<double[]> others = new ArrayList<>(excluded);
      others.addAll(List.of(v[0], v[1]));
      orthonormalise(v[2], others);
      matrix.apply(v[2], av[2]);
      step(v, av);
    }
    throw new IllegalStateException(
        "the eigensolver did not converge; the lowest levels may lie too close");
  }

  /** Moves to the best vector in the span of the three, and keeps the step orthogonal to it. */
  private static void step(double[][] v, double[][] av) {
    int[] used = dot(v[1], v[1]) > 0 ? new int[] {0, 1, 2} : new int[] {0, 2};
    DMatrixRMaj small = new DMatrixRMaj(used.length, used.length);
    for (int i = 0; i < used.length; i++) {
      for (int j = 0; j <= i; j++) {
        small.set(i, j, dot(v[used[j]], av[used[i]]));
        small.set(j, i, small.get(i, j));
      }
    }
    double[] best = Eigenpair.of(small).get(0).vector();
    double stay = best[0];
    double along = used.length == 3 ? best[1] : 0;
    double across = best[used.length - 1];
    double length = Math.hypot(along, across);
    for (double[][] set : List.of(v, av)) {
      for (int row = 0; row < set[0].length; row++) {
        double step = along * set[1][row] + across * set[2][row];
        set[1][row] = length == 0 ? 0 : stay / length * step - length * set[0][row];
        set[0][row] = stay * set[0][row] + step;
      }
    }
  }

  private static void orthonormalise(double[] vector, List<double[]> others) {
    for (int pass = 0; pass < 2; pass++) {
      others.forEach(other -> addTo(vector, -dot(other, vector), other));
    }
    double scale = 1 / Math.sqrt(dot(vector, vector));
    Arrays.setAll(vector, row -> vector[row] * scale);
  }

  static double dot(double[] a, double[] b) {
    return VectorVectorMult_DDRM.innerProd(
        DMatrixRMaj.wrap(a.length, 1, a), DMatrixRMaj.wrap(b.length, 1, b));
  }

  private static void addTo(double[] target, double factor, double[] source) {
    Arrays.setAll(target, row -> target[row] + factor * source[row]);
  }
}
