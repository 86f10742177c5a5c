package groundwalk.method.optimise;

import groundwalk.core.MutableComplex;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The weighted sums over samples that one step needs, in one flat array so that they add: a few of
 * the energy, the derivatives' real and imaginary parts, their products with the energy, and the
 * lower triangle of their products with each other. The symbols are those of {@link
 * StochasticReconfiguration}.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Covariances(int size, double[] sums) {
  private static final int WEIGHT = 0;
  private static final int ENERGY = 1;
  private static final int IMAGINARY = 2;
  private static final int SQUARE = 3;

  /** Products of a worker's weight and energy, for the error. */
  private static final int SPREAD = 4;

  private static final int HEAD = 7;

  /** The samples whose products are added in one pass over the triangle. */
  private static final int BATCH = 8;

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

  /** The mean of the real part of O_k. */
  double derivative(int k) {
    return mean(HEAD + k);
  }

  /** The force f_k = -Cov(O_k, E_L), which is minus half the gradient of the energy. */
  double force(int k) {
    return derivative(k) * energy()
        + mean(HEAD + size + k) * mean(IMAGINARY)
        - mean(HEAD + 2 * size + k);
  }

  /** The metric S_kl = Cov(O_k, O_l). */
  DMatrixRMaj metric() {
    DMatrixRMaj metric = new DMatrixRMaj(size, size);
    double[] means = IntStream.range(HEAD, HEAD + 2 * size).mapToDouble(this::mean).toArray();
    for (int i = 0, at = HEAD + 3 * size; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        metric.data[i * size + j] =
            metric.data[j * size + i] =
                mean(at++) - means[i] * means[j] - means[size + i] * means[size + j];
      }
    }
    return metric;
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

    Covariances finish() {
      flush();
      sums[SPREAD] = sums[WEIGHT] * sums[WEIGHT];
      sums[SPREAD + 1] = sums[WEIGHT] * sums[ENERGY];
      sums[SPREAD + 2] = sums[ENERGY] * sums[ENERGY];
      int at = HEAD + 3 * size;
      for (double[] row : products) {
        System.arraycopy(row, 0, sums, at, row.length);
        at += row.length;
      }
      return new Covariances(size, sums);
    }
  }
}
