package groundwalk.method.lanczos;

import groundwalk.core.Eigenpair;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The state of lowest energy in the span of some Krylov vectors: the solution of H c = E S c, where
 * S holds their overlaps.
 *
 * @param coefficients c, with the norm c.S c = 1 and a positive overlap with the first vector
 * @param gap to the next solution
 * @param newest the coefficients of the part of the last vector that is orthogonal to the others,
 *     with the same norm
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Ritz(double[] coefficients, double gap, double[] newest) {
  /**
   * A vector with less than this share of its norm outside the earlier ones is made of their
   * rounding.
   */
  private static final double DEPENDENT = 1e-10;

  /** Nothing if the vectors are linearly dependent. */
  static Optional<Ritz> lowest(DMatrixRMaj overlap, DMatrixRMaj hamiltonian) {
    int size = overlap.numRows;
    DMatrixRMaj basis = overlap.copy();
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(basis)
        || !IntStream.range(0, size)
            .allMatch(k -> Math.pow(basis.get(k, k), 2) > DEPENDENT * overlap.get(k, k))
        || MatrixFeatures_DDRM.hasUncountable(hamiltonian)) {
      return Optional.empty();
    }
    // The rows of the inverse of Cholesky's factor are Lanczos's orthonormal vectors.
    TriangularSolver_DDRM.invertLower(basis.data, size);
    DMatrixRMaj reduced =
        CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(basis, hamiltonian, null), basis, null);
    List<Eigenpair> levels = Eigenpair.of(reduced);
    double[] lowest =
        MathArrays.scale(Math.copySign(1, levels.get(0).vector()[0]), levels.get(0).vector());
    return Optional.of(
        new Ritz(
            CommonOps_DDRM.multTransA(basis, new DMatrixRMaj(lowest), null).data,
            size > 1 ? levels.get(1).value() - levels.get(0).value() : Double.POSITIVE_INFINITY,
            Arrays.copyOfRange(basis.data, (size - 1) * size, size * size)));
  }
}
