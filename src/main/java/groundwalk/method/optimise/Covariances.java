package groundwalk.method.optimise;

import groundwalk.core.MutableComplex;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The weighted sums over samples that one step needs, in one flat array so that they add: a few of
 * the energy, the derivatives' real and imaginary parts, their products with the energy, and the
 * lower triangle of their products with each other. The sums of the derivatives over projected
 * walkers, and their number, may follow.
 */
final class Covariances {
  private static final int WEIGHT = 0;
  private static final int ENERGY = 1;
  private static final int IMAGINARY = 2;
  private static final int SQUARE = 3;

  /** Products of a worker's weight and energy, for the error. */
  private static final int SPREAD = 4;

  private static final int HEAD = 7;
  private static final int BATCH = 8;

  /** Of each variance, added to it: what the samples cannot pin down is then left alone. */
  private static final double SHIFT = 1e-3;

  private final int size;
  private final double[] sums;

  Covariances(int size, double[] sums) {
    this.size = size;
    this.sums = sums;
  }

  static long length(int size) {
    return HEAD + 3L * size + size * (size + 1L) / 2;
  }

  private double mean(int at) {
    return sums[at] / sums[WEIGHT];
  }

  double energy() {
    return mean(ENERGY);
  }

  double variance() {
    return Math.max(0, mean(SQUARE) - energy() * energy());
  }

  /** From the spread of the workers. */
  double error() {
    return Math.sqrt(
            Math.max(
                0,
                sums[SPREAD + 2]
                    - 2 * energy() * sums[SPREAD + 1]
                    + energy() * energy() * sums[SPREAD]))
        / sums[WEIGHT];
  }

  /** The direction of imaginary-time evolution, and its length in the metric of states. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Direction(double[] change, double length) {}

  /**
   * Solves S x = -g (Sorella 1998); nothing if the sums are no numbers. Where a projection's sums
   * follow, g is the gradient of the overlap with it, and not that of the energy.
   */
  Optional<Direction> direction() {
    int projected = (int) length(size);
    DMatrixRMaj metric = new DMatrixRMaj(size, size);
    DMatrixRMaj force = new DMatrixRMaj(size, 1);
    double[] means = IntStream.range(HEAD, HEAD + 2 * size).mapToDouble(this::mean).toArray();
    for (int i = 0, at = HEAD + 3 * size; i < size; i++) {
      force.data[i] =
          sums.length > projected
              ? sums[projected + i] / sums[projected + size] - means[i]
              : means[i] * energy() + means[size + i] * mean(IMAGINARY) - mean(HEAD + 2 * size + i);
      for (int j = 0; j <= i; j++) {
        double entry = mean(at++) - means[i] * means[j] - means[size + i] * means[size + j];
        metric.data[i * size + j] =
            metric.data[j * size + i] = i == j ? entry * (1 + SHIFT) + 1e-6 : entry;
      }
    }
    DMatrixRMaj change = new DMatrixRMaj(size, 1);
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.symmPosDef(size);
    if (!solver.setA(metric)) {
      return Optional.empty();
    }
    solver.solve(force.copy(), change);
    double length = Math.sqrt(CommonOps_DDRM.dot(force, change));
    return Double.isFinite(length)
        ? Optional.of(new Direction(change.data, length))
        : Optional.empty();
  }

  /** One worker's sums, sample by sample. */
  static final class Builder {
    private final int size;
    private final double[] sums;

    /** Rows of their own, because only loops over equal indices vectorise. */
    private final double[][] products;

    private final double[][] batch;
    private int batched;

    Builder(int size) {
      this.size = size;
      sums = new double[(int) length(size)];
      products = new double[size][];
      Arrays.setAll(products, row -> new double[row + 1]);
      batch = new double[BATCH][size];
    }

    /** Takes no imaginary parts of the derivatives if the parameters are real. */
    void add(double weight, MutableComplex energy, double[] re, double[] im) {
      sums[WEIGHT] += weight;
      sums[ENERGY] += weight * energy.re;
      sums[IMAGINARY] += weight * energy.im;
      sums[SQUARE] += weight * energy.norm();
      addPart(weight, energy.re, re, HEAD);
      if (im.length > 0) {
        addPart(weight, energy.im, im, HEAD + size);
      }
    }

    private void addPart(double weight, double energy, double[] derivatives, int at) {
      double root = Math.sqrt(weight);
      for (int k = 0; k < size; k++) {
        sums[at + k] += weight * derivatives[k];
        sums[HEAD + 2 * size + k] += weight * energy * derivatives[k];
        batch[batched][k] = root * derivatives[k];
      }
      if (++batched == BATCH) {
        flush();
      }
    }

    private void flush() {
      for (; batched < BATCH; batched++) {
        Arrays.fill(batch[batched], 0);
      }
      for (int i = 0; i < size; i++) {
        for (int k = 0; k < BATCH; k += 4) {
          addProducts(products[i], batch[k], batch[k + 1], batch[k + 2], batch[k + 3]);
        }
      }
      batched = 0;
    }

    private static void addProducts(double[] row, double[] a, double[] b, double[] c, double[] d) {
      int last = row.length - 1;
      double byA = a[last];
      double byB = b[last];
      double byC = c[last];
      double byD = d[last];
      for (int j = 0; j < row.length; j++) {
        row[j] += (byA * a[j] + byB * b[j]) + (byC * c[j] + byD * d[j]);
      }
    }

    double[] finish() {
      flush();
      sums[SPREAD] = sums[WEIGHT] * sums[WEIGHT];
      sums[SPREAD + 1] = sums[WEIGHT] * sums[ENERGY];
      sums[SPREAD + 2] = sums[ENERGY] * sums[ENERGY];
      int at = HEAD + 3 * size;
      for (double[] row : products) {
        System.arraycopy(row, 0, sums, at, row.length);
        at += row.length;
      }
      return sums;
    }
  }
}
