package groundwalk.method.optimise;

import groundwalk.core.MutableComplex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The weighted sums over samples that one step needs, in one flat array so that they add: a few of
 * the energy, the derivatives' real and imaginary parts, their products with the energy, and,
 * unless the samples themselves are kept, the lower triangle of their products with each other. The
 * symbols are those of {@link StochasticReconfiguration}.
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

  static int length(int size, boolean keepsSamples) {
    return Math.toIntExact(HEAD + 3L * size + (keepsSamples ? 0 : size * (size + 1L) / 2));
  }

  double weight() {
    return sums[WEIGHT];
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

  /** Those of the real parts of O_k, and then those of the imaginary parts. */
  double[] means() {
    return IntStream.range(HEAD, HEAD + 2 * size).mapToDouble(this::mean).toArray();
  }

  interface Entries {
    void accept(int row, int column, double entry);
  }

  /**
   * Visits the lower triangle of the metric S_kl = Cov(O_k, O_l), in bands so that a mirror image
   * stays in the cache.
   */
  void forEachEntry(Entries entries) {
    double[] means = means();
    double perWeight = 1 / weight();
    for (int band = 0; band < size; band += MetricLoops.PANEL) {
      for (int i = band; i < size; i++) {
        int at = HEAD + 3 * size + (int) (i * (i + 1L) / 2);
        for (int j = band; j < Math.min(i + 1, band + MetricLoops.PANEL); j++) {
          entries.accept(
              i,
              j,
              sums[at + j] * perWeight - means[i] * means[j] - means[size + i] * means[size + j]);
        }
      }
    }
  }

  /** One worker's sums, sample by sample. */
  static final class Builder {
    private final int size;
    private final double[] sums;
    private final boolean keepsSamples;
    private final int expected;

    /**
     * For the real parts and the imaginary ones. Each must be centred by itself, or its rounding
     * would swamp a small variance.
     */
    private final List<Triangle> products = new ArrayList<>();

    /**
     * Where the samples are kept: their derivatives and then their weight, which is negated for
     * imaginary parts.
     */
    final List<float[]> rows = new ArrayList<>();

    /** Takes the samples to come, roughly. */
    Builder(int size, boolean keepsSamples, int expected) {
      this.size = size;
      sums = new double[length(size, keepsSamples)];
      this.keepsSamples = keepsSamples;
      this.expected = expected;
    }

    /** Takes no imaginary parts of the derivatives if the parameters are real. */
    void add(double weight, MutableComplex energy, double[] re, double[] im) {
      sums[WEIGHT] += weight;
      sums[ENERGY] += weight * energy.re;
      sums[IMAGINARY] += weight * energy.im;
      sums[SQUARE] += weight * energy.norm();
      addPart(weight, energy.re, re, false);
      if (im.length > 0) {
        addPart(weight, energy.im, im, true);
      }
    }

    /**
     * Rounds the derivatives as the products will, or the two would not cancel in a small
     * covariance.
     */
    private void addPart(double weight, double energy, double[] derivatives, boolean imaginary) {
      int at = HEAD + (imaginary ? size : 0);
      for (int k = 0; k < size; k++) {
        float derivative = (float) derivatives[k];
        sums[at + k] += weight * derivative;
        sums[HEAD + 2 * size + k] += weight * energy * derivative;
      }
      if (!keepsSamples) {
        int part = imaginary ? 1 : 0;
        if (products.size() == part) {
          products.add(new Triangle(size, sums, HEAD + 3 * size, expected));
        }
        products.get(part).add(weight, derivatives);
        return;
      }
      float[] row = new float[size + 1];
      for (int k = 0; k < size; k++) {
        row[k] = (float) derivatives[k];
      }
      row[size] = (float) (imaginary ? -weight : weight);
      rows.add(row);
    }

    Covariances finish() {
      products.forEach(Triangle::flush);
      sums[SPREAD] = sums[WEIGHT] * sums[WEIGHT];
      sums[SPREAD + 1] = sums[WEIGHT] * sums[ENERGY];
      sums[SPREAD + 2] = sums[ENERGY] * sums[ENERGY];
      return new Covariances(size, sums);
    }
  }
}
