package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Lanes.SHORT;
import static groundwalk.physics.haldaneshastry.Lanes.SITES;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.XOR;

import groundwalk.core.Simd;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The weights of each lane as they were when it was last renewed, scaled to be near one.
 *
 * <p>A weight is kept as its logarithm in units of {@link Taper#UNIT}, placed so that the same bits
 * read as a float are -A or B. That float interpolates between powers of two, so it is too large by
 * up to 6.2% and never too small. Adding two such integers multiplies the weights.
 */
final class Snapshots {
  /** A snapshot goes on into the next lane, where short hops may end. */
  static final int SPAN = 48;

  /** Products of sums of weights with logarithms below this stay within single precision. */
  static final int LARGEST_LOG = 54 << 23;

  static final int SIGN = Integer.MIN_VALUE;
  private static final int ONE = 127 << 23;

  /** Added to a float, it leaves that in the mantissa, in steps of 256 units. */
  private static final float ROUNDER = 0x1.8p31f;

  final int[] weights;

  /** The logarithm of what every weight is multiplied by. */
  final int scale;

  /** By half the distance: what turns the sum of two weights into a bound on their hop. */
  final int[] shortHops = new int[SHORT / 2 + 1];

  /** By half the distance: no short hop's rate is below this share of its bound. */
  final double[] surely = new double[SHORT / 2 + 1];

  private final Field field;
  private final float[] cubic;
  private final boolean vectorised;

  Snapshots(Ring ring, Field field, boolean vectorised) {
    this.field = field;
    this.vectorised = vectorised;
    Taper taper = ring.taper();
    cubic = taper.cubic;
    weights = new int[taper.allLanes * SPAN];
    scale = (int) (-ring.logChord[1] / 2 / Taper.UNIT);
    for (int d = 1; d <= SHORT; d += 2) {
      double slack = taper.error(d) + d * Grid.TILT;
      int log = (int) Math.ceil((StrictMath.log(ring.hop[d]) + slack) / Taper.UNIT);
      shortHops[d / 2] = log - 2 * scale - ONE + SIGN;
      surely[d / 2] = StrictMath.exp(-2 * slack) / 1.062;
    }
  }

  /** A for the sign -1 and B for 1, or zero if the site has the other weight. */
  float weight(int sign, int lane, int k) {
    return positive(weights[lane * SPAN + k] ^ (sign & SIGN));
  }

  /** The bound on one short hop up from a site; zero if the two bits are equal. */
  float shortRate(int lane, int k, int distance) {
    int at = lane * SPAN + k;
    return positive(weights[at] + weights[at + distance] + shortHops[distance >> 1]);
  }

  private static float positive(int bits) {
    return Float.intBitsToFloat(bits & ~(bits >> 31));
  }

  /** Takes those of a lane and the next. Returns whether their weights are in range. */
  boolean take(int first) {
    if (vectorised) {
      return Vectors.take(this, first);
    }
    int[] points = field.grid.far;
    boolean inRange = true;
    for (int lane = first; lane < first + 2; lane++) {
      int own = points[lane + 1];
      int base = own - (Float.floatToRawIntBits(ROUNDER) << 8);
      for (int k = 0; k < SPAN; k++) {
        float far =
            cubic[k] * (float) (points[lane] - own)
                + cubic[SPAN + k] * (float) (points[lane + 2] - own)
                + cubic[2 * SPAN + k] * (float) (points[lane + 3] - own)
                + ROUNDER;
        int near = field.near[lane * SITES + k];
        int log = ((near + base + (Float.floatToRawIntBits(far) << 8)) ^ -(near & 1)) + scale;
        inRange &= Math.abs(log) < LARGEST_LOG;
        weights[lane * SPAN + k] = log + ONE + (near << 31);
      }
    }
    return inRange;
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> FLOATS = Simd.Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Simd.Species.INTS;

    static boolean take(Snapshots snapshots, int first) {
      float[] cubic = snapshots.cubic;
      int[] points = snapshots.field.grid.far;
      IntVector largest = IntVector.zero(INTS);
      for (int second = 0; second < 2; second++) {
        int lane = first + second;
        int own = points[lane + 1];
        float before = (float) (points[lane] - own);
        float next = (float) (points[lane + 2] - own);
        float last = (float) (points[lane + 3] - own);
        int base = own - (Float.floatToRawIntBits(ROUNDER) << 8);
        for (int k = 0; k < SPAN; k += INTS.length()) {
          IntVector near = IntVector.fromArray(INTS, snapshots.field.near, lane * SITES + k);
          IntVector sign = near.lanewise(LSHL, 31);
          IntVector log =
              FloatVector.fromArray(FLOATS, cubic, k)
                  .mul(before)
                  .add(FloatVector.fromArray(FLOATS, cubic, SPAN + k).mul(next))
                  .add(FloatVector.fromArray(FLOATS, cubic, 2 * SPAN + k).mul(last))
                  .add(ROUNDER)
                  .reinterpretAsInts()
                  .lanewise(LSHL, 8)
                  .add(near.add(base))
                  .lanewise(XOR, sign.lanewise(ASHR, 31))
                  .add(IntVector.broadcast(INTS, snapshots.scale));
          largest = largest.lanewise(MAX, log.abs());
          log.add(sign.add(IntVector.broadcast(INTS, ONE)))
              .intoArray(snapshots.weights, lane * SPAN + k);
        }
      }
      return largest.compare(LT, IntVector.broadcast(INTS, LARGEST_LOG)).allTrue();
    }
  }
}
