package groundwalk.physics.haldaneshastry;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.dynamics.DiscreteDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.Arrays;

/**
 * The paper's two Metropolis chains in O(1) a proposal, where H exchanges any 1 with any 0 at half
 * filling. From F, only pairs an odd distance apart are proposed. With e ones on even sites and o
 * on odd ones there are e^2 + o^2 such pairs, hence a Hastings factor.
 */
final class ExchangeMetropolis extends DiscreteDynamics implements Walker {
  private final boolean oddOnly;
  private final int half;

  /** The sites with a 1, then those with a 0; and each site's place in that list. */
  private final int[] sites;

  private final int[] places;
  private int onEven;

  ExchangeMetropolis(Walker walker, boolean oddOnly) {
    super(walker);
    this.oddOnly = oddOnly;
    byte[] bits = walker.bits();
    half = bits.length / 2;
    sites = new int[bits.length];
    places = new int[bits.length];
    int[] free = {half, 0};
    for (int site = 0; site < bits.length; site++) {
      put(site, free[bits[site]]++);
      onEven += bits[site] & ~site;
    }
  }

  @Override
  public Walker walker() {
    return this;
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    for (int steps = 1; steps <= MOST_STEPS; steps++) {
      int from;
      int to;
      do {
        long word = random.word();
        from = sites[(int) (((word >>> 32) * half) >>> 32)];
        to = sites[half + (int) (((word & 0xffffffffL) * half) >>> 32)];
      } while (oddOnly && ((from ^ to) & 1) == 0);
      double odds = odds(next.setPair(from, to));
      if (oddOnly) {
        odds *= pairs(onEven) / pairs(onEven + 2 * (from & 1) - 1);
      }
      if (random.uniform() < odds) {
        return steps;
      }
    }
    return stay(next);
  }

  private double pairs(double even) {
    return even * even + (half - even) * (half - even);
  }

  private void put(int site, int place) {
    sites[place] = site;
    places[site] = place;
  }

  @Override
  public byte[] bits() {
    return walker.bits();
  }

  @Override
  public void ratio(Flips flips, MutableComplex result) {
    walker.ratio(flips, result);
  }

  @Override
  public void move(Flips flips) {
    int from = flips.site(0);
    int to = flips.site(1);
    int vacated = places[from];
    put(from, places[to]);
    put(to, vacated);
    onEven += (from & 1) - (to & 1);
    walker.move(flips);
  }

  @Override
  public void save(Packer out) {
    Arrays.stream(sites).forEach(out::putInt);
    walker.save(out);
  }

  @Override
  public void restore(Unpacker in) {
    for (int place = 0; place < sites.length; place++) {
      put(in.getInt(), place);
    }
    walker.restore(in);
  }
}
