package groundwalk.model.haldaneshastry;

import groundwalk.model.Dynamics;
import groundwalk.model.Flips;
import groundwalk.core.Generator;
import org.jspecify.annotations.Nullable;
import groundwalk.model.Walker;
import static groundwalk.model.haldaneshastry.Layout.LANES;
import static groundwalk.model.haldaneshastry.Sweep.STRIDE;

/**
 * The exact fixed-node chain in O(L) a jump, by thinning (Lewis and Shedler 1979).
 *
 * <p>Hops over 1 and 3 sites are summed. Hops up to a block long are bounded from the sums of A and
 * B in neighbouring blocks, and all longer ones from the sums over the ring. A bounded hop is
 * proposed in proportion to A_i B_j and accepted with K(d) over the bound's K. A rejection only
 * advances the clock. Ghost sites propose too, and are rejected.
 */
final class ThinningKernel implements Dynamics {
  private final Ring ring;
  private final Weights walker;
  private final Sweep sweep;
  private final double[] weights;
  private final int sites;
  private final int rows;
  private final int blocks;
  private final int blockRows;
  private final double farHop;
  private final double farLimit;
  private final double[] before = new double[LANES];
  private final double[] remaining;
  private final boolean vectorised;
  private @Nullable BandKernel bands;

  /** What the last search left of its target: uniform within the entry that it found. */
  private double rest;

  ThinningKernel(Ring ring, byte[] bits, boolean vectorised) {
    this.ring = ring;
    this.vectorised = vectorised;
    walker = new Weights(ring, bits, vectorised);
    sweep = walker.sweep;
    weights = sweep.weights;
    sites = ring.sites;
    rows = ring.layout.rows;
    blocks = ring.layout.blocks;
    blockRows = ring.layout.blockRows;
    farHop = ring.hopWithinRing((blockRows + 1) | 1);
    farLimit = 16 + sites / 4.0;
    remaining = new double[blocks];
  }

  @Override
  public Walker walker() {
    return walker;
  }

  @Override
  public String kernel() {
    return vectorised ? "vector" : "scalar";
  }

  @Override
  public double plan(Generator random, Flips next) {
    double nearest = accumulateLanes(sweep.nearest);
    double local = nearest + sweep.total(sweep.local);
    double far = farHop * walker.totalFilled() * walker.totalEmpty();
    // Far from equilibrium one pair can fill the bound, and it would be rejected L^4 times.
    if (!walker.inRange() || far > local * farLimit) {
      if (bands == null) {
        bands = new BandKernel(ring, walker);
      }
      return bands.plan(random, next);
    }
    double total = local + far;
    double wait = random.exponential();
    while (true) {
      double kind = random.uniform() * total;
      // A second number, so that the search need not wait for the bounds.
      double uniform = random.uniform();
      if (kind < nearest
          ? tryNearest(uniform * nearest, next)
          : kind < local ? tryLocal(uniform, random, next) : tryFar(uniform, random, next)) {
        return wait / total;
      }
      wait += random.exponential();
      accumulateLanes(sweep.nearest);
    }
  }

  private boolean tryNearest(double target, Flips next) {
    int lane = findLane(target);
    return tryPair(1, lane, findBlock(sweep.nearest, lane), next);
  }

  private boolean tryLocal(double uniform, Generator random, Flips next) {
    int lane = findLane(uniform * accumulateLanes(sweep.local));
    int block = findBlock(sweep.local, lane);
    return rest < sweep.thirds[block * STRIDE + lane]
        ? tryPair(3, lane, block, next)
        : tryBlocks(lane, block, random, next);
  }

  private boolean tryPair(int distance, int lane, int block, Flips next) {
    int first = block * blockRows;
    double hop = ring.hop[distance];
    double left = 2 * rest;
    int row = first + blockRows;
    int end = row * LANES + lane;
    for (int slot = first * LANES + lane; slot < end; slot += LANES) {
      double product = weights[slot] * weights[slot + distance * LANES];
      left -= hop * (Math.abs(product) - product);
      row -= negative(left);
    }
    return left < 0 && accept(lane * rows + row, distance, next);
  }

  private boolean tryBlocks(int lane, int block, Generator random, Flips next) {
    boolean last = block == blocks - 1;
    int here = block * STRIDE + lane;
    int there = last ? lane + 1 : here + STRIDE;
    double within = sweep.filled[here] * sweep.empty[here];
    double forward = sweep.filled[here] * sweep.empty[there];
    double target = random.uniform() * (within + forward + sweep.empty[here] * sweep.filled[there]);
    int from = target < within + forward ? here : there;
    int to = target >= within && from == here ? there : here;
    rest = random.uniform() * sweep.filled[from];
    int i = findSite(-1, from % STRIDE, from / STRIDE);
    rest = random.uniform() * sweep.empty[to];
    int j = findSite(1, to % STRIDE, to / STRIDE);
    int distance = Math.abs(i - j);
    return Math.min(i, j) >= 0
        && distance >= 5
        && distance <= blockRows
        && random.uniform() * sweep.fifth < ring.hop[distance]
        && accept(Math.min(i, j), distance, next);
  }

  private boolean tryFar(double uniform, Generator random, Flips next) {
    int fromLane = findLane(uniform * accumulateLanes(sweep.filled));
    int i = findSite(-1, fromLane, findBlock(sweep.filled, fromLane));
    int toLane = findLane(random.uniform() * accumulateLanes(sweep.empty));
    int j = findSite(1, toLane, findBlock(sweep.empty, toLane));
    if (Math.min(i, j) < 0 || Math.max(i, j) >= sites) {
      return false;
    }
    int distance = Math.abs(i - j);
    next.setPair(i, j);
    return Math.min(distance, sites - distance) > blockRows
        && random.uniform() * farHop < ring.hop[distance];
  }

  /** The line holds some pairs twice; the copy that counts starts on the ring, the short way. */
  private boolean accept(int left, int distance, Flips next) {
    int right = left + distance;
    next.setPair(left, right < sites ? right : right - sites);
    return 2 * distance < sites ? left < sites : right < sites;
  }

  /** Fills {@code before} with the sums over earlier lanes, and returns the total. */
  private double accumulateLanes(double[] sums) {
    int at = blocks * STRIDE;
    double two = sums[at] + sums[at + 1];
    double four = two + (sums[at + 2] + sums[at + 3]);
    double six = four + (sums[at + 4] + sums[at + 5]);
    before[1] = sums[at];
    before[2] = two;
    before[3] = two + sums[at + 2];
    before[4] = four;
    before[5] = four + sums[at + 4];
    before[6] = six;
    before[7] = six + sums[at + 6];
    return six + (sums[at + 6] + sums[at + 7]);
  }

  // The searches count instead of stopping early: a mispredicted branch costs more than the rest.

  private int findLane(double target) {
    int lane = LANES - 1;
    for (int k = 1; k < LANES; k++) {
      lane -= negative(target - before[k]);
    }
    rest = target - before[lane];
    return lane;
  }

  private int findBlock(double[] sums, int lane) {
    if (blocks == 1) {
      return 0;
    }
    int block = blocks - 1;
    double left = rest;
    for (int k = 0; k < blocks - 1; k++) {
      remaining[k] = left;
      left -= sums[k * STRIDE + lane];
      block -= negative(left);
    }
    remaining[blocks - 1] = left;
    rest = remaining[block];
    return block;
  }

  /** A position on the line with a weight of this sign, or -1 if rounding ran past the block. */
  private int findSite(int sign, int lane, int block) {
    double left = 2 * rest;
    int row = (block + 1) * blockRows;
    int end = row * LANES + lane;
    for (int slot = block * blockRows * LANES + lane; slot < end; slot += LANES) {
      left -= Math.abs(weights[slot]) + sign * weights[slot];
      row -= negative(left);
    }
    return left < 0 ? lane * rows + row : -1;
  }

  private static int negative(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
  }
}
