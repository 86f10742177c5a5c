package groundwalk.physics.haldaneshastry;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;

/**
 * The same chain far from equilibrium, in O(L log L) a jump and on logarithms.
 *
 * <p>Each filled site's rates are bounded in bands of distance that double in width. K falls by at
 * most 16 across a band, so proposals are accepted often, whatever the weights.
 */
final class BandDynamics {
  private final Ring ring;
  private final byte[] bits;
  private final int sites;
  private final double[] filled;
  private final double[] empty;
  private final double[] bound;
  private double[] window;
  private double[] widerWindow;

  BandDynamics(Ring ring, byte[] bits) {
    this.ring = ring;
    this.bits = bits;
    sites = ring.sites;
    filled = new double[sites];
    empty = new double[sites];
    bound = new double[sites];
    window = new double[sites];
    widerWindow = new double[sites];
  }

  double plan(double[] logProducts, RandomStream random, Flips next) {
    double timeScale = StrictMath.exp(-loadWeights(logProducts));
    double total = boundRates();
    double wait = 0;
    while (true) {
      wait += random.exponential();
      double target = random.uniform() * total;
      int from = 0;
      while (from < sites - 1 && target >= bound[from]) {
        target -= bound[from++];
      }
      for (int to = ~from & 1; to < sites; to += 2) {
        target -= filled[from] * empty[to] * ring.hop[Math.abs(from - to)];
        if (target < 0) {
          next.setPair(Math.min(from, to), Math.max(from, to));
          return wait / total * timeScale;
        }
      }
    }
  }

  /** Scales the largest A and the largest B to one, and returns the log of what that took out. */
  private double loadWeights(double[] logProducts) {
    double[] largest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int site = 0; site < sites; site++) {
      window[site] = (1 - 2 * bits[site]) * logProducts[site];
      largest[bits[site]] = Math.max(largest[bits[site]], window[site]);
    }
    for (int site = 0; site < sites; site++) {
      double log = window[site] - largest[bits[site]];
      // Such a site adds less than rounding does, and its products would be slow subnormals.
      double weight = log < -200 ? 0 : StrictMath.exp(log);
      filled[site] = bits[site] * weight;
      empty[site] = (1 - bits[site]) * weight;
    }
    return largest[0] + largest[1];
  }

  /** The window holds sums of B over every second site, built by doubling so nothing cancels. */
  private double boundRates() {
    System.arraycopy(empty, 0, window, 0, sites);
    Arrays.fill(bound, 0);
    for (int count = 1; 2 * (2 * count - 1) <= sites; count *= 2) {
      int nearest = 2 * count - 1;
      int farthest = nearest + 2 * (count - 1);
      for (int site = 0; site < sites; site++) {
        double reachable = window[wrap(site + nearest)] + window[wrap(site - farthest + sites)];
        bound[site] += filled[site] * ring.hop[nearest] * reachable;
        widerWindow[site] = window[site] + window[wrap(site + 2 * count)];
      }
      double[] spare = window;
      window = widerWindow;
      widerWindow = spare;
    }
    double total = 0;
    for (double share : bound) {
      total += share;
    }
    if (!(total > 0)) {
      throw new IllegalStateException("no rate is left at " + Bits.format(bits));
    }
    return total;
  }

  private int wrap(int site) {
    return site < sites ? site : site - sites;
  }
}
