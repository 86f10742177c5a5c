package groundwalk.models.haldaneshastry;

import static groundwalk.models.haldaneshastry.Layout.LANES;

import groundwalk.core.Simd;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * One pass over a small ring's signed weights (-A if filled, B if empty) that applies a hop's
 * factors, and sums what {@link SmallDynamics} needs for its next draw. The twins agree to the last
 * bit: of the two products in a fused multiply-add, one is always zero.
 */
final class Sweep implements Weights.Store {
  /** Where A and B start in {@link #totals}. */
  static final int FILLED = 0;

  static final int EMPTY = 2 * LANES;

  final double[] weights;

  /**
   * By row and lane: the rates of hops over one and three sites, in units of K(1), summed from
   * there to the lane's end.
   */
  final double[] sums;

  /** By lane: A on even rows, then on odd rows; B likewise. */
  final double[] totals = new double[4 * LANES];

  private final Layout layout;
  private final double[] factors;
  private final boolean vectorised;
  private final int[] slots;

  /** K(3) / K(1). */
  private final double third;

  Sweep(Ring ring, boolean vectorised) {
    this.vectorised = vectorised;
    layout = ring.layout;
    factors = ring.factors;
    slots = layout.slots;
    weights = new double[layout.size];
    sums = new double[(layout.rows + 1) * LANES];
    third = ring.hopWithinRing(3) / ring.hop[1];
  }

  String name() {
    return vectorised ? "vector" : "scalar";
  }

  /** Multiplies B by the factors from index {@code gain} on, and A by those from {@code loss}. */
  private void scale(int gain, int loss) {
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

  @Override
  public double get(int site) {
    return weights[slots[Layout.COPIES * site]];
  }

  @Override
  public void set(int site, double weight) {
    int at = Layout.COPIES * site;
    weights[slots[at + 2]] = weight;
    weights[slots[at + 1]] = weight;
    weights[slots[at]] = weight;
  }

  @Override
  public double fromLog(double logProduct, int bit) {
    return bit == 0 ? StrictMath.exp(logProduct) : -StrictMath.exp(-logProduct);
  }

  @Override
  public double toLog(double weight) {
    return Math.signum(weight) * StrictMath.log(Math.abs(weight));
  }

  @Override
  public void renew() {
    scaleAndSum(layout.tableStart(Ring.UNIT, 0), layout.tableStart(Ring.UNIT, 0));
  }

  @Override
  public double product(int first, int second, int firstBit) {
    return -get(first) * get(second);
  }

  @Override
  public void hop(int left, int right, int leftBit) {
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

  private void scaleAndSum(int gain, int loss) {
    if (vectorised) {
      for (int lane = 0; lane < LANES; lane += Vectors.WIDTH) {
        Vectors.sweep(this, gain, loss, lane);
      }
      return;
    }
    scale(gain, loss);
    Arrays.fill(totals, 0);
    for (int slot = layout.rows * LANES - 1; slot >= 0; slot--) {
      double a = filled(slot);
      double b = empty(slot);
      sums[slot] =
          sums[slot + LANES]
              + (a * (empty(slot + LANES) + third * empty(slot + 3 * LANES))
                  + b * (filled(slot + LANES) + third * filled(slot + 3 * LANES)));
      totals[FILLED + slot % (2 * LANES)] += a;
      totals[EMPTY + slot % (2 * LANES)] += b;
    }
  }

  private double filled(int slot) {
    return 0.5 * (Math.abs(weights[slot]) - weights[slot]);
  }

  private double empty(int slot) {
    return 0.5 * (Math.abs(weights[slot]) + weights[slot]);
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void scale(double[] weights, double[] factors, int gain, int loss) {
      for (int slot = 0; slot < weights.length; slot += SPECIES.length()) {
        DoubleVector q = DoubleVector.fromArray(SPECIES, weights, slot);
        DoubleVector b = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
        DoubleVector a = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
        b.sub(a).intoArray(weights, slot);
      }
    }

    /** Runs up the rows in pairs. Those below stay in registers, the far two times K(3) / K(1). */
    static void sweep(Sweep sweep, int gain, int loss, int lane) {
      double[] weights = sweep.weights;
      double[] factors = sweep.factors;
      double[] sums = sweep.sums;
      DoubleVector third = DoubleVector.broadcast(SPECIES, sweep.third);
      int rows = sweep.layout.rows;
      int slot = rows * LANES + lane;
      DoubleVector q = DoubleVector.fromArray(SPECIES, weights, slot + 2 * LANES);
      DoubleVector b3 =
          q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot + 2 * LANES));
      DoubleVector a3 =
          q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot + 2 * LANES));
      b3.sub(a3).intoArray(weights, slot + 2 * LANES);
      q = DoubleVector.fromArray(SPECIES, weights, slot);
      DoubleVector b1 = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
      DoubleVector a1 = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
      b1.sub(a1).intoArray(weights, slot);
      q = DoubleVector.fromArray(SPECIES, weights, slot + LANES);
      DoubleVector b2 =
          q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot + LANES));
      DoubleVector a2 =
          q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot + LANES));
      b2.sub(a2).intoArray(weights, slot + LANES);
      a2 = a2.mul(third);
      b2 = b2.mul(third);
      a3 = a3.mul(third);
      b3 = b3.mul(third);

      DoubleVector rates = DoubleVector.zero(SPECIES);
      DoubleVector evenA = rates, evenB = rates, oddA = rates, oddB = rates;
      for (int top = (rows - Layout.GROUP) * LANES + lane; top >= 0; top -= Layout.GROUP * LANES) {
        for (int row = (Layout.GROUP - 2) * LANES; row >= 0; row -= 2 * LANES) {
          slot = top + row;
          q = DoubleVector.fromArray(SPECIES, weights, slot + LANES);
          DoubleVector b =
              q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot + LANES));
          DoubleVector a =
              q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot + LANES));
          b.sub(a).intoArray(weights, slot + LANES);
          rates = rates.add(a.fma(b1.add(b3), b.mul(a1.add(a3))));
          rates.intoArray(sums, slot + LANES);
          oddA = oddA.add(a);
          oddB = oddB.add(b);
          a3 = a1.mul(third);
          b3 = b1.mul(third);

          q = DoubleVector.fromArray(SPECIES, weights, slot);
          b1 = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
          a1 = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
          b1.sub(a1).intoArray(weights, slot);
          rates = rates.add(a1.fma(b.add(b2), b1.mul(a.add(a2))));
          rates.intoArray(sums, slot);
          evenA = evenA.add(a1);
          evenB = evenB.add(b1);
          a2 = a.mul(third);
          b2 = b.mul(third);
        }
      }
      oddB.intoArray(sweep.totals, EMPTY + LANES + lane);
      evenA.intoArray(sweep.totals, FILLED + lane);
      oddA.intoArray(sweep.totals, FILLED + LANES + lane);
      evenB.intoArray(sweep.totals, EMPTY + lane);
    }
  }
}
