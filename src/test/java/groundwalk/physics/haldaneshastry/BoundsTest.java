package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Lanes.SITES;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.operator.Flips;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Thinning is exact only while every bound holds, and a rare breach would hide in statistics. */
class BoundsTest {
  private final RandomStream random = RandomStream.stream(1, "bounds test");

  /** Forced hops of any length wear lanes out, and take the weights out of range and back. */
  @ParameterizedTest
  @CsvSource({
    "194, 1500, 0",
    "224, 1500, 20",
    "318, 1000, 0",
    "320, 1000, 50",
    "322, 1000, 0",
    "354, 1000, 3",
    "1000, 300, 0",
    "1026, 300, 2",
    "5002, 30, 0",
    "5002, 30, 100",
    "33000, 2, 0"
  })
  void everyBoundHoldsAlongAPath(int sites, int looks, int forcedEvery) {
    HaldaneShastry model = new HaldaneShastry(sites, true);
    Dynamics dynamics = model.fixedNode(Bits.neel(sites), KernelChoice.AUTO);
    Window window = (Window) dynamics.walker();
    Flips next = new Flips(2);
    int seen = 0;
    for (int look = 0; look < looks; look++) {
      for (int jump = 1; jump <= 30_000 / looks; jump++) {
        dynamics.plan(random, next);
        int i = random.below(sites);
        int j = (i + 1 + random.below(1 + random.below(sites - 1))) % sites;
        boolean forced = forcedEvery > 0 && random.below(10 * forcedEvery) == 0;
        window.move(forced && window.bits()[i] != window.bits()[j] ? next.setPair(i, j) : next);
      }
      if (window.inRange()) {
        check(model.ring(), window);
        seen++;
      }
    }
    assertTrue(2 * seen > looks);
    Field fresh = new Field(model.ring().taper(), false);
    fresh.reset(window.bits());
    assertArrayEquals(fresh.grid.far, window.field.grid.far);
    IntStream.range(0, sites).forEach(k -> assertEquals(fresh.near[k], window.field.near[k]));
  }

  private static void check(Ring ring, Window window) {
    int sites = ring.sites;
    Taper taper = ring.taper();
    Snapshots snapshots = window.snapshots;
    Lanes lanes = window.lanes;
    byte[] bits = window.bits();
    double[] logs = window.potential.all();
    for (int i = 0; i < sites; i++) {
      int lane = Lanes.of(i);
      for (int d = 1; 2 * d <= sites; d += d < SITES * taper.ahead + 9 ? 2 : 2 + sites / 200 * 2) {
        int j = (i + d) % sites;
        int sign = 1 - 2 * bits[i];
        double rate = bits[i] == bits[j] ? 0 : ring.hop[d] * Math.exp(sign * (logs[i] - logs[j]));
        assertEquals(logs[j] - logs[i], window.field.rise(i, d), taper.error(d) - 2e-4);
        if (d <= Lanes.SHORT) {
          double bound = snapshots.shortRate(lane, i % SITES, d);
          assertTrue(rate <= bound && rate >= bound * snapshots.surely[d / 2]);
        } else {
          boolean far = d > SITES * taper.ahead;
          int end = far ? j : i + d;
          assertTrue(
              rate
                  <= (double) lanes.ceilings[far ? taper.ahead + 1 : Lanes.of(end) - lane]
                      * snapshots.weight(sign, lane, i % SITES)
                      * snapshots.weight(-sign, Lanes.of(end), end % SITES));
        }
      }
      assertTrue(lanes.rates[lane] <= window.tickets.covered[lane]);
    }
    assertTrue(window.farRate() <= window.tickets.covered[window.tickets.far]);
    assertTrue(
        window.allFilled
            >= IntStream.range(0, taper.lanes).mapToDouble(k -> lanes.filled[k]).sum());
    assertTrue(
        window.allEmpty >= IntStream.range(0, taper.lanes).mapToDouble(k -> lanes.empty[k]).sum());
  }
}
