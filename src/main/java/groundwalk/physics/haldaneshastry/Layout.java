package groundwalk.physics.haldaneshastry;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Where a small ring's sites lie in memory. The ring is unrolled into a line and cut into eight
 * lanes, so that a vector holds one row: eight sites that are a lane apart. A site's neighbours are
 * then in the next rows of its own lane, and sums over blocks of sites need no shuffle.
 *
 * <p>The line runs past L and repeats the first sites there as ghosts, so that every short pair of
 * the ring is a pair of the line. Zeros fill the rest. Halo rows, as many as the reach, repeat the
 * top of the next lane. There are always eight lanes, so every processor adds in the same order.
 */
final class Layout {
  static final int LANES = 8;
  static final int COPIES = 3;

  /** The most that it holds. Beyond, a sweep takes longer than a jump of the {@link Window}. */
  static final int SITES = 576;

  /** Rows come in groups of so many. */
  static final int GROUP = 8;

  /** The longest hop that is a pair of the line. */
  final int reach;

  final int rows;
  final int size;
  final int tableSize;

  /** For each site, the slots that hold it; spare entries repeat one. */
  final int[] slots;

  private final int sites;

  Layout(int sites) {
    this.sites = sites;
    // These balance the halo against the rejections of longer hops, which grow as L^2 / reach^4.
    reach = sites <= 32 ? 3 : sites <= 64 ? 5 : sites <= 192 ? 7 : 11;
    rows = GROUP * ((sites - 1) / (GROUP * LANES) + 1);
    size = (rows + reach) * LANES;
    tableSize = size + sites * LANES;
    slots = new int[COPIES * sites];
    int end = sites + Math.min(sites, reach);
    int[] copies = new int[sites];
    for (int slot = 0; slot < size; slot++) {
      int laneStart = slot % LANES * rows;
      int site = (laneStart + slot / LANES) % sites;
      if (laneStart + slot / LANES < end && laneStart < sites) {
        Arrays.fill(slots, COPIES * site + copies[site]++, COPIES * (site + 1), slot);
      }
    }
  }

  /** Fills table number {@code table} with a function of the difference of two sites. */
  void tabulate(double[] tables, int table, IntToDoubleFunction function) {
    for (int entry = 0; entry < tableSize; entry++) {
      int difference = entry / LANES - sites + entry % LANES * rows;
      tables[table * tableSize + entry] = function.applyAsDouble(difference);
    }
  }

  /** From this index on, a table lines up with the slots, for differences from {@code centre}. */
  int tableStart(int table, int centre) {
    return table * tableSize + (sites - centre) * LANES;
  }
}
