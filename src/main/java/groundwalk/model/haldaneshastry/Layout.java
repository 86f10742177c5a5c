package groundwalk.model.haldaneshastry;

import java.util.function.IntToDoubleFunction;
/**
 * Where sites lie in memory. The ring is unrolled into a line and cut into eight lanes, so that a
 * vector holds one row: eight sites that are {@code rows} apart. A site's neighbours are then in the
 * next rows of its own lane, and sums over blocks of sites need no shuffle.
 *
 * <p>The line runs one block past L and repeats the first sites there, so that every short pair of
 * the ring is a pair of the line. Zeros fill the rest. Three more rows repeat the top of the next
 * lane. There are always eight lanes, so every processor adds in the same order.
 */
final class Layout {
  static final int LANES = 8;
  static final int HALO_ROWS = 3;
  static final int COPIES = 4;

  /** A table row holds every difference of two lanes, from -8 to 7. */
  static final int TABLE_WIDTH = 2 * LANES;

  final int blocks;
  final int blockRows;
  final int rows;
  final int size;
  final int tableSize;

  /** For each site, the slots that hold it; unused entries repeat the first. */
  final int[] slots;

  Layout(int sites) {
    // Larger blocks waste proposals inside blocks, smaller ones between them: L^(1/3) balances.
    int wanted = (int) Math.max(1, Math.round(sites / (LANES * 1.9 * StrictMath.cbrt(sites))));
    blockRows = 3 * ((sites - 1) / (3 * (LANES * wanted - 1)) + 1);
    blocks = (sites + blockRows - 1) / (LANES * blockRows) + 1;
    rows = blocks * blockRows;
    size = (rows + HALO_ROWS) * LANES;
    tableSize = (rows + 2 * HALO_ROWS) * TABLE_WIDTH;
    slots = new int[COPIES * sites];
    for (int site = 0; site < sites; site++) {
      int ghost = site < blockRows && site + sites < LANES * rows ? site + sites : site;
      slots[COPIES * site] = slot(site);
      slots[COPIES * site + 1] = haloSlot(site);
      slots[COPIES * site + 2] = slot(ghost);
      slots[COPIES * site + 3] = haloSlot(ghost);
    }
  }

  /** Fills table number {@code table} with a function of the difference of two sites. */
  void tabulate(double[] tables, int table, IntToDoubleFunction function) {
    for (int entry = 0; entry < tableSize; entry++) {
      int difference = entry / TABLE_WIDTH + (entry % TABLE_WIDTH - LANES) * rows;
      tables[table * tableSize + entry] = function.applyAsDouble(difference);
    }
  }

  /** Where a table holds the differences from the site in slot {@code centre} to {@code row}. */
  int tableEntry(int row, int centre) {
    int below = row - (centre >> 3);
    int wraps = below >> 31;
    return (below + (rows & wraps)) * TABLE_WIDTH + LANES - (centre & (LANES - 1)) + wraps;
  }

  private int slot(int position) {
    return position % rows * LANES + position / rows;
  }

  private int haloSlot(int position) {
    boolean repeated = position >= rows && position % rows < HALO_ROWS;
    return slot(position) + (repeated ? rows * LANES - 1 : 0);
  }
}
