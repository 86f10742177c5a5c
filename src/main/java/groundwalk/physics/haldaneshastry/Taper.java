package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Lanes.SITES;
import static groundwalk.physics.haldaneshastry.Snapshots.SPAN;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Splits log s(d) into a near part, which ends at {@link #reach}, and a smooth far part for a grid.
 * Both are whole multiples of {@link #UNIT}. It bounds what interpolating the grid can miss.
 */
final class Taper {
  /** Of a logarithm: one step of a float's mantissa, where its exponent counts the doublings. */
  static final double UNIT = StrictMath.log(2) * 0x1p-23;

  /** The widest vector. Arrays are padded by it. */
  static final int PADDING = 16;

  final int sites;
  final int reach;

  final int lanes;

  /** How many lanes a lane's bound looks ahead. They span less than half the ring. */
  final int ahead;

  /** With as many lanes of ghosts, which repeat the first sites. */
  final int allLanes;

  /** Of the grid: point p lies at the start of lane p - 1. They fill whole vectors. */
  final int points;

  /** What a hop up across a bond adds, from {@code reach - 1} sites below its left end on. */
  final int[] nearSteps;

  /** Likewise for the grid, by the bond's place in its lane, from {@link #points} points below. */
  final int[] farSteps;

  /** Likewise by the bond's group: what it takes from a lane's allowance in the {@link Grid}. */
  final int[] wear;

  /** In Neel order, the near part at an empty site and at a filled one, and the far part. */
  final int[] nearInNeel = new int[2];

  final int[] farInNeel = new int[2];

  /**
   * By point and place in a lane: the cubic's weights for the three points around the lane's own.
   */
  final float[] cubic = new float[3 * SPAN];

  private final double slopeError;
  private final double rangeError;

  Taper(double[] logChord) {
    sites = logChord.length;
    lanes = (sites - 1) / SITES + 1;
    // These balance the work of every hop against that of far proposals and exact sums.
    ahead = (int) Math.max(1, Math.sqrt(sites) / 14);
    reach = Math.min(sites / 2, (int) Math.max(128, 11.5 * StrictMath.cbrt(sites)) | (SITES - 1));
    allLanes = lanes + ahead;
    points = (allLanes + 2 + PADDING) & -PADDING;
    long[] near = new long[sites];
    long[] far = new long[sites];
    for (int d = 0; d < sites; d++) {
      double smooth = 2 * reach == sites ? 0 : smooth(logChord, d);
      far[d] = Math.round(smooth / UNIT);
      // The lowest bit tells whether a site is filled.
      near[d] = 2 * Math.round((logChord[d] - smooth) / UNIT / 2) + (d == 0 ? 1 : 0);
    }
    nearSteps = new int[2 * reach + 1 + 4 * PADDING];
    for (int d = 1 - reach; d <= reach; d++) {
      nearSteps[d + reach - 1] -= (int) at(near, d);
      nearSteps[d + reach] += (int) at(near, d);
    }
    farSteps = new int[SITES * 2 * points];
    Arrays.setAll(farSteps, k -> (int) (at(far, distance(k) - 1) - at(far, distance(k))));
    wear = wear(logChord);
    centre(near, nearInNeel);
    centre(far, farInNeel);
    for (int k = 0; k < SPAN; k++) {
      double x = (double) k / SITES;
      cubic[k] = (float) (-x * (x - 1) * (x - 2) / 6);
      cubic[SPAN + k] = (float) (-(x + 1) * x * (x - 2) / 2);
      cubic[2 * SPAN + k] = (float) ((x + 1) * x * (x - 1) / 6);
    }
    double slope = 0;
    double high = 0;
    double low = 0;
    double[] last = new double[sites];
    for (int k = 0; k < SITES + Lanes.SHORT; k++) {
      double[] missed = missed(k, near, far, logChord);
      for (int source = 0; source < sites; source++) {
        last[source] = k == 0 ? 0 : missed[source] - last[source];
      }
      slope = Math.max(slope, Math.max(most(last, 1), most(last, -1)));
      high = Math.max(high, most(missed, 1));
      low = Math.max(low, most(missed, -1));
      last = missed;
    }
    slopeError = slope;
    rangeError = high + low;
  }

  /** From the bond to the point, for an entry of {@link #farSteps}. */
  private int distance(int entry) {
    return (entry % (2 * points) - points - 1) * SITES - entry / (2 * points);
  }

  /** A hop from or to a site of the snapshot changes log P there by more than an allowance. */
  private int[] wear(double[] logChord) {
    double[] steps = new double[sites + SPAN];
    Arrays.setAll(steps, d -> logChord[(d + sites - 1) % sites] - logChord[d % sites]);
    int[] most = new int[SITES / Grid.GROUP * 2 * points];
    for (int entry = 0; entry < farSteps.length; entry++) {
      double share = 0;
      int start = Math.floorMod(distance(entry), sites);
      for (int k = start; k < start + SITES; k++) {
        share = Math.max(share, Math.abs(steps[k] - farSteps[entry] * UNIT) / Grid.SHIFT);
        for (int d = 1; d <= Lanes.SHORT; d += 2) {
          share = Math.max(share, Math.abs(steps[k + d] - steps[k]) / (d * Grid.TILT));
        }
      }
      int at = entry / (2 * points) / Grid.GROUP * 2 * points + entry % (2 * points);
      most[at] = Math.max(most[at], (int) (Math.min(1, share) * Grid.ALLOWANCE) + 1);
    }
    return most;
  }

  /** By filled site: its term in a field at place k of the first lane, less its true one. */
  private double[] missed(int k, long[] near, long[] far, double[] logChord) {
    double[] missed = new double[sites];
    for (int source = 0; source < sites; source++) {
      double own = at(far, -source);
      double bend =
          cubic[k] * (at(far, -SITES - source) - own)
              + cubic[SPAN + k] * (at(far, SITES - source) - own)
              + cubic[2 * SPAN + k] * (at(far, 2 * SITES - source) - own);
      missed[source] =
          UNIT * (at(near, k - source) + own + bend) - logChord[Math.floorMod(k - source, sites)];
    }
    return missed;
  }

  /** Within the reach, a cubic in s that joins the logarithm with two derivatives. */
  private double smooth(double[] logChord, int d) {
    if (Math.min(d, sites - d) >= reach) {
      return logChord[d];
    }
    double u = Ring.squaredChord(sites, d) / Ring.squaredChord(sites, reach) - 1;
    return logChord[reach] + u * (1 - u * (1.0 / 2 - u * 0.1));
  }

  private long at(long[] part, int distance) {
    return part[Math.floorMod(distance, sites)];
  }

  /** Sums over odd and over even distances, less an even constant that makes their mean zero. */
  private void centre(long[] part, int[] sums) {
    long mean = Arrays.stream(part).sum() / 2 & -2;
    Arrays.setAll(
        sums,
        bit ->
            (int)
                (IntStream.range(0, sites / 2).mapToLong(k -> part[2 * k + 1 - bit]).sum() - mean));
  }

  /** The most that any choice of filled sites can add up to, with this sign. */
  private static double most(double[] terms, int sign) {
    double sum = 0;
    for (double term : terms) {
      sum += Math.max(0, sign * term);
    }
    return sum;
  }

  /**
   * The most by which a {@link Field} can miss a hop's log rate, in any configuration. The constant
   * is for rounding in single precision, and for the series that stands in for exp.
   */
  double error(int distance) {
    return 3e-4
        + (distance <= Lanes.SHORT ? Math.min(rangeError, distance * slopeError) : rangeError);
  }
}
