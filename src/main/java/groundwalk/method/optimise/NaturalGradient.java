package groundwalk.method.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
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

  /** Up to so many parameters, Cholesky's method takes no longer than a Spark job does to start. */
  private static final int MOST_FACTORISED = 512;

  /**
   * Of the force, in units of each derivative's deviation. The shift lets the flattest directions
   * hold a thousand times their share of the force, so they are missed unless this lies below it.
   */
  private static final double RESIDUAL = 0.3 * SHIFT;

  /**
   * An unfinished solution still lowers the energy, and only leaves out the flattest directions.
   */
  private static final int MOST_ITERATIONS = 500;

  /** Takes the samples' rows, if they were kept. Gives nothing if the sums are no numbers. */
  static Optional<NaturalGradient> solve(Covariances moments, List<float[]> rows, double[] force) {
    if (!Arrays.stream(force).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    double[] change =
        !rows.isEmpty()
            ? iterated(Metric.of(moments, rows), force)
            : force.length > MOST_FACTORISED
                ? iterated(Metric.of(moments), force)
                : factorised(moments, force);
    double length =
        Math.sqrt(new ArrayRealVector(force, false).dotProduct(new ArrayRealVector(change, false)));
    return Double.isFinite(length)
        ? Optional.of(new NaturalGradient(change, length))
        : Optional.empty();
  }

  private static double shift(double variance) {
    return SHIFT * variance + FLOOR;
  }

  /** NaN if the metric is not positive. */
  private static double[] factorised(Covariances moments, double[] force) {
    int size = force.length;
    DMatrixRMaj metric = new DMatrixRMaj(size, size);
    moments.forEachEntry(
        (i, j, entry) ->
            metric.data[i * size + j] =
                metric.data[j * size + i] = i == j ? entry + shift(entry) : entry);
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.symmPosDef(size);
    DMatrixRMaj change = new DMatrixRMaj(size, 1);
    change.fill(Double.NaN);
    if (solver.setA(metric)) {
      solver.solve(new DMatrixRMaj(force), change);
    }
    return change.data;
  }

  /** By conjugate gradients, on the metric scaled to a diagonal of ones. */
  private static double[] iterated(Metric metric, double[] force) {
    double[] shifts = Arrays.stream(metric.diagonal()).map(NaturalGradient::shift).toArray();
    double[] scales =
        IntStream.range(0, force.length)
            .mapToDouble(k -> 1 / Math.sqrt(metric.diagonal()[k] + shifts[k]))
            .toArray();
    RealLinearOperator scaled =
        new RealLinearOperator() {
          @Override
          public int getRowDimension() {
            return force.length;
          }

          @Override
          public int getColumnDimension() {
            return force.length;
          }

          @Override
          public RealVector operate(RealVector vector) {
            double[] x = MathArrays.ebeMultiply(scales, vector.toArray());
            double[] product = metric.times(x);
            Arrays.setAll(product, k -> scales[k] * (product[k] + shifts[k] * x[k]));
            return new ArrayRealVector(product, false);
          }
        };
    RealVector solution = new ArrayRealVector(force.length);
    try {
      new ConjugateGradient(MOST_ITERATIONS, RESIDUAL, false)
          .solveInPlace(
              scaled, new ArrayRealVector(MathArrays.ebeMultiply(scales, force), false), solution);
    } catch (MaxCountExceededException unfinished) {
      // The solution holds the last iterate.
    }
    return MathArrays.ebeMultiply(scales, solution.toArray());
  }
}
