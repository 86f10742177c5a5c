package groundwalk.method.project;

/**
 * The extrapolated estimator, 2 mixed - guide (Ceperley and Kalos 1979), for observables that
 * forward walking cannot serve. The guide's own mean is off by twice as much as the mixed estimate,
 * to first order in the guide's error, so the second order is left.
 */
final class Extrapolation {
  private Extrapolation() {}

  static double mean(double mixed, double guide) {
    return 2 * mixed - guide;
  }

  /** The two come from independent walkers. */
  static double error(double ofMixed, double ofGuide) {
    return Math.hypot(2 * ofMixed, ofGuide);
  }

  /** What a bias of the mixed estimate becomes. */
  static double bias(double ofMixed) {
    return 2 * ofMixed;
  }
}
