package groundwalk.models.haldaneshastry;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.operator.Flips;
import groundwalk.state.Walker;
import groundwalk.stats.Series;
import java.util.stream.IntStream;

/**
 * A walker whose hop updates only the weights near it. Those serve for bounds on the rates, summed
 * by segments of eight lanes; its ratios come from the bits alone.
 */
final class Window implements Walker {
  static final int SEGMENT_LANES = 8;
  static final int SEGMENT = SEGMENT_LANES * Lanes.ROWS;

  /** Products of sums of such weights stay within single precision. */
  private static final double LARGEST_LOG = 36;

  /** A longer hop costs more than a refresh. */
  private static final int LONGEST_HOP = 64;

  final Lanes lanes;
  final Backlog backlog;
  final Potential potential;
  final int segments;

  /** By segment: the sums of A and of B. */
  final double[] filled;

  final double[] empty;

  /** By segment: the bound on the hops over up to a segment that start in it. */
  final SumTree rates;

  /** At least the sums over all segments. */
  double allFilled;

  double allEmpty;

  /** What multiplies A B in the bounds on hops from 1, 3, 5, 17, 33 and 129 sites on. */
  final double[] bounds;

  private final Ring ring;
  private final Taper taper;
  private final byte[] bits;
  private final double[] laneRates;
  private boolean inRange;

  Window(Ring ring, byte[] start, boolean vectorised) {
    this.ring = ring;
    taper = ring.taper();
    bits = start.clone();
    bounds =
        IntStream.of(1, 3, 5, Lanes.ROWS + 1, Lanes.GHOSTS + 1, SEGMENT + 1)
            .mapToDouble(least -> taper.ceiling(Math.min(least, bits.length)))
            .toArray();
    lanes = new Lanes(taper, vectorised, bounds);
    backlog = new Backlog(taper, vectorised);
    potential = new Potential(ring.potential(), bits);
    segments = (lanes.count - 1) / SEGMENT_LANES + 1;
    filled = new double[segments + 1];
    empty = new double[segments + 1];
    rates = new SumTree(segments);
    laneRates = new double[segments];
    refresh();
  }

  @Override
  public byte[] bits() {
    return bits;
  }

  /** Whether the weights and their sums are current. Far from equilibrium they would overflow. */
  boolean inRange() {
    return inRange;
  }

  @Override
  public void ratio(Flips flips, MutableComplex result) {
    ring.ratio(bits, flips, potential::at, result);
  }

  @Override
  public void move(Flips flips) {
    flips.applyTo(bits);
    potential.move(flips);
    if (!inRange || flips.count() != 2 || !hop(flips.site(0), flips.site(1))) {
      refresh();
    }
  }

  /** Bond by bond, the short way round. Returns whether the bounds still hold. */
  private boolean hop(int first, int second) {
    int sites = bits.length;
    int ahead = second > first ? second - first : second - first + sites;
    int left = 2 * ahead <= sites ? first : second;
    int distance = Math.min(ahead, sites - ahead);
    int direction = 1 - 2 * bits[left];
    lanes.set(first, -1 / lanes.get(first));
    lanes.set(second, -1 / lanes.get(second));
    for (int k = 0; k < distance; k++) {
      int bond = left + k < sites ? left + k : left + k - sites;
      if (distance > LONGEST_HOP || !backlog.add(bond, direction)) {
        return false;
      }
      if (taper.whole) {
        update(bond, direction, Lanes.PADDING);
        continue;
      }
      // The ghosts, or the first sites, may be within reach of the bond's image.
      for (int place = bond + taper.reach < sites ? bond : bond - sites;
          place - taper.reach < sites + Lanes.GHOSTS;
          place += sites) {
        // The first two lanes stay as they are, since bounds outside the window use them.
        update(place, direction, Lanes.laneOf(place + 1 - taper.reach) - 2);
      }
    }
    return true;
  }

  private void update(int place, int direction, int firstLane) {
    lanes.sweep(place, direction, firstLane);
    int first = Math.max(0, firstLane - Lanes.PADDING) / SEGMENT_LANES;
    int last =
        Math.min(segments - 1, (firstLane + taper.window - 1 - Lanes.PADDING) / SEGMENT_LANES);
    // What was there may have been huge, so its rounding stays in.
    double moreFilled = 0x1p-48 * allFilled;
    double moreEmpty = 0x1p-48 * allEmpty;
    for (int segment = first; segment <= last; segment++) {
      int lane = firstLane(segment);
      moreFilled -= filled[segment] - (filled[segment] = sum(lanes.filled[2], lane));
      moreEmpty -= empty[segment] - (empty[segment] = sum(lanes.empty[2], lane));
      laneRates[segment] = sum(lanes.rates, lane);
    }
    allFilled += moreFilled;
    allEmpty += moreEmpty;
    bound(Math.max(0, first - 1), last);
    if (first == 0 && segments > 1) {
      bound(Math.max(1, segments - 3), segments - 1);
    }
  }

  /** It is raised by more than its rounding. */
  private static double sum(float[] sums, int at) {
    return (((sums[at + 7] + sums[at]) + (sums[at + 1] + sums[at + 2]))
            + ((sums[at + 3] + sums[at + 4]) + (sums[at + 5] + sums[at + 6])))
        * (1 + 0x1p-20);
  }

  private void bound(int first, int last) {
    for (int segment = first; segment <= last; segment++) {
      rates.set(
          segment,
          laneRates[segment]
              + bounds[4]
                  * (filled[segment] * ahead(empty, segment)
                      + empty[segment] * ahead(filled, segment)));
    }
    rates.renew(first, last);
  }

  static int firstLane(int segment) {
    return Lanes.PADDING + segment * SEGMENT_LANES;
  }

  double laneRates(int segment) {
    return laneRates[segment];
  }

  /**
   * The sum over the segments that a hop from this one can reach upwards: itself, the next, and at
   * the end the first.
   */
  double ahead(double[] sums, int segment) {
    double sum = sums[segment] + sums[segment + 1];
    return segment > 0 && (segment + 2) * SEGMENT > bits.length ? sum + sums[0] : sum;
  }

  private void refresh() {
    double[] logs = potential.all();
    double low = logs[0];
    double high = logs[0];
    for (int site = 0; site < bits.length; site++) {
      low = logs[site] < low ? logs[site] : low;
      high = logs[site] > high ? logs[site] : high;
    }
    inRange = high - low <= 2 * LARGEST_LOG;
    backlog.clear();
    if (inRange) {
      for (int site = 0; site < bits.length; site++) {
        int sign = 1 - 2 * bits[site];
        lanes.set(site, (float) (sign * StrictMath.exp(sign * (logs[site] - (high + low) / 2))));
      }
      sumAll();
    }
  }

  /** From the end, since a lane's bound uses the next two. */
  private void sumAll() {
    for (int lane = (lanes.count - 1) & -taper.window; lane >= 0; lane -= taper.window) {
      update(0, 0, Lanes.PADDING + lane);
    }
    allFilled = Series.sum(filled);
    allEmpty = Series.sum(empty);
  }

  @Override
  public void save(Packer out) {
    float[] weights = new float[bits.length];
    for (int site = 0; site < weights.length; site++) {
      weights[site] = lanes.get(site);
    }
    backlog.save(
        out.putInt(inRange ? -1 : -2).putFloats(weights).putDouble(allFilled).putDouble(allEmpty));
  }

  /** A count from zero up marks the exact weights of format 1 or 2; the fresh caches then stand. */
  @Override
  public void restore(Unpacker in) {
    int mark = in.getInt();
    if (mark >= 0) {
      in.getInt();
      in.getDoubles();
      return;
    }
    inRange = mark == -1;
    float[] weights = new float[bits.length];
    in.getFloats(weights);
    for (int site = 0; site < weights.length; site++) {
      lanes.set(site, weights[site]);
    }
    sumAll();
    allFilled = in.getDouble();
    allEmpty = in.getDouble();
    backlog.restore(in);
  }
}
