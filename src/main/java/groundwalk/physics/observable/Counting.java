package groundwalk.physics.observable;

import groundwalk.core.Bits;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The probability of this many ones among the first sites. */
record Counting(int sites, int ones) implements Estimator {
  static final Family FAMILY =
      new Family(
          "counting:(\\d{1,9})(?::(\\d{1,9}))?",
          List.of("counting:1"),
          (name, model) -> {
            int sites = Integer.parseInt(name.group(1));
            return IntStream.rangeClosed(0, sites < 1 || sites > model.sites() ? -1 : sites)
                .filter(ones -> name.group(2) == null || ones == Integer.parseInt(name.group(2)))
                .<Observable>mapToObj(ones -> new Counting(sites, ones))
                .toList();
          });

  @Override
  public double lowest() {
    return 0;
  }

  @Override
  public double highest() {
    return 1;
  }

  @Override
  public String name() {
    return "counting:" + sites + ":" + ones;
  }

  private int count(byte[] bits) {
    return Bits.weight(Arrays.copyOf(bits, sites));
  }

  @Override
  public double value(List<Walker> replicas) {
    return count(replicas.get(0).bits()) == ones ? 1 : 0;
  }

  @Override
  public double change(byte[] bits, Flips flips) {
    return Estimator.difference(each -> count(each) == ones ? 1 : 0, bits, flips);
  }

  /** The other sites make up for the change as far as they can, to stay in the same sector. */
  @Override
  public byte[] witness(byte[] bits) {
    byte[] witness = bits.clone();
    int excess = count(bits) - ones;
    int left = Math.abs(excess);
    for (int site = 0; site < bits.length; site++) {
      left = site == sites ? Math.abs(excess) : left;
      if (left > 0 && (bits[site] == 1) == (excess > 0 == site < sites)) {
        witness[site] ^= 1;
        left--;
      }
    }
    return witness;
  }

  @Override
  public Tracker tracker(List<Estimator> waiting, List<Walker> replicas, Measurement measurement) {
    List<Counting> alike =
        Estimator.only(Counting.class, waiting).stream()
            .filter(other -> other.sites == sites)
            .toList();
    byte[] bits = replicas.get(0).bits();
    return new Tracker(alike, 1) {
      private int count = count(bits);

      {
        Arrays.setAll(origin, channel -> alike.get(channel).ones == count ? 1 : 0);
      }

      @Override
      void advance(double held, Flips flips) {
        hold(held);
        int before = count;
        for (int k = 0; k < flips.count(); k++) {
          count += flips.site(k) < sites ? 2 * bits[flips.site(k)] - 1 : 0;
        }
        if (count != before) {
          Arrays.setAll(
              value, channel -> (alike.get(channel).ones == count ? 1 : 0) - origin[channel]);
        }
      }
    };
  }

  @Override
  public int rank() {
    return 4;
  }
}
