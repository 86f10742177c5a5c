package groundwalk.method.optimise;

import groundwalk.core.Simd;
import groundwalk.statistics.Series;
import java.util.Arrays;

/**
 * Adds the weighted products of each two entries of many rows to a lower triangle. Rows come in
 * batches. Each batch is centred before it is multiplied in single precision, and its mean's own
 * products are added in double.
 */
final class Triangle {
  /**
   * Enough rows to repay a pass over the triangle, and few enough for two panels to stay in the
   * cache.
   */
  static final int BATCH = 512;

  private static final int PANEL = MetricLoops.PANEL;

  private final int size;
  private final double[] sums;
  private final int offset;
  private final float[][] panels;
  private final double[] weights;
  private final double[] means;
  private int rows;

  /**
   * The triangle lies row by row in the sums, from the offset on. Takes the rows to come, roughly.
   */
  Triangle(int size, double[] sums, int offset, int expected) {
    this.size = size;
    this.sums = sums;
    this.offset = offset;
    weights = new double[Math.min(BATCH, expected)];
    panels = new float[(size + PANEL - 1) / PANEL][weights.length * PANEL];
    means = new double[panels.length * PANEL];
  }

  void add(double weight, double[] row) {
    for (int k = 0; k < size; k++) {
      panels[k / PANEL][rows * PANEL + k % PANEL] = (float) row[k];
    }
    weights[rows] = weight;
    if (++rows == weights.length) {
      flush();
    }
  }

  void flush() {
    if (rows == 0) {
      return;
    }
    double weight = Series.sum(Arrays.copyOf(weights, rows));
    for (int panel = 0; panel < panels.length; panel++) {
      centre(panels[panel], panel * PANEL, weight);
    }
    float[] tile = new float[PANEL * PANEL];
    for (int left = 0; left < panels.length; left++) {
      for (int right = 0; right <= left; right++) {
        MetricLoops.products(panels[left], panels[right], rows, tile, Simd.AVAILABLE);
        addTile(tile, left * PANEL, right * PANEL, weight);
      }
    }
    rows = 0;
  }

  /** Also multiplies each row by the root of its weight. */
  private void centre(float[] panel, int first, double weight) {
    Arrays.fill(means, first, first + PANEL, 0);
    for (int row = 0; row < rows; row++) {
      double share = weights[row] / weight;
      for (int k = 0; k < PANEL; k++) {
        means[first + k] += share * panel[row * PANEL + k];
      }
    }
    for (int row = 0; row < rows; row++) {
      double root = Math.sqrt(weights[row]);
      for (int k = 0; k < PANEL; k++) {
        panel[row * PANEL + k] = (float) (root * (panel[row * PANEL + k] - means[first + k]));
      }
    }
  }

  private void addTile(float[] tile, int top, int left, double weight) {
    for (int i = top; i < Math.min(size, top + PANEL); i++) {
      int at = offset + (int) (i * (i + 1L) / 2);
      int inTile = (i - top) * PANEL - left;
      double factor = weight * means[i];
      for (int j = left, end = Math.min(i + 1, left + PANEL); j < end; j++) {
        sums[at + j] += tile[inTile + j] + factor * means[j];
      }
    }
  }
}
