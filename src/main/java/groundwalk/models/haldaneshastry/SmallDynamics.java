package groundwalk.models.haldaneshastry;

import static groundwalk.dynamics.LaneSearch.below;
import static groundwalk.models.haldaneshastry.Layout.LANES;
import static groundwalk.models.haldaneshastry.Layout.ROWS;
import static groundwalk.models.haldaneshastry.SmallSweep.EMPTY;
import static groundwalk.models.haldaneshastry.SmallSweep.FILLED;

import groundwalk.core.Generator;
import groundwalk.dynamics.Dynamics;
import groundwalk.dynamics.LaneSearch;
import groundwalk.operator.Flips;
import groundwalk.state.Walker;

/**
 * The exact fixed-node chain for rings of up to 64 sites, with one sweep for each jump. Hops over
 * one and three sites are summed, and the rest are thinned. One bound, from the sums over even and
 * odd sites, covers all hops over five sites or more.
 */
final class SmallDynamics implements Dynamics {
  private final Ring ring;
  private final SmallSweep sweep;
  private final Weights walker;
  private final double[] sums;
  private final double[] weights;
  private final double nearHop;

  /** K(5) / K(1); rates are in units of K(1) here. */
  private final double fifth;

  private final LaneSearch lanes = new LaneSearch();
  private final LaneSearch farLanes = new LaneSearch();

  SmallDynamics(Ring ring, byte[] bits, boolean vectorised) {
    this.ring = ring;
    sweep = new SmallSweep(ring, vectorised);
    walker = new Weights(ring, bits, sweep);
    sums = sweep.sums;
    weights = sweep.weights;
    nearHop = ring.hop[1];
    fifth = ring.hopWithinRing(5) / nearHop;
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
  public double plan(Generator random, Flips next) {
    double near = lanes.accumulate(sums, 0);
    double fromEven =
        near + fifth * LaneSearch.sum(sums, FILLED) * LaneSearch.sum(sums, EMPTY + LANES);
    double total =
        fromEven + fifth * LaneSearch.sum(sums, FILLED + LANES) * LaneSearch.sum(sums, EMPTY);
    double wait = 0;
    while (true) {
      double target = random.uniform() * total;
      wait += random.exponential();
      if (target < near
          ? tryNear(target, next)
          : tryFar(1 + below(target, fromEven), random, next)) {
        return wait / (total * nearHop);
      }
    }
  }

  private boolean tryNear(double target, Flips next) {
    int lane = lanes.find(target);
    double left = target - lanes.before(lane);
    int row =
        -(below(left, sums[lane + 7 * LANES]) + below(left, sums[lane + LANES]))
            - (below(left, sums[lane + 2 * LANES]) + below(left, sums[lane + 3 * LANES]))
            - (below(left, sums[lane + 4 * LANES]) + below(left, sums[lane + 5 * LANES]))
            - below(left, sums[lane + 6 * LANES]);
    int slot = row * LANES + lane;
    int site = lane * ROWS + row;
    return left - sums[slot + LANES] < -weights[slot] * weights[slot + LANES]
        ? walker.propose(site, 1, next)
        : 2 * 3 <= ring.sites && walker.propose(site, 3, next);
  }

  private boolean tryFar(int parity, Generator random, Flips next) {
    int i = findSite(FILLED, parity, random.uniform());
    int j = findSite(EMPTY, 1 - parity, random.uniform());
    int distance = Math.abs(i - j);
    next.setPair(i, j);
    return distance < ring.sites
        && random.uniform() * fifth * nearHop < ring.hop[distance]
        && Math.min(distance, ring.sites - distance) >= 5
        && Math.max(i, j) < ring.sites
        && walker.bits()[i] > walker.bits()[j];
  }

  private int findSite(int kind, int parity, double uniform) {
    double target = uniform * farLanes.accumulate(sums, kind + parity * LANES);
    int lane = farLanes.find(target);
    double left = 2 * (target - farLanes.before(lane));
    double passed = 0;
    int site = lane * ROWS + parity + ROWS - 2;
    for (int pair = 0; pair < ROWS / 2 - 1; pair++) {
      double weight = weights[(2 * pair + parity) * LANES + lane];
      passed += Math.abs(weight) + (kind == FILLED ? -weight : weight);
      site += 2 * below(left, passed);
    }
    return site;
  }
}
