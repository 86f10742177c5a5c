package groundwalk.model.haldaneshastry;

import static groundwalk.model.haldaneshastry.Layout.LANES;

/**
 * One pass over the signed weights (-A if filled, B if empty) that applies a hop's factors and sums
 * what the next draw needs. The twins do the same operations in the same order, without fused
 * multiply-adds, so their results agree to the last bit.
 */
abstract class Sweep {
  /** One slot more than lanes, always zero, so that "the next lane" exists for the last. */
  static final int STRIDE = LANES + 1;

  final Layout layout;
  final double[] factors;
  final double[] weights;

  /** K(1), K(3), and K(5), which bounds the hops within a block and into the next. */
  final double first;

  final double third;
  final double fifth;

  // By block and lane, with one more block at the end for the totals of each lane.
  /** The sums of A and of B. */
  final double[] filled;

  final double[] empty;

  /** The rates of hops over one site and over three, by their left site. */
  final double[] nearest;

  final double[] thirds;

  /** The rates over three sites, plus the bound on hops over 5 sites up to one block. */
  final double[] local;

  Sweep(Ring ring) {
    layout = ring.layout;
    factors = ring.factors;
    weights = new double[layout.size];
    first = ring.hop[1];
    third = ring.hopWithinRing(3);
    fifth = layout.blockRows >= 5 ? ring.hopWithinRing(5) : 0;
    filled = new double[(layout.blocks + 1) * STRIDE];
    empty = new double[filled.length];
    nearest = new double[filled.length];
    thirds = new double[filled.length];
    local = new double[filled.length];
  }

  static Sweep create(Ring ring, boolean vectorised) {
    return vectorised ? VectorSweep.create(ring) : new ScalarSweep(ring);
  }

  /**
   * Multiplies B by one table of factors and A by its reciprocal, both centred on a slot.
   *
   * @param table one of the ring's four
   */
  abstract void scale(int table, int centre);

  /** Does the same, and renews the sums. */
  abstract void scaleAndSum(int table, int centre);

  /** The total over all lanes of one of the sums. */
  final double total(double[] sums) {
    int at = layout.blocks * STRIDE;
    return ((sums[at] + sums[at + 1]) + (sums[at + 2] + sums[at + 3]))
        + ((sums[at + 4] + sums[at + 5]) + (sums[at + 6] + sums[at + 7]));
  }
}
