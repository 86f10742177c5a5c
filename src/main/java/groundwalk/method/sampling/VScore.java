package groundwalk.method.sampling;

/**
 * The V-score (Wu et al. 2024), which compares the accuracy of variational states across models and
 * sizes.
 */
public final class VScore {
  private VScore() {}

  /**
   * N Var(E) / (E - E_inf)^2, which is zero for an eigenstate.
   *
   * @param infiniteTemperature E_inf, the mean of all the levels of H
   */
  public static double of(int sites, double energy, double variance, double infiniteTemperature) {
    return sites * variance / Math.pow(energy - infiniteTemperature, 2);
  }
}
