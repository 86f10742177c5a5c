package groundwalk.job;

import java.io.Serializable;
import java.util.List;

/**
 * What a projected energy owes to near-zeros of the guide, which walkers seldom enter and soon
 * leave.
 *
 * <p>A stay there multiplies a weight by some gain g. A run misses those that it seldom visits, and
 * a population of n walkers cuts off about the share g / n of the rest. Class k holds the gains
 * near 2^k, and class 0 those that are small, or slow enough for resampling to follow.
 *
 * @param shifts for each class, the energy that it holds
 * @param squares for each class, the square of that energy over the rate of visits
 */
public record NearZeros(List<Double> shifts, List<Double> squares) implements Serializable {
  public static final NearZeros NONE = new NearZeros(List.of(), List.of());

  /**
   * The energy that populations of this size are likely to miss in so much time, summed over them.
   */
  public double missed(double time, int walkers) {
    double missed = 0;
    for (int k = 0; k < shifts.size(); k++) {
      double shift = shifts.get(k);
      if (shift > 0) {
        double visits = Math.max(1, shift * shift / squares.get(k) * time * walkers);
        double unseen = visits < RareStates.FEW_VISITS ? 1 / Math.sqrt(visits) : 0;
        missed += shift * Math.min(1, unseen + (k > 0 ? (double) (1 << k) / walkers : 0));
      }
    }
    return missed;
  }
}
