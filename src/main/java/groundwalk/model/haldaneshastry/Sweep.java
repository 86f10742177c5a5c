package groundwalk.model.haldaneshastry;

import static groundwalk.model.haldaneshastry.Layout.LANES;

import groundwalk.core.Simd;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * One pass over the signed weights (-A if filled, B if empty) that applies a hop's factors.
 * Subclasses also sum what a kernel needs. Each loop has a vector and a scalar twin that agree to
 * the last bit: of the two products in a fused multiply-add, one is always zero.
 */
class Sweep {
  final Layout layout;
  final double[] factors;
  final double[] weights;
  final boolean vectorised;

  Sweep(Ring ring, boolean vectorised) {
    this.vectorised = vectorised;
    layout = ring.layout;
    factors = ring.factors;
    weights = new double[layout.size];
  }

  final String name() {
    return vectorised ? "vector" : "scalar";
  }

  /** Multiplies B by the factors from index {@code gain} on, and A by those from {@code loss}. */
  final void scale(int gain, int loss) {
    if (vectorised) {
      Vectors.scale(weights, factors, gain, loss);
      return;
    }
    for (int slot = 0; slot < weights.length; slot++) {
      double q = weights[slot];
      weights[slot] =
          (Math.abs(q) + q) * factors[gain + slot] - (Math.abs(q) - q) * factors[loss + slot];
    }
  }

  void scaleAndSum(int gain, int loss) {
    scale(gain, loss);
  }

  static double sumOfLanes(double[] sums, int at) {
    return ((sums[at + LANES - 1] + sums[at]) + (sums[at + 1] + sums[at + 2]))
        + ((sums[at + 3] + sums[at + 4]) + (sums[at + 5] + sums[at + 6]));
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

    static void scale(double[] weights, double[] factors, int gain, int loss) {
      for (int slot = 0; slot < weights.length; slot += SPECIES.length()) {
        DoubleVector q = DoubleVector.fromArray(SPECIES, weights, slot);
        DoubleVector b = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
        DoubleVector a = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
        b.sub(a).intoArray(weights, slot);
      }
    }
  }
}
