package groundwalk.method.optimise;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The solution x of S x = f, which is the direction of a step.
 *
 * @param length its length in the metric of states, the root of x.S x
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record NaturalGradient(double[] change, double length) {
  /** Of each variance, added to it: what the samples cannot pin down is then left alone. */
  private static final double SHIFT = 1e-3;

  /** Also added, which keeps S positive where a derivative never varies. */
  private static final double FLOOR = 1e-6;

  /**
   * By Cholesky's method, which overwrites the metric. Gives nothing if the sums are no numbers.
   */
  static Optional<NaturalGradient> solve(DMatrixRMaj metric, double[] force) {
    int size = force.length;
    for (int k = 0; k < size; k++) {
      metric.set(k, k, metric.get(k, k) * (1 + SHIFT) + FLOOR);
    }
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.symmPosDef(size);
    if (!solver.setA(metric)) {
      return Optional.empty();
    }
    DMatrixRMaj change = new DMatrixRMaj(size, 1);
    solver.solve(new DMatrixRMaj(force), change);
    double length = Math.sqrt(CommonOps_DDRM.dot(new DMatrixRMaj(force), change));
    return Double.isFinite(length)
        ? Optional.of(new NaturalGradient(change.data, length))
        : Optional.empty();
  }
}
