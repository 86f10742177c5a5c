package groundwalk.models.haldaneshastry;

import groundwalk.core.Simd;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The cached signed weights (-A if filled, B if empty) in single precision, and their sums by lane.
 * A lane is 16 sites in a column, so a vector holds one row of many lanes and sums need no shuffle.
 * Three halo rows repeat the top of the next lane, and two lanes of ghosts follow the last site.
 */
final class Lanes {
  static final int ROWS = 16;
  static final int GHOSTS = 2 * ROWS;

  /** A sweep takes a multiple of this many lanes. */
  static final int SWEPT = 16;

  /** The widest window. As many empty lanes pad each end. */
  static final int PADDING = 4 * SWEPT;

  static final int TABLE_LANES = PADDING + SWEPT;
  private static final int ALL_ROWS = ROWS + 3;
  static final int TABLE = (ALL_ROWS + ROWS - 1) * TABLE_LANES;

  /**
   * Each sum is raised by more than its rounding, so that a search in double precision ends within
   * it.
   */
  private static final float RAISED = 1 + 0x1p-17f;

  final int count;

  /** The sums of A and of B: on the even rows, then on the odd ones, then on both. */
  final float[][] filled;

  final float[][] empty;

  /**
   * Bounds on the rates of hops whose left site is in the lane: over 1 site, over 3, and over up to
   * 32.
   */
  final float[] nearest;

  final float[] thirds;
  final float[] rates;

  private final Taper taper;
  private final boolean vectorised;
  private final int stride;
  private final float[] weights;

  /** Zero for a lane of ghosts alone, in which no hop starts. */
  private final float[] real;

  /** What multiplies A B in the bounds on hops from 1, 3, 5 and 17 sites on. */
  private final float[] bounds = new float[4];

  Lanes(Taper taper, boolean vectorised, double[] ceilings) {
    this.taper = taper;
    this.vectorised = vectorised;
    count = (taper.sites + GHOSTS - 1) / ROWS + 1;
    stride = count + 2 * PADDING + 2;
    weights = new float[ALL_ROWS * stride];
    filled = new float[3][stride];
    empty = new float[3][stride];
    nearest = new float[stride];
    thirds = new float[stride];
    rates = new float[stride];
    real = new float[stride];
    Arrays.fill(real, PADDING, laneOf(taper.sites - 1) + 1, RAISED);
    for (int kind = 0; kind < bounds.length; kind++) {
      bounds[kind] = (float) ceilings[kind] * RAISED;
    }
  }

  /** Lane numbers index the sums, and start after the padding. */
  static int laneOf(int place) {
    return (place >> 4) + PADDING;
  }

  static int firstPlace(int lane) {
    return (lane - PADDING) * ROWS;
  }

  float get(int row, int lane) {
    return weights[row * stride + lane];
  }

  float get(int place) {
    return get(place & (ROWS - 1), laneOf(place));
  }

  void set(int site, float weight) {
    for (int place = site; place < taper.sites + GHOSTS; place += taper.sites) {
      int slot = (place & (ROWS - 1)) * stride + laneOf(place);
      weights[slot] = weight;
      if (slot < (ALL_ROWS - ROWS) * stride) {
        weights[slot + ROWS * stride - 1] = weight;
      }
    }
  }

  /**
   * Applies the near part of a hop across the bond after this place to a window of lanes, and sums
   * them. The direction 0 changes no weight.
   */
  void sweep(int place, int direction, int first) {
    int start =
        (ROWS - 1 - (place & (ROWS - 1))) * TABLE_LANES + TABLE_LANES / 2 + first - laneOf(place);
    int gain = direction == 0 ? 2 * TABLE : start + ((direction >> 1) & TABLE);
    int loss = direction == 0 ? 2 * TABLE : start + (~(direction >> 1) & TABLE);
    for (int lane = 0; lane < taper.window; lane += vectorised ? Vectors.WIDTH : 1) {
      if (vectorised) {
        Vectors.sweep(this, first + lane, gain + lane, loss + lane);
      } else {
        sweepLane(first + lane, gain + lane, loss + lane);
      }
    }
    for (int lane = first; lane < first + taper.window; lane += vectorised ? Vectors.WIDTH : 1) {
      if (vectorised) {
        Vectors.bound(this, lane);
      } else {
        boundLane(lane);
      }
    }
  }

  private void sweepLane(int lane, int gain, int loss) {
    float sum1 = 0;
    float sum3 = 0;
    filled[0][lane] = filled[1][lane] = empty[0][lane] = empty[1][lane] = 0;
    for (int row = ALL_ROWS - 1; row >= 0; row--) {
      float old = get(row, lane);
      float q = 2 * old * taper.near[(old < 0 ? loss : gain) + row * TABLE_LANES];
      weights[row * stride + lane] = q;
      if (row < ROWS) {
        (q < 0 ? filled : empty)[row & 1][lane] += Math.abs(q);
        sum1 += Math.max(0, -q * get(row + 1, lane));
        sum3 += Math.max(0, -q * get(row + 3, lane));
      }
    }
    for (float[][] sums : List.of(filled, empty)) {
      sums[0][lane] *= RAISED;
      sums[1][lane] *= RAISED;
      sums[2][lane] = sums[0][lane] + sums[1][lane];
    }
    nearest[lane] = sum1 * bounds[0];
    thirds[lane] = sum3 * bounds[1];
  }

  private void boundLane(int lane) {
    float fifths = 0;
    for (int parity = 0; parity < 2; parity++) {
      fifths +=
          filled[parity][lane] * (empty[1 - parity][lane] + empty[1 - parity][lane + 1])
              + empty[parity][lane] * filled[1 - parity][lane + 1];
    }
    float longer =
        filled[2][lane] * (empty[2][lane + 1] + empty[2][lane + 2])
            + empty[2][lane] * (filled[2][lane + 1] + filled[2][lane + 2]);
    rates[lane] =
        ((fifths * bounds[2] + longer * bounds[3]) + (nearest[lane] + thirds[lane])) * real[lane];
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> SPECIES = Simd.Species.FLOATS;
    static final int WIDTH = SPECIES.length();

    /**
     * Runs up the rows in pairs, with those below in registers. The table holds half of each
     * factor.
     */
    static void sweep(Lanes lanes, int lane, int gain, int loss) {
      float[] weights = lanes.weights;
      float[] table = lanes.taper.near;
      int stride = lanes.stride;
      FloatVector q;

      q = FloatVector.fromArray(SPECIES, weights, lane + (ROWS + 2) * stride);
      FloatVector b3 =
          q.abs()
              .add(q)
              .mul(FloatVector.fromArray(SPECIES, table, gain + (ROWS + 2) * TABLE_LANES));
      FloatVector a3 =
          q.abs()
              .sub(q)
              .mul(FloatVector.fromArray(SPECIES, table, loss + (ROWS + 2) * TABLE_LANES));
      b3.sub(a3).intoArray(weights, lane + (ROWS + 2) * stride);

      q = FloatVector.fromArray(SPECIES, weights, lane + (ROWS + 1) * stride);
      FloatVector b2 =
          q.abs()
              .add(q)
              .mul(FloatVector.fromArray(SPECIES, table, gain + (ROWS + 1) * TABLE_LANES));
      FloatVector a2 =
          q.abs()
              .sub(q)
              .mul(FloatVector.fromArray(SPECIES, table, loss + (ROWS + 1) * TABLE_LANES));
      b2.sub(a2).intoArray(weights, lane + (ROWS + 1) * stride);

      q = FloatVector.fromArray(SPECIES, weights, lane + ROWS * stride);
      FloatVector b1 =
          q.abs().add(q).mul(FloatVector.fromArray(SPECIES, table, gain + ROWS * TABLE_LANES));
      FloatVector a1 =
          q.abs().sub(q).mul(FloatVector.fromArray(SPECIES, table, loss + ROWS * TABLE_LANES));
      b1.sub(a1).intoArray(weights, lane + ROWS * stride);

      FloatVector sum1 = FloatVector.zero(SPECIES);
      FloatVector sum3 = sum1, evenA = sum1, evenB = sum1, oddA = sum1, oddB = sum1;
      for (int row = ROWS - 2; row >= 0; row -= 2) {
        int slot = lane + row * stride;
        q = FloatVector.fromArray(SPECIES, weights, slot + stride);
        FloatVector b =
            q.abs()
                .add(q)
                .mul(FloatVector.fromArray(SPECIES, table, gain + (row + 1) * TABLE_LANES));
        FloatVector a =
            q.abs()
                .sub(q)
                .mul(FloatVector.fromArray(SPECIES, table, loss + (row + 1) * TABLE_LANES));
        b.sub(a).intoArray(weights, slot + stride);
        sum1 = sum1.add(a.fma(b1, b.mul(a1)));
        sum3 = sum3.add(a.fma(b3, b.mul(a3)));
        oddA = oddA.add(a);
        oddB = oddB.add(b);
        // C2 would box a vector that only moves from one variable to the next.
        a3 = a1.abs();
        b3 = b1.abs();

        q = FloatVector.fromArray(SPECIES, weights, slot);
        b1 = q.abs().add(q).mul(FloatVector.fromArray(SPECIES, table, gain + row * TABLE_LANES));
        a1 = q.abs().sub(q).mul(FloatVector.fromArray(SPECIES, table, loss + row * TABLE_LANES));
        b1.sub(a1).intoArray(weights, slot);
        sum1 = sum1.add(a1.fma(b, b1.mul(a)));
        sum3 = sum3.add(a1.fma(b2, b1.mul(a2)));
        evenA = evenA.add(a1);
        evenB = evenB.add(b1);
        a2 = a;
        b2 = b;
      }
      evenA = evenA.mul(RAISED);
      oddA = oddA.mul(RAISED);
      evenB = evenB.mul(RAISED);
      oddB = oddB.mul(RAISED);
      evenA.intoArray(lanes.filled[0], lane);
      oddA.intoArray(lanes.filled[1], lane);
      evenA.add(oddA).intoArray(lanes.filled[2], lane);
      evenB.intoArray(lanes.empty[0], lane);
      oddB.intoArray(lanes.empty[1], lane);
      evenB.add(oddB).intoArray(lanes.empty[2], lane);
      sum1.mul(lanes.bounds[0]).intoArray(lanes.nearest, lane);
      sum3.mul(lanes.bounds[1]).intoArray(lanes.thirds, lane);
    }

    static void bound(Lanes lanes, int lane) {
      FloatVector fifths = FloatVector.zero(SPECIES);
      for (int parity = 0; parity < 2; parity++) {
        float[] others = lanes.empty[1 - parity];
        fifths =
            fifths.add(
                FloatVector.fromArray(SPECIES, lanes.filled[parity], lane)
                    .mul(
                        FloatVector.fromArray(SPECIES, others, lane)
                            .add(FloatVector.fromArray(SPECIES, others, lane + 1)))
                    .add(
                        FloatVector.fromArray(SPECIES, lanes.empty[parity], lane)
                            .mul(
                                FloatVector.fromArray(
                                    SPECIES, lanes.filled[1 - parity], lane + 1))));
      }
      float[] filled = lanes.filled[2];
      float[] empty = lanes.empty[2];
      FloatVector longer =
          FloatVector.fromArray(SPECIES, filled, lane)
              .mul(
                  FloatVector.fromArray(SPECIES, empty, lane + 1)
                      .add(FloatVector.fromArray(SPECIES, empty, lane + 2)))
              .add(
                  FloatVector.fromArray(SPECIES, empty, lane)
                      .mul(
                          FloatVector.fromArray(SPECIES, filled, lane + 1)
                              .add(FloatVector.fromArray(SPECIES, filled, lane + 2))));
      fifths
          .mul(lanes.bounds[2])
          .add(longer.mul(lanes.bounds[3]))
          .add(
              FloatVector.fromArray(SPECIES, lanes.nearest, lane)
                  .add(FloatVector.fromArray(SPECIES, lanes.thirds, lane)))
          .mul(FloatVector.fromArray(SPECIES, lanes.real, lane))
          .intoArray(lanes.rates, lane);
    }
  }
}
