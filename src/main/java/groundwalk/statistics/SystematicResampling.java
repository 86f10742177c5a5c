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
    int[] copies = copies(weights, weights.length, uniform);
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

  /** How many of so many draws fall on each weight. */
  public static int[] copies(double[] weights, int draws, double uniform) {
    double sum = Series.sum(weights);
    int[] copies = new int[weights.length];
    double reach = uniform;
    for (int slot = 0, taken = 0; slot < copies.length; slot++) {
      reach += weights[slot] * draws / sum;
      copies[slot] = (slot == copies.length - 1 ? draws : Math.min(draws, (int) reach)) - taken;
      taken += copies[slot];
    }
    return copies;
  }
}
