package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Lanes.SITES;

import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import org.jspecify.annotations.Nullable;

/**
 * The exact fixed-node chain of a large ring, by thinning (Lewis and Shedler 1979). A hop is
 * proposed from the bounds that a {@link Window} keeps. It is settled from the {@link Field} where
 * that suffices, and from the exact sum where not. A rejection only advances the clock.
 */
final class WindowDynamics implements Dynamics {
  private static final double LOG_TWO = StrictMath.log(2);

  private final Ring ring;
  private final Taper taper;
  private final Window window;
  private final Snapshots snapshots;
  private final Lanes lanes;
  private final int sites;
  private final boolean vectorised;
  private @Nullable BandDynamics bands;

  WindowDynamics(Ring ring, byte[] bits, boolean vectorised) {
    this.ring = ring;
    this.vectorised = vectorised;
    taper = ring.taper();
    window = new Window(ring, bits, vectorised);
    snapshots = window.snapshots;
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
  public double plan(RandomStream random, Flips next) {
    Tickets tickets = window.tickets;
    double wait = 0;
    // Far from equilibrium one pair can fill a bound, and it would be rejected L^4 times.
    for (int rounds = window.inRange() ? 4 : 0; rounds > 0; rounds--) {
      int count = tickets.count;
      double waits = 0;
      while (window.untilTight-- > 0) {
        waits += random.exponential();
        // The product's upper half picks a ticket, and its lower half a point of that.
        long word = random.word() >>> 1;
        int ticket = (int) Math.multiplyHigh(word, 2L * count);
        int lane = tickets.owner(ticket);
        double target = tickets.point(ticket, ((word * 2 * count) >>> 11) * 0x1p-53);
        if (lane == tickets.far
            ? target < window.farRate() && tryFar(random, next)
            : target < lanes.rates[lane] && tryLane(lane, target, random, next)) {
          return wait + waits / ((double) count * tickets.size);
        }
      }
      wait += waits / ((double) count * tickets.size);
      window.tighten();
    }
    if (bands == null) {
      bands = new BandDynamics(ring, window.bits());
    }
    return wait + bands.plan(window.potential.all(), random, next);
  }

  private boolean tryLane(int lane, double target, RandomStream random, Flips next) {
    if (target >= lanes.shortSums[lane]) {
      return tryAhead(lane, target - lanes.shortSums[lane], random, next);
    }
    double left = target;
    for (int k = 0; k < SITES; k++) {
      double rate = lanes.shortRates[lane * SITES + k];
      if (left < rate) {
        return tryShort(lane, k, left, next);
      }
      left -= rate;
    }
    return false;
  }

  private boolean tryShort(int lane, int k, double target, Flips next) {
    double left = target;
    for (int distance = 1; distance <= Lanes.SHORT; distance += 2) {
      double rate = snapshots.shortRate(lane, k, distance);
      if (left < rate) {
        return propose(lane * SITES + k, distance, next)
            && (left < rate * snapshots.surely[distance >> 1] || settle(distance, left, next));
      }
      left -= rate;
    }
    return false;
  }

  /** A longer hop, within this lane or to one of those that it looks ahead to. */
  private boolean tryAhead(int lane, double target, RandomStream random, Flips next) {
    double left = target;
    for (int apart = 0; apart <= taper.ahead; apart++) {
      int other = lane + apart;
      if (apart > 0 && (left -= bound(apart, other, lane)) < 0) {
        return tryBetween(other, lane, random, next);
      }
      if ((left -= bound(apart, lane, other)) < 0) {
        return tryBetween(lane, other, random, next);
      }
    }
    return false;
  }

  private double bound(int apart, int from, int to) {
    return (double) lanes.ceilings[apart] * lanes.filled[from] * lanes.empty[to];
  }

  private boolean tryBetween(int from, int to, RandomStream random, Flips next) {
    int i = findPlace(-1, from, random.uniform() * lanes.filled[from]);
    int j = findPlace(1, to, random.uniform() * lanes.empty[to]);
    int distance = Math.abs(i - j);
    return Math.min(i, j) >= 0
        && distance > Lanes.SHORT
        && distance <= SITES * taper.ahead
        && propose(Math.min(i, j), distance, next)
        && settle(distance, threshold(Math.abs(from - to), i, j, random), next);
  }

  private boolean tryFar(RandomStream random, Flips next) {
    int from = findLane(lanes.filled, random.uniform() * window.allFilled);
    int to = findLane(lanes.empty, random.uniform() * window.allEmpty);
    if (Math.min(from, to) < 0) {
      return false;
    }
    int i = findPlace(-1, from, random.uniform() * lanes.filled[from]);
    int j = findPlace(1, to, random.uniform() * lanes.empty[to]);
    boolean wraps = 2 * Math.abs(i - j) > sites;
    int distance = wraps ? sites - Math.abs(i - j) : Math.abs(i - j);
    return Math.min(i, j) >= 0
        && Math.max(i, j) < sites
        && distance > SITES * taper.ahead
        && propose(wraps ? Math.max(i, j) : Math.min(i, j), distance, next)
        && settle(distance, threshold(taper.ahead + 1, i, j, random), next);
  }

  /** Uniform below the bound on the hop from place i to place j. */
  private double threshold(int ahead, int i, int j, RandomStream random) {
    return random.uniform()
        * lanes.ceilings[ahead]
        * snapshots.weight(-1, Lanes.of(i), i % SITES)
        * snapshots.weight(1, Lanes.of(j), j % SITES);
  }

  /** A pair counts if it starts on the ring, and not among the ghosts. */
  private boolean propose(int left, int distance, Flips next) {
    next.setPair(left, left + distance < sites ? left + distance : left + distance - sites);
    return left < sites;
  }

  /** Whether the threshold lies below the proposal's true rate. */
  private boolean settle(int distance, double threshold, Flips next) {
    int left = next.site(0);
    int direction = 2 * window.bits()[left] - 1;
    double rate = ring.hop[distance] * roughExp(direction * window.field.rise(left, distance));
    // Below exp(-error). Where it is negative, the exact sum decides.
    double surely = 1 - taper.error(distance);
    return threshold < rate * surely
        || (threshold * surely < rate
            && threshold
                < ring.hop[distance]
                    * StrictMath.exp(direction * window.potential.rise(left, next.site(1))));
  }

  /** Within 6e-5. */
  private static double roughExp(double log) {
    double doublings = Math.rint(log * (1 / LOG_TWO));
    double x = log - doublings * LOG_TWO;
    return Double.longBitsToDouble(((long) doublings + 1023) << 52)
        * (1 + x + x * x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24))));
  }

  /** Each of these searches is negative if the target lies in what a sum was raised by. */
  private int findLane(float[] sums, double target) {
    double left = target;
    for (int lane = 0; lane < taper.lanes; lane++) {
      left -= sums[lane];
      if (left < 0) {
        return lane;
      }
    }
    return -1;
  }

  private int findPlace(int sign, int lane, double target) {
    double left = target;
    for (int k = 0; k < SITES; k++) {
      left -= snapshots.weight(sign, lane, k);
      if (left < 0) {
        return lane * SITES + k;
      }
    }
    return -1;
  }
}
