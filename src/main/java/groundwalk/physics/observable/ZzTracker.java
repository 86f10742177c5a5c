package groundwalk.physics.observable;

import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/** A few correlators, as exact integer sums: O(1) each for a flip. */
class ZzTracker extends Tracker {
  private final int[] distances;
  private final int sites;

  /** The ring twice over, so that no index wraps. */
  private final int[] spins;

  <S extends Estimator> ZzTracker(List<S> correlators, ToIntFunction<S> distance, byte[] bits) {
    super(correlators, 1.0 / bits.length);
    distances = correlators.stream().mapToInt(distance).toArray();
    sites = bits.length;
    spins = new int[2 * sites];
    Arrays.setAll(spins, site -> 1 - 2 * bits[site % sites]);
    Arrays.setAll(origin, channel -> count(bits, distances[channel]));
  }

  static int count(byte[] bits, int distance) {
    int unequal = 0;
    for (int site = 0; site < bits.length; site++) {
      unequal +=
          bits[site] ^ bits[site < distance ? site - distance + bits.length : site - distance];
    }
    return bits.length - 2 * unequal;
  }

  @Override
  void advance(double held, Flips flips) {
    if (flips.count() == 2) {
      advancePair(held, flips.site(0), flips.site(1));
      return;
    }
    hold(held);
    for (int k = 0; k < flips.count(); k++) {
      int site = flips.site(k);
      int spin = spins[site];
      for (int channel = 0; channel < distances.length; channel++) {
        value[channel] -= 2 * spin * partners(site, distances[channel]);
      }
      set(site, -spin);
    }
  }

  /** The usual move, in one loop. The pair's own product stays, so both count as zero meanwhile. */
  private void advancePair(double held, int i, int j) {
    int spinI = spins[i];
    int spinJ = spins[j];
    set(i, 0);
    set(j, 0);
    for (int channel = 0; channel < distances.length; channel++) {
      int distance = distances[channel];
      double before = value[channel];
      sum[channel] += held * before;
      square[channel] += held * before * before;
      value[channel] = before - 2 * (spinI * partners(i, distance) + spinJ * partners(j, distance));
    }
    set(i, -spinI);
    set(j, -spinJ);
  }

  private int partners(int site, int distance) {
    return spins[site + distance] + spins[site + sites - distance];
  }

  private void set(int site, int spin) {
    spins[site] = spin;
    spins[site + sites] = spin;
  }
}
