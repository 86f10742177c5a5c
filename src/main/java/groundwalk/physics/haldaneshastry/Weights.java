package groundwalk.physics.haldaneshastry;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A walker that keeps every site's weight: O(1) a ratio and O(L) a hop. Far from equilibrium the
 * weights would overflow, and it keeps log P instead.
 */
final class Weights implements Walker {
  /** Doubles reach e^709, and a chain does not climb that far back from here. */
  private static final double MAX_LOG_SPREAD = 180;

  private final Store store;
  private final Ring ring;
  private final byte[] bits;

  private double @Nullable [] logs;
  private int hopsUntilRefresh;

  /** One number for each site, from which P follows, in a form that suits one kind of chain. */
  interface Store {
    double get(int site);

    void set(int site, double value);

    double fromLog(double logProduct, int bit);

    double toLog(double value);

    /** Called once every site is set. */
    void renew();

    /** A B for one filled and one empty site. */
    double product(int first, int second, int firstBit);

    /** Fastest when {@code right} follows {@code left}; the bit is that before the hop. */
    void hop(int left, int right, int leftBit);
  }

  Weights(Ring ring, byte[] bits, Store store) {
    this.ring = ring;
    this.bits = bits.clone();
    this.store = store;
    refresh();
  }

  @Override
  public byte[] bits() {
    return bits;
  }

  /** Whether the store is current. */
  boolean inRange() {
    return logs == null;
  }

  double logProduct(int site) {
    return logs != null ? logs[site] : store.toLog(store.get(site));
  }

  /**
   * Makes a pair of the line the next move, if it counts. The line holds some pairs twice; the copy
   * that counts starts on the ring and goes the short way. Once in 10^16 draws, rounding ends a
   * search on a pair that cannot hop.
   */
  boolean propose(int left, int distance, Flips next) {
    int sites = bits.length;
    int right = left + distance;
    if (right >= sites) {
      if (left >= sites || 2 * distance >= sites) {
        return false;
      }
      right -= sites;
    }
    next.setPair(left, right);
    return bits[left] != bits[right];
  }

  @Override
  public void ratio(Flips flips, MutableComplex result) {
    if (flips.count() == 2 && logs == null) {
      int i = flips.site(0);
      int j = flips.site(1);
      int distance = Math.abs(i - j);
      double size = store.product(i, j, bits[i]) * ring.perChord[distance];
      result.set(bits[i] == bits[j] ? 0 : (1 - 2 * (distance & 1)) * size, 0);
      return;
    }
    ring.ratio(bits, flips, this::logProduct, result);
  }

  @Override
  public void move(Flips flips) {
    if (flips.count() != 2 || --hopsUntilRefresh == 0) {
      flips.applyTo(bits);
      refresh();
    } else if (logs == null) {
      store.hop(flips.site(0), flips.site(1), bits[flips.site(0)]);
      bits[flips.site(0)] ^= 1;
      bits[flips.site(1)] ^= 1;
    } else {
      for (int k = 0; k < 2; k++) {
        int site = flips.site(k);
        addCharge(logs, site, 1 - 2 * bits[site]);
        bits[site] ^= 1;
      }
      adopt(logs);
    }
  }

  /** Recomputes everything in O(L^2), which clears the drift of rounding. */
  private void refresh() {
    double[] exact = new double[bits.length];
    for (int site = 0; site < bits.length; site++) {
      if (bits[site] == 1) {
        addCharge(exact, site, 1);
      }
    }
    adopt(exact);
    hopsUntilRefresh = Math.max(1 << 16, 512 * bits.length);
  }

  private void addCharge(double[] target, int site, double charge) {
    for (int k = 0; k < site; k++) {
      target[k] += charge * ring.logChord[site - k];
    }
    for (int k = site; k < target.length; k++) {
      target[k] += charge * ring.logChord[k - site];
    }
  }

  private void adopt(double[] logProducts) {
    double low = 0;
    double high = 0;
    for (double log : logProducts) {
      low = log < low ? log : low;
      high = log > high ? log : high;
    }
    logs = high - low > MAX_LOG_SPREAD ? logProducts : null;
    if (logs == null) {
      for (int site = 0; site < bits.length; site++) {
        store.set(site, store.fromLog(logProducts[site], bits[site]));
      }
      store.renew();
    }
  }

  @Override
  public void save(Packer out) {
    out.putInt(hopsUntilRefresh).putInt(logs == null ? 0 : 1);
    out.putDoubles(
        logs == null ? IntStream.range(0, bits.length).mapToDouble(store::get).toArray() : logs);
  }

  @Override
  public void restore(Unpacker in) {
    hopsUntilRefresh = in.getInt();
    boolean logarithms = in.getInt() == 1;
    double[] saved = in.getDoubles();
    logs = logarithms ? saved : null;
    if (!logarithms) {
      for (int site = 0; site < bits.length; site++) {
        store.set(site, saved[site]);
      }
      store.renew();
    }
  }
}
