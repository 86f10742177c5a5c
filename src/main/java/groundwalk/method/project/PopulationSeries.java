package groundwalk.method.project;

import groundwalk.core.Names;

/** The names under which a population reports what it has found. */
final class PopulationSeries {
  /**
   * Traces, without any reweighting: the mean local energy, and the walkers over their effective
   * number.
   */
  static final String ENERGY = "energy";

  static final String UNEVENNESS = "unevenness";

  /**
   * Arrays of one number: the energy from which the weights are measured, and the time between
   * snapshots.
   */
  static final String REFERENCE = "reference energy";

  static final String SPACING = "spacing";

  /** Arrays: the energy at each snapshot of the burn-in, and {@link FamilySizes#shares}. */
  static final String BURN_IN = "burn-in";

  static final String FAMILIES = "families";

  /** What each estimator has a trace of, at each lag. */
  enum Sum {
    /** The weight times the mean over the walkers. */
    MIXED,
    /** The weight times the mean over their ancestors. */
    FORWARD,
    WEIGHT;

    /** Takes the estimator's number among those of its parameter point. */
    String of(int estimator, int lag) {
      return Names.of(this) + " " + estimator + " lag " + Lags.snapshots(lag);
    }
  }

  private PopulationSeries() {}

  /** The trace of an estimator along the guide's own chain. */
  static String guide(int estimator) {
    return "guide " + estimator;
  }
}
