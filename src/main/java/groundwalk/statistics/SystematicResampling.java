package groundwalk.statistics;

/**
 * Systematic resampling (Kitagawa 1996). With n walkers and one uniform number u, walker i gets
 * floor(u + C_i) - floor(u + C_(i-1)) copies, where C is the running sum of the weights, scaled to
 * end at n. So its mean number of copies is its scaled weight, and no draw differs from that by a
 * whole copy.
 */
public final class SystematicResampling {
  private SystematicResampling() {}

  /**
   * Gives each slot the one that it is to be filled from. A survivor keeps its slot, so few are
   * copied.
   */
  public static void choose(double[] weights, double uniform, int[] sources) {
    int[] copies = copies(weights, uniform);
    for (int slot = 0, source = 0; slot < copies.length; slot++) {
      sources[slot] = slot;
      if (copies[slot] == 0) {
        while (copies[source] < 2) {
          source++;
        }
        copies[source]--;
        sources[slot] = source;
      }
    }
  }

  private static int[] copies(double[] weights, double uniform) {
    int size = weights.length;
    double sum = Series.sum(weights);
    int[] copies = new int[size];
    double reach = uniform;
    for (int slot = 0, taken = 0; slot < size; slot++) {
      reach += weights[slot] * size / sum;
      copies[slot] = (slot == size - 1 ? size : Math.min(size, (int) reach)) - taken;
      taken += copies[slot];
    }
    return copies;
  }
}
