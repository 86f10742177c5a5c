package groundwalk.models.haldaneshastry;

import static groundwalk.models.haldaneshastry.Layout.LANES;
import static groundwalk.models.haldaneshastry.Layout.ROWS;

import groundwalk.core.Simd;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** A sweep that sums what {@link SmallDynamics} needs for its next draw. */
final class SmallSweep extends Sweep {
  /** In {@link #sums}, by lane: A on even rows, then on odd rows; B likewise. */
  static final int FILLED = (ROWS + 1) * LANES;

  static final int EMPTY = FILLED + 2 * LANES;

  /**
   * It starts by row and lane with the rates of hops over one and three sites, in units of K(1),
   * summed from there to the lane's end.
   */
  final double[] sums = new double[EMPTY + 2 * LANES];

  /** K(3) / K(1). */
  private final double third;

  SmallSweep(Ring ring, boolean vectorised) {
    super(ring, vectorised);
    third = ring.hopWithinRing(3) / ring.hop[1];
  }

  @Override
  void scaleAndSum(int gain, int loss) {
    if (vectorised) {
      for (int lane = 0; lane < LANES; lane += Vectors.WIDTH) {
        Vectors.sweep(this, gain, loss, lane);
      }
      return;
    }
    scale(gain, loss);
    Arrays.fill(sums, FILLED, sums.length, 0);
    for (int slot = ROWS * LANES - 1; slot >= 0; slot--) {
      double a = filled(slot);
      double b = empty(slot);
      sums[slot] =
          sums[slot + LANES]
              + (a * (empty(slot + LANES) + third * empty(slot + 3 * LANES))
                  + b * (filled(slot + LANES) + third * filled(slot + 3 * LANES)));
      sums[FILLED + slot % (2 * LANES)] += a;
      sums[EMPTY + slot % (2 * LANES)] += b;
    }
  }

  double filled(int slot) {
    return 0.5 * (Math.abs(weights[slot]) - weights[slot]);
  }

  double empty(int slot) {
    return 0.5 * (Math.abs(weights[slot]) + weights[slot]);
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    /** Runs up the rows in pairs. Those below stay in registers, the far two times K(3) / K(1). */
    static void sweep(SmallSweep sweep, int gain, int loss, int lane) {
      double[] weights = sweep.weights;
      double[] factors = sweep.factors;
      double[] sums = sweep.sums;
      DoubleVector third = DoubleVector.broadcast(SPECIES, sweep.third);
      int slot = ROWS * LANES + lane;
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
      for (int row = (ROWS - 2) * LANES; row >= 0; row -= 2 * LANES) {
        slot = row + lane;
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
      oddB.intoArray(sums, EMPTY + LANES + lane);
      evenA.intoArray(sums, FILLED + lane);
      oddA.intoArray(sums, FILLED + LANES + lane);
      evenB.intoArray(sums, EMPTY + lane);
    }
  }
}
