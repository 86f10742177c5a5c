package groundwalk.model.haldaneshastry;

import static groundwalk.model.haldaneshastry.Layout.HALO_ROWS;
import static groundwalk.model.haldaneshastry.Layout.LANES;

/** The sweep in plain Java. */
final class ScalarSweep extends Sweep {
  ScalarSweep(Ring ring) {
    super(ring);
  }

  @Override
  void scale(int table, int centre) {
    for (int row = 0; row < layout.rows + HALO_ROWS; row++) {
      int entry = layout.tableEntry(row, centre);
      int gain = table * layout.tableSize + entry;
      int loss = (table ^ 1) * layout.tableSize + entry;
      for (int lane = 0; lane < LANES; lane++) {
        double q = weights[row * LANES + lane];
        weights[row * LANES + lane] =
            (Math.abs(q) + q) * factors[gain + lane] - (Math.abs(q) - q) * factors[loss + lane];
      }
    }
  }

  @Override
  void scaleAndSum(int table, int centre) {
    scale(table, centre);
    for (int block = 0; block < layout.blocks; block++) {
      for (int lane = 0; lane < LANES; lane++) {
        sumBlock(block, lane);
      }
    }
    for (int lane = 0; lane < LANES; lane++) {
      boundBlocks(lane);
    }
  }

  /** Sums twice each term, which is exact and needs no branch on the sign. */
  private void sumBlock(int block, int lane) {
    double sumA = 0;
    double sumB = 0;
    double sum1 = 0;
    double sum3 = 0;
    for (int row = (block + 1) * layout.blockRows - 1; row >= block * layout.blockRows; row--) {
      int slot = row * LANES + lane;
      double q = weights[slot];
      double pair1 = q * weights[slot + LANES];
      double pair3 = q * weights[slot + 3 * LANES];
      sumA += Math.abs(q) - q;
      sumB += Math.abs(q) + q;
      sum1 += Math.abs(pair1) - pair1;
      sum3 += Math.abs(pair3) - pair3;
    }
    int at = block * STRIDE + lane;
    filled[at] = sumA / 2;
    empty[at] = sumB / 2;
    nearest[at] = sum1 / 2 * first;
    thirds[at] = sum3 / 2 * third;
  }

  private void boundBlocks(int lane) {
    int totals = layout.blocks * STRIDE + lane;
    filled[totals] = empty[totals] = nearest[totals] = local[totals] = 0;
    int next = lane + 1;
    for (int at = totals - STRIDE; at >= 0; next = at, at -= STRIDE) {
      local[at] =
          (filled[at] * (empty[at] + empty[next]) + empty[at] * filled[next]) * fifth + thirds[at];
      filled[totals] += filled[at];
      empty[totals] += empty[at];
      nearest[totals] += nearest[at];
      local[totals] += local[at];
    }
  }
}
