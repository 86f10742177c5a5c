package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.dynamics.LaneSearch.below;
import static groundwalk.physics.haldaneshastry.Layout.GROUP;
import static groundwalk.physics.haldaneshastry.Layout.LANES;
import static groundwalk.physics.haldaneshastry.Sweep.EMPTY;
import static groundwalk.physics.haldaneshastry.Sweep.FILLED;

import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.LaneSearch;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.stream.IntStream;

/**
 * The exact fixed-node chain for a small ring, with one sweep for each jump. Hops within the
 * layout's reach are bounded site by site, and one bound, from the sums over even and odd sites,
 * covers all longer ones.
 */
final class SmallDynamics implements Dynamics {
  private static final int MOST_TRIES = 256;

  private final Ring ring;
  private final Sweep sweep;
  private final Weights walker;
  private final double[] sums;
  private final double[] totals;
  private final double[] weights;
  private final int rows;
  private final double nearHop;

  private final int reach;
  private final BandDynamics bands;

  /** The largest K beyond the reach, over K(1); rates are in units of K(1) here. */
  private final double beyond;

  private final LaneSearch lanes = new LaneSearch();
  private final LaneSearch fromLanes = new LaneSearch();
  private final LaneSearch toLanes = new LaneSearch();

  /** By the difference of two lanes, from -8 on: the largest K between them. */
  private final double[] ceilings = new double[2 * LANES];

  SmallDynamics(Ring ring, byte[] bits, boolean vectorised) {
    this.ring = ring;
    sweep = new Sweep(ring, vectorised);
    walker = new Weights(ring, bits, sweep);
    sums = sweep.sums;
    totals = sweep.totals;
    weights = sweep.weights;
    rows = ring.layout.rows;
    reach = ring.layout.reach;
    bands = new BandDynamics(ring, walker.bits());
    nearHop = ring.hop[1];
    beyond = ring.hopWithinRing(reach + 2) / nearHop;
    for (int at = 0; at < ceilings.length; at++) {
      int apart = Math.abs(at - LANES) * rows;
      int least = Math.min(apart, ring.sites - apart) - rows + 1;
      ceilings[at] = ring.hopWithinRing(Math.max(reach + 2, least | 1));
    }
  }

  @Override
  public Walker walker() {
    return walker;
  }

  @Override
  public String kernel() {
    return sweep.name();
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    double near = lanes.accumulate(sums, 0);
    double fromEven =
        near + beyond * LaneSearch.sum(totals, FILLED) * LaneSearch.sum(totals, EMPTY + LANES);
    double total =
        fromEven + beyond * LaneSearch.sum(totals, FILLED + LANES) * LaneSearch.sum(totals, EMPTY);
    double wait = 0;
    // Far from equilibrium one pair can fill the bound, and it would be rejected L^4 times.
    for (int tries = walker.inRange() ? MOST_TRIES : 0; tries > 0; tries--) {
      // With a draw of its own, the search need not wait for the total.
      double nearTarget = random.uniform() * near;
      double target = random.uniform() * total;
      wait += random.exponential();
      if (target < near
          ? tryNear(nearTarget, next)
          : tryFar(1 + below(target, fromEven), random, next)) {
        return wait / (total * nearHop);
      }
    }
    return (wait == 0 ? 0 : wait / (total * nearHop)) + planInBands(random, next);
  }

  private double planInBands(RandomStream random, Flips next) {
    double[] logs = IntStream.range(0, ring.sites).mapToDouble(walker::logProduct).toArray();
    return bands.plan(logs, random, next);
  }

  private boolean tryNear(double target, Flips next) {
    int lane = lanes.find(target);
    double left = target - lanes.before(lane);
    int row = 0;
    for (int group = GROUP; group < rows; group += GROUP) {
      row -= GROUP * below(left, sums[group * LANES + lane]);
    }
    int top = row * LANES + lane;
    row -=
        (below(left, sums[top + 7 * LANES]) + below(left, sums[top + LANES]))
            + (below(left, sums[top + 2 * LANES]) + below(left, sums[top + 3 * LANES]))
            + (below(left, sums[top + 4 * LANES]) + below(left, sums[top + 5 * LANES]))
            + below(left, sums[top + 6 * LANES]);
    int slot = row * LANES + lane;
    int site = lane * rows + row;
    left -= sums[slot + LANES];
    return left < -weights[slot] * weights[slot + LANES]
        ? walker.propose(site, 1, next)
        : tryLonger(site, slot, left, next);
  }

  /** The true rates fill the site's bound from below, and what they leave is rejected. */
  private boolean tryLonger(int site, int slot, double target, Flips next) {
    double left = target * nearHop;
    for (int distance = 1; distance <= reach; distance += 2) {
      double product = weights[slot] * weights[slot + distance * LANES];
      left -= 0.5 * (Math.abs(product) - product) * ring.hopWithinRing(distance);
      if (left < 0) {
        return walker.propose(site, distance, next);
      }
    }
    return false;
  }

  private boolean tryFar(int parity, RandomStream random, Flips next) {
    double threshold = random.uniform() * beyond * nearHop;
    double fromTarget = random.uniform() * fromLanes.accumulate(totals, FILLED + parity * LANES);
    double toTarget = random.uniform() * toLanes.accumulate(totals, EMPTY + (1 - parity) * LANES);
    int from = fromLanes.find(fromTarget);
    int to = toLanes.find(toTarget);
    if (threshold >= ceilings[LANES + from - to]) {
      return false;
    }
    int i = findSite(-1, parity, from, fromTarget - fromLanes.before(from));
    int j = findSite(1, 1 - parity, to, toTarget - toLanes.before(to));
    int distance = Math.abs(i - j);
    next.setPair(i, j);
    return distance < ring.sites
        && threshold < ring.hop[distance]
        && Math.min(distance, ring.sites - distance) > reach
        && Math.max(i, j) < ring.sites
        && walker.bits()[i] > walker.bits()[j];
  }

  private int findSite(int sign, int parity, int lane, double target) {
    double left = 2 * target;
    double passed = 0;
    int site = lane * rows + parity + rows - 2;
    for (int pair = 0; pair < rows / 2 - 1; pair++) {
      double weight = weights[(2 * pair + parity) * LANES + lane];
      passed += Math.abs(weight) + sign * weight;
      site += 2 * below(left, passed);
    }
    return site;
  }
}
