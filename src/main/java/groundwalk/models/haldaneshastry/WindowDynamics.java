package groundwalk.models.haldaneshastry;

import groundwalk.core.Generator;
import groundwalk.dynamics.Dynamics;
import groundwalk.dynamics.LaneSearch;
import groundwalk.operator.Flips;
import groundwalk.state.Walker;
import org.jspecify.annotations.Nullable;

/**
 * The exact fixed-node chain of a large ring, by thinning (Lewis and Shedler 1979). A hop is
 * proposed from bounds that a {@link Window} keeps. It is settled from the cached weights where
 * they suffice, from the {@link Backlog} where not, and from the exact sum at last. A rejection
 * only advances the clock.
 */
final class WindowDynamics implements Dynamics {
  private final Ring ring;
  private final Taper taper;
  private final Window window;
  private final Lanes lanes;
  private final int sites;
  private final boolean vectorised;
  private final LaneSearch search = new LaneSearch();
  private final double[] eight = new double[Window.SEGMENT_LANES];
  private @Nullable BandDynamics bands;

  /** What the last search left of its target: uniform within the entry that it found. */
  private double rest;

  WindowDynamics(Ring ring, byte[] bits, boolean vectorised) {
    this.ring = ring;
    this.vectorised = vectorised;
    taper = ring.taper();
    window = new Window(ring, bits, vectorised);
    lanes = window.lanes;
    sites = ring.sites;
  }

  @Override
  public Walker walker() {
    return window;
  }

  @Override
  public String kernel() {
    return vectorised ? "vector" : "scalar";
  }

  @Override
  public double plan(Generator random, Flips next) {
    double local = window.rates.total();
    double total = local + window.bounds[5] * window.allFilled * window.allEmpty;
    double wait = 0;
    // Far from equilibrium one pair can fill a bound, and it would be rejected L^4 times.
    for (int tries = window.inRange() && total < Double.MAX_VALUE ? sites : 0; tries > 0; tries--) {
      wait += random.exponential();
      double target = random.uniform() * total;
      if (target < local ? tryLocal(target, random, next) : tryFar(random, next)) {
        return wait / total;
      }
    }
    if (bands == null) {
      bands = new BandDynamics(ring, window.bits());
    }
    return (wait == 0 ? 0 : wait / total) + bands.plan(window.potential.all(), random, next);
  }

  private boolean tryLocal(double target, Generator random, Flips next) {
    int segment = window.rates.find(target);
    double left = window.rates.rest;
    if (segment >= window.segments) {
      return false;
    }
    if (left >= window.laneRates(segment)) {
      return trySegments(segment, left - window.laneRates(segment), random, next);
    }
    int lane = findLane(lanes.rates, segment, left);
    if (lane < 0) {
      return false;
    }
    double beyond = rest - lanes.nearest[lane];
    return beyond < lanes.thirds[lane]
        ? tryShort(lane, beyond < 0 ? 0 : 1, beyond < 0 ? rest : beyond, random, next)
        : tryLanes(lane, beyond - lanes.thirds[lane], random, next);
  }

  /** Over one site for kind 0, and over three for kind 1. */
  private boolean tryShort(int lane, int kind, double target, Generator random, Flips next) {
    int distance = 1 + 2 * kind;
    double bound = window.bounds[kind];
    double twice = 2 * target / bound;
    for (int row = 0; row < Lanes.ROWS; row++) {
      double product = (double) lanes.get(row, lane) * lanes.get(row + distance, lane);
      twice -= Math.abs(product) - product;
      if (twice < 0) {
        return settle(Lanes.firstPlace(lane) + row, distance, random.uniform() * bound, next);
      }
    }
    return false;
  }

  /** From five sites to a lane, between rows of unlike parity in this lane, or into the next. */
  private boolean tryLanes(int lane, double target, Generator random, Flips next) {
    double share = target / window.bounds[2];
    for (int kind = 0; kind < 6; kind++) {
      int parity = kind & 1;
      int from = kind < 4 ? lane : lane + 1;
      int to = kind >> 1 == 1 ? lane + 1 : lane;
      share -= (double) lanes.filled[parity][from] * lanes.empty[1 - parity][to];
      if (share < 0) {
        int i = findPlace(-1, from, parity, 2, random.uniform() * lanes.filled[parity][from]);
        int j = findPlace(1, to, 1 - parity, 2, random.uniform() * lanes.empty[1 - parity][to]);
        int distance = Math.abs(i - j);
        return Math.min(i, j) >= 0
            && distance >= 5
            && distance <= Lanes.ROWS
            && settle(Math.min(i, j), distance, random.uniform() * window.bounds[2], next);
      }
    }
    return tryTwoLanes(lane, share * window.bounds[2] / window.bounds[3], random, next);
  }

  /** From beyond a lane to two, into either of the next two. */
  private boolean tryTwoLanes(int lane, double target, Generator random, Flips next) {
    double share = target;
    for (int kind = 0; kind < 4; kind++) {
      int sign = 2 * (kind & 1) - 1;
      int other = lane + 1 + kind / 2;
      double own = sums(sign)[lane];
      share -= own * sums(-sign)[other];
      if (share < 0) {
        int left = findPlace(sign, lane, 0, 1, random.uniform() * own);
        int distance = findPlace(-sign, other, 0, 1, random.uniform() * sums(-sign)[other]) - left;
        return left >= 0
            && distance > Lanes.ROWS
            && distance <= Lanes.GHOSTS
            && settle(left, distance, random.uniform() * window.bounds[3], next);
      }
    }
    return false;
  }

  /** By lane, of A for the sign -1 and of B for 1. */
  private float[] sums(int sign) {
    return (sign < 0 ? lanes.filled : lanes.empty)[2];
  }

  /** From beyond two lanes to a segment, upwards from a site of this segment. */
  private boolean trySegments(int segment, double target, Generator random, Flips next) {
    int sign =
        target < window.bounds[4] * window.filled[segment] * window.ahead(window.empty, segment)
            ? -1
            : 1;
    double[] own = sign < 0 ? window.filled : window.empty;
    double[] others = sign < 0 ? window.empty : window.filled;
    double share = random.uniform() * window.ahead(others, segment) - others[segment];
    int other = share < 0 ? segment : share < others[segment + 1] ? segment + 1 : 0;
    double threshold = random.uniform() * window.bounds[4];
    int leftLane = findLane(sums(sign), segment, random.uniform() * own[segment]);
    double leftRest = rest;
    int rightLane = findLane(sums(-sign), other, random.uniform() * others[other]);
    // Most pairs of lanes lie too far apart, whichever sites they give.
    int apart = (rightLane - leftLane) * Lanes.ROWS;
    int least = (apart < 0 ? apart + sites : apart) - Lanes.ROWS;
    if (Math.min(leftLane, rightLane) < 0 || least > Window.SEGMENT || isTooFar(least, threshold)) {
      return false;
    }
    int left = findPlace(sign, leftLane, 0, 1, leftRest);
    int right = findPlace(-sign, rightLane, 0, 1, rest);
    int distance = right > left ? right - left : right - left + sites;
    return Math.min(left, right) >= 0
        && right < sites
        && distance > Lanes.GHOSTS
        && distance <= Window.SEGMENT
        && (2 * distance < sites || (2 * distance == sites && left < right))
        && settle(left, distance, threshold, next);
  }

  /** Whether no hop of this length or more can pass. */
  private boolean isTooFar(int least, double threshold) {
    return least > 0 && threshold >= taper.ceiling(Math.min(least, sites));
  }

  private boolean tryFar(Generator random, Flips next) {
    double threshold = random.uniform() * window.bounds[5];
    int from = findSegment(window.filled, random.uniform() * window.allFilled);
    double fromRest = rest;
    int to = findSegment(window.empty, random.uniform() * window.allEmpty);
    int apart = Math.abs(from - to) * Window.SEGMENT;
    if (Math.min(from, to) < 0
        || isTooFar(Math.min(apart, sites - apart) - Window.SEGMENT, threshold)) {
      return false;
    }
    int j = findPlace(1, findLane(sums(1), to, rest), 0, 1, rest);
    int i = findPlace(-1, findLane(sums(-1), from, fromRest), 0, 1, rest);
    int distance = Math.abs(i - j);
    boolean wraps = 2 * distance > sites;
    return Math.min(i, j) >= 0
        && Math.max(i, j) < sites
        && Math.min(distance, sites - distance) > Window.SEGMENT
        && settle(
            wraps ? Math.max(i, j) : Math.min(i, j),
            wraps ? sites - distance : distance,
            threshold,
            next);
  }

  /**
   * Makes a pair the next move if the threshold lies below K(d) times its true A B over its cached
   * one.
   */
  private boolean settle(int left, int distance, double threshold, Flips next) {
    double hop = ring.hop[distance];
    double surely = taper.surely(distance);
    if (left >= sites || threshold * surely >= hop) {
      return false;
    }
    int right = left + distance < sites ? left + distance : left + distance - sites;
    next.setPair(left, right);
    if (threshold < hop * surely) {
      return true;
    }
    int direction = 2 * window.bits()[left] - 1;
    double needed = StrictMath.log(threshold / hop);
    int verdict = window.backlog.compare(left, distance, direction * needed) * direction;
    return verdict != 0
        ? verdict > 0
        : direction * (window.potential.sum(right) - window.potential.sum(left))
            > needed + StrictMath.log(-(double) lanes.get(left) * lanes.get(right));
  }

  /** Each of these searches is negative if the target lies in what a sum was raised by. */
  private int findSegment(double[] sums, double target) {
    double left = target;
    for (int segment = 0; segment < window.segments; segment++) {
      if (left < sums[segment]) {
        rest = left;
        return segment;
      }
      left -= sums[segment];
    }
    return -1;
  }

  private int findLane(float[] sums, int segment, double target) {
    int first = Window.firstLane(segment);
    for (int k = 0; k < eight.length; k++) {
      eight[k] = sums[first + k];
    }
    double total = search.accumulate(eight, 0);
    int found = search.find(target);
    rest = target - search.before(found);
    return target < total ? first + found : -1;
  }

  /** A place with a weight of this sign, on every row or every second one. */
  private int findPlace(int sign, int lane, int firstRow, int step, double target) {
    double twice = 2 * target;
    for (int row = firstRow; row < Lanes.ROWS && lane >= 0; row += step) {
      double weight = lanes.get(row, lane);
      twice -= Math.abs(weight) + sign * weight;
      if (twice < 0) {
        return Lanes.firstPlace(lane) + row;
      }
    }
    return -1;
  }
}
