package groundwalk.core;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** An eigenvalue with its vector of unit length. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Eigenpair(double value, double[] vector) {
  private static EigenDecomposition_F64<DMatrixRMaj> solved(
      DMatrixRMaj matrix, boolean withVectors) {
    EigenDecomposition_F64<DMatrixRMaj> solver =
        DecompositionFactory_DDRM.eig(matrix.numRows, withVectors, true);
    if (!solver.decompose(matrix.copy())) {
      throw new IllegalStateException("the dense eigensolver did not converge");
    }
    return solver;
  }

  /** The eigenvalues of a dense symmetric matrix, lowest first. */
  public static double[] values(DMatrixRMaj matrix) {
    EigenDecomposition_F64<DMatrixRMaj> solver = solved(matrix, false);
    return IntStream.range(0, matrix.numRows)
        .mapToDouble(k -> solver.getEigenvalue(k).real)
        .sorted()
        .toArray();
  }

  /** The same with their vectors. */
  public static List<Eigenpair> of(DMatrixRMaj matrix) {
    EigenDecomposition_F64<DMatrixRMaj> solver = solved(matrix, true);

    return IntStream.range(0, matrix.numRows)
        .mapToObj(
            k ->
                new Eigenpair(
                    solver.getEigenvalue(k).real,
                    Arrays.copyOf(solver.getEigenVector(k).data, matrix.numRows)))
        .sorted(Comparator.comparingDouble(Eigenpair::value))
        .toList();
  }
}
