package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Layout.GROUP;
import static groundwalk.physics.haldaneshastry.Layout.LANES;

import groundwalk.core.Numbers;
import groundwalk.core.Simd;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * One pass over a small ring's signed weights (-A if filled, B if empty) that applies a hop's
 * factors, and sums what {@link SmallDynamics} needs for its next draw.
 *
 * <p>K(d) / K(1) is bounded by c r^((d - 3) / 2) from three sites up to the layout's reach. So a
 * site's partners at all those distances make one geometric sum, which follows from that two rows
 * below.
 *
 * <p>The twins agree to the last bit: each fused product is exact, or is added to zero.
 */
final class Sweep implements Weights.Store {
  /** Where A and B start in {@link #totals}. */
  static final int FILLED = 0;

  static final int EMPTY = 2 * LANES;

  final double[] weights;

  /**
   * By row and lane: a bound on the hops within reach, in units of K(1), summed from there to the
   * lane's end.
   */
  final double[] sums;

  /** By lane: A on even rows, then on odd rows; B likewise. */
  final double[] totals = new double[4 * LANES];

  private final Layout layout;
  private final double[] factors;
  private final boolean vectorised;
  private final int[] slots;

  /** The bound's c and r. Each is a power of two or zero, so that its products are exact. */
  private final double third;

  private final double decay;

  Sweep(Ring ring, boolean vectorised) {
    this.vectorised = vectorised;
    layout = ring.layout;
    factors = ring.factors;
    slots = layout.slots;
    weights = new double[layout.size];
    sums = new double[(layout.rows + 1) * LANES];
    int reach = layout.reach;
    third = ring.sites < 6 ? 0 : 2 * Numbers.powerOfTwoAtMost(ring.hop[3] / ring.hop[1]);
    // log K is convex, so a bound that holds at both ends holds between them.
    decay =
        reach == 3
            ? 0
            : 2
                * Numbers.powerOfTwoAtMost(
                    StrictMath.pow(ring.hop[reach] / ring.hop[1] / third, 2.0 / (reach - 3)));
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
    for (int lane = 0; lane < LANES; lane++) {
      sumLane(lane);
    }
  }

  private void sumLane(int lane) {
    int end = layout.rows * LANES + lane;
    int slot = end + (layout.reach - 1) * LANES;
    double a1 = filled(slot), b1 = empty(slot), a2 = 0, b2 = 0, a3 = 0, b3 = 0;
    double rates = 0, evenA = 0, evenB = 0, oddA = 0, oddB = 0;
    while ((slot -= 2 * LANES) >= 0) {
      double a = filled(slot + LANES), b = empty(slot + LANES);
      double a0 = filled(slot), b0 = empty(slot);
      if (slot < end) {
        sums[slot + LANES] = rates += a * (b1 + third * b3) + b * (a1 + third * a3);
        sums[slot] = rates += a0 * (b + third * b2) + b0 * (a + third * a2);
        oddA += a;
        oddB += b;
        evenA += a0;
        evenB += b0;
      }
      a3 = a1 + decay * a3;
      b3 = b1 + decay * b3;
      a2 = a + decay * a2;
      b2 = b + decay * b2;
      a1 = a0;
      b1 = b0;
    }
    totals[FILLED + lane] = evenA;
    totals[FILLED + LANES + lane] = oddA;
    totals[EMPTY + lane] = evenB;
    totals[EMPTY + LANES + lane] = oddB;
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

    /** Runs up the rows in pairs. Those below stay in registers, the far ones as geometric sums. */
    static void sweep(Sweep sweep, int gain, int loss, int lane) {
      double[] weights = sweep.weights;
      double[] factors = sweep.factors;
      double[] sums = sweep.sums;
      int end = sweep.layout.rows * LANES + lane;
      int slot = end + (sweep.layout.reach - 1) * LANES;
      DoubleVector q = DoubleVector.fromArray(SPECIES, weights, slot);
      DoubleVector b1 = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
      DoubleVector a1 = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
      b1.sub(a1).intoArray(weights, slot);
      DoubleVector rates = DoubleVector.zero(SPECIES);
      DoubleVector a2 = rates, b2 = rates, a3 = rates, b3 = rates;
      // The halo has its own loop and its own broadcast. Sharing either turns vectors into objects.
      while ((slot -= 2 * LANES) >= end) {
        DoubleVector decay = DoubleVector.broadcast(SPECIES, sweep.decay);
        q = DoubleVector.fromArray(SPECIES, weights, slot + LANES);
        DoubleVector b =
            q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot + LANES));
        DoubleVector a =
            q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot + LANES));
        b.sub(a).intoArray(weights, slot + LANES);
        a3 = decay.fma(a3, a1);
        b3 = decay.fma(b3, b1);
        q = DoubleVector.fromArray(SPECIES, weights, slot);
        b1 = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
        a1 = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
        b1.sub(a1).intoArray(weights, slot);
        a2 = decay.fma(a2, a);
        b2 = decay.fma(b2, b);
      }
      DoubleVector third = DoubleVector.broadcast(SPECIES, sweep.third);
      DoubleVector decay = DoubleVector.broadcast(SPECIES, sweep.decay);
      DoubleVector evenA = rates, evenB = rates, oddA = rates, oddB = rates;
      for (int top = end - GROUP * LANES; top >= 0; top -= GROUP * LANES) {
        for (int row = (GROUP - 2) * LANES; row >= 0; row -= 2 * LANES) {
          slot = top + row;
          q = DoubleVector.fromArray(SPECIES, weights, slot + LANES);
          DoubleVector b =
              q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot + LANES));
          DoubleVector a =
              q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot + LANES));
          b.sub(a).intoArray(weights, slot + LANES);
          rates = rates.add(a.fma(third.fma(b3, b1), b.mul(third.fma(a3, a1))));
          rates.intoArray(sums, slot + LANES);
          oddA = oddA.add(a);
          oddB = oddB.add(b);
          a3 = decay.fma(a3, a1);
          b3 = decay.fma(b3, b1);

          q = DoubleVector.fromArray(SPECIES, weights, slot);
          b1 = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + slot));
          a1 = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + slot));
          b1.sub(a1).intoArray(weights, slot);
          rates = rates.add(a1.fma(third.fma(b2, b), b1.mul(third.fma(a2, a))));
          rates.intoArray(sums, slot);
          evenA = evenA.add(a1);
          evenB = evenB.add(b1);
          a2 = decay.fma(a2, a);
          b2 = decay.fma(b2, b);
        }
      }
      oddB.intoArray(sweep.totals, EMPTY + LANES + lane);
      evenA.intoArray(sweep.totals, FILLED + lane);
      oddA.intoArray(sweep.totals, FILLED + LANES + lane);
      evenB.intoArray(sweep.totals, EMPTY + lane);
    }
  }
}
