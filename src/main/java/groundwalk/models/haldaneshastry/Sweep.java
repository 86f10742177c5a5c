package groundwalk.models.haldaneshastry;

import groundwalk.core.Simd;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * One pass over the signed weights (-A if filled, B if empty) that applies a hop's factors.
 * Subclasses also sum what a kernel needs. Each loop has a vector and a scalar twin that agree to
 * the last bit: of the two products in a fused multiply-add, one is always zero.
 */
abstract class Sweep implements Weights.Store {
  final Layout layout;
  final double[] factors;
  final double[] weights;
  final boolean vectorised;
  private final int[] slots;

  Sweep(Ring ring, boolean vectorised) {
    this.vectorised = vectorised;
    layout = ring.layout;
    factors = ring.factors;
    slots = layout.slots;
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

  abstract void scaleAndSum(int gain, int loss);

  @Override
  public final double get(int site) {
    return weights[slots[Layout.COPIES * site]];
  }

  @Override
  public final void set(int site, double weight) {
    int at = Layout.COPIES * site;
    weights[slots[at + 2]] = weight;
    weights[slots[at + 1]] = weight;
    weights[slots[at]] = weight;
  }

  @Override
  public final double fromLog(double logProduct, int bit) {
    return bit == 0 ? StrictMath.exp(logProduct) : -StrictMath.exp(-logProduct);
  }

  @Override
  public final double toLog(double weight) {
    return Math.signum(weight) * StrictMath.log(Math.abs(weight));
  }

  @Override
  public final void renew() {
    scaleAndSum(layout.tableStart(Ring.UNIT, 0), layout.tableStart(Ring.UNIT, 0));
  }

  @Override
  public final double product(int first, int second, int firstBit) {
    return -get(first) * get(second);
  }

  @Override
  public final void hop(int left, int right, int leftBit) {
    set(left, -1 / get(left));
    set(right, -1 / get(right));
    int table = Ring.INVERSE_STEP - leftBit;
    int centre = left;
    if (right != left + 1) {
      table = Ring.INVERSE_CHORD - leftBit;
      centre = right;
      scale(layout.tableStart(table ^ 1, left), layout.tableStart(table, left));
    }
    scaleAndSum(layout.tableStart(table, centre), layout.tableStart(table ^ 1, centre));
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
