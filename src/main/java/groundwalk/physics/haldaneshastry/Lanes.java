package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Snapshots.SIGN;
import static groundwalk.physics.haldaneshastry.Snapshots.SPAN;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.MUL;

import groundwalk.core.Simd;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Bounds on the rates of hops by their left site, for lanes of 32 sites, from their snapshots. */
final class Lanes {
  static final int SITES = 32;

  /** Hops up to this length are bounded pair by pair. */
  static final int SHORT = 15;

  private static final int HALF = SITES / 2;

  /**
   * Raises a sum by more than its rounding, so that a search in double precision ends within it.
   */
  private static final float RAISED = 1 + 0x1p-18f;

  /** By site: the bound on the short hops up from it. */
  final float[] shortRates;

  /** By lane: the sums of those, of A and of B. */
  final float[] shortSums;

  final float[] filled;
  final float[] empty;

  /** By lane: a bound on all hops up from it, as far as it looks ahead. */
  final float[] rates;

  /** What multiplies A B in a bound on the longer hops into a lane so far ahead, or beyond. */
  final float[] ceilings;

  private final Snapshots snapshots;
  private final int ahead;
  private final boolean vectorised;

  /** For two lanes, the two halves added: of the short rates, of A and of B. */
  private final float[] columns = new float[2 * 3 * HALF];

  Lanes(Ring ring, Snapshots snapshots, boolean vectorised) {
    this.snapshots = snapshots;
    this.vectorised = vectorised;
    Taper taper = ring.taper();
    ahead = taper.ahead;
    shortRates = new float[taper.allLanes * SITES];
    shortSums = new float[taper.allLanes + Taper.PADDING];
    filled = new float[shortSums.length];
    empty = new float[shortSums.length];
    rates = new float[shortSums.length];
    ceilings = new float[ahead + 2];
    for (int apart = 0; apart < ceilings.length; apart++) {
      int least = Math.max(SHORT + 2, SITES * (apart - 1) + 1);
      double slack = taper.error(least) + 2 * Grid.SHIFT - 2 * Taper.UNIT * snapshots.scale;
      ceilings[apart] = (float) (ring.hopWithinRing(least) * StrictMath.exp(slack));
    }
  }

  static int of(int place) {
    return place >> 5;
  }

  /** Brings the own sums of a lane and the next up to their snapshots. */
  void sum(int first) {
    if (vectorised) {
      Vectors.fold(this, first);
    } else {
      fold(first, 0);
      fold(first + 1, 3 * HALF);
    }
    empty[first + 1] = column(5 * HALF);
    empty[first] = column(2 * HALF);
    filled[first + 1] = column(4 * HALF);
    filled[first] = column(HALF);
    shortSums[first + 1] = column(3 * HALF);
    shortSums[first] = column(0);
  }

  private void fold(int lane, int column) {
    int first = lane * SITES;
    for (int k = 0; k < SITES; k++) {
      float rate = 0;
      for (int d = 1; d <= SHORT; d += 2) {
        rate += snapshots.shortRate(lane, k, d);
      }
      shortRates[first + k] = rate * RAISED;
    }
    for (int k = 0; k < HALF; k++) {
      columns[column + k] = shortRates[first + k] + shortRates[first + HALF + k];
      columns[column + HALF + k] =
          snapshots.weight(-1, lane, k) + snapshots.weight(-1, lane, HALF + k);
      columns[column + 2 * HALF + k] =
          snapshots.weight(1, lane, k) + snapshots.weight(1, lane, HALF + k);
    }
  }

  private float column(int at) {
    return ((four(at + 12) + four(at + 8)) + (four(at + 4) + four(at))) * RAISED;
  }

  private float four(int at) {
    return (columns[at + 3] + columns[at + 2]) + (columns[at + 1] + columns[at]);
  }

  /** Brings these lanes' rates up to the sums. Returns false only if none exceeds its limit. */
  boolean bound(int first, int last, float[] limits) {
    if (vectorised) {
      return Vectors.bound(this, first, last, limits);
    }
    for (int lane = first; lane <= last; lane++) {
      float toEmpty = ceilings[0] * empty[lane];
      float toFilled = 0;
      for (int apart = 1; apart <= ahead; apart++) {
        toEmpty += ceilings[apart] * empty[lane + apart];
        toFilled += ceilings[apart] * filled[lane + apart];
      }
      rates[lane] = (filled[lane] * toEmpty + empty[lane] * toFilled + shortSums[lane]) * RAISED;
    }
    return true;
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> FLOATS = Simd.Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Simd.Species.INTS;

    static void fold(Lanes lanes, int first) {
      int[] weights = lanes.snapshots.weights;
      for (int second = 0; second < 2; second++) {
        int lane = first + second;
        int column = second * 3 * HALF;
        for (int k = 0; k < HALF; k += INTS.length()) {
          int at = lane * SPAN + k;
          IntVector low = IntVector.fromArray(INTS, weights, at);
          IntVector high = IntVector.fromArray(INTS, weights, at + HALF);
          FloatVector lowRate = FloatVector.zero(FLOATS);
          FloatVector highRate = lowRate;
          for (int d = 1; d <= SHORT; d += 2) {
            IntVector hop = IntVector.broadcast(INTS, lanes.snapshots.shortHops[d >> 1]);
            IntVector lowHop = IntVector.fromArray(INTS, weights, at + d).add(low.add(hop));
            IntVector highHop =
                IntVector.fromArray(INTS, weights, at + HALF + d).add(high.add(hop));
            lowRate = lowRate.lanewise(ADD, lowHop.max(0).reinterpretAsFloats());
            highRate = highRate.lanewise(ADD, highHop.max(0).reinterpretAsFloats());
          }
          lowRate = lowRate.lanewise(MUL, RAISED);
          highRate = highRate.lanewise(MUL, RAISED);
          lowRate.intoArray(lanes.shortRates, lane * SITES + k);
          highRate.intoArray(lanes.shortRates, lane * SITES + HALF + k);
          lowRate.add(highRate).intoArray(lanes.columns, column + k);
          low.add(SIGN)
              .max(0)
              .reinterpretAsFloats()
              .add(high.add(SIGN).max(0).reinterpretAsFloats())
              .intoArray(lanes.columns, column + HALF + k);
          low.max(0)
              .reinterpretAsFloats()
              .add(high.max(0).reinterpretAsFloats())
              .intoArray(lanes.columns, column + 2 * HALF + k);
        }
      }
    }

    /** It may go on past the last lane, which changes no rate of the ring's. */
    static boolean bound(Lanes lanes, int first, int last, float[] limits) {
      boolean above = false;
      for (int lane = first; lane <= last; lane += FLOATS.length()) {
        FloatVector empty = FloatVector.fromArray(FLOATS, lanes.empty, lane);
        FloatVector toEmpty = empty.mul(lanes.ceilings[0]);
        FloatVector toFilled = FloatVector.zero(FLOATS);
        for (int apart = 1; apart <= lanes.ahead; apart++) {
          FloatVector ceiling = FloatVector.broadcast(FLOATS, lanes.ceilings[apart]);
          toEmpty =
              toEmpty.lanewise(
                  ADD, FloatVector.fromArray(FLOATS, lanes.empty, lane + apart).mul(ceiling));
          toFilled =
              toFilled.lanewise(
                  ADD, FloatVector.fromArray(FLOATS, lanes.filled, lane + apart).mul(ceiling));
        }
        FloatVector rates =
            FloatVector.fromArray(FLOATS, lanes.filled, lane)
                .mul(toEmpty)
                .add(empty.mul(toFilled))
                .add(FloatVector.fromArray(FLOATS, lanes.shortSums, lane))
                .mul(RAISED);
        rates.intoArray(lanes.rates, lane);
        above |= FloatVector.fromArray(FLOATS, limits, lane).lt(rates).anyTrue();
      }
      return above;
    }
  }
}
