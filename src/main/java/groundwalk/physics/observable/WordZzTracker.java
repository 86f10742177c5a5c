package groundwalk.physics.observable;

import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.List;

/** A few correlators of a ring that fits one word: a rotation and a count of bits each. */
final class WordZzTracker extends Tracker {
  private final int[] distances;
  private final int sites;
  private final long all;
  private long word;

  WordZzTracker(List<Zz> correlators, byte[] bits) {
    super(correlators, 1.0 / bits.length);
    distances = correlators.stream().mapToInt(Zz::distance).toArray();
    sites = bits.length;
    all = -1L >>> -sites;
    for (int site = 0; site < sites; site++) {
      word |= (long) bits[site] << site;
    }
    Arrays.setAll(origin, channel -> ZzTracker.count(bits, distances[channel]));
  }

  @Override
  void advance(double held, Flips flips) {
    long now = word;
    if (flips.count() == 2) {
      now ^= (1L << flips.site(0)) | (1L << flips.site(1));
    } else {
      for (int k = 0; k < flips.count(); k++) {
        now ^= 1L << flips.site(k);
      }
    }
    word = now;
    for (int channel = 0; channel < distances.length; channel++) {
      double weighted = held * value[channel];
      sum[channel] += weighted;
      square[channel] += weighted * value[channel];
      long turned = (now >>> distances[channel]) | (now << (sites - distances[channel]));
      value[channel] = sites - 2 * Long.bitCount((now ^ turned) & all) - origin[channel];
    }
  }
}
