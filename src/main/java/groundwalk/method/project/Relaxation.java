package groundwalk.method.project;

/**
 * How fast a population forgets, taken as one exponential. Its autocorrelation is then exp(-2 t /
 * tau), since tau is twice the integral.
 *
 * @param tau zero for a quantity that is constant
 * @param spacing the time between snapshots
 */
record Relaxation(double tau, double spacing) {
  double afterLag(int lag) {
    return after(Lags.time(lag, spacing));
  }

  double afterWindow(int lag) {
    return after(2 * Lags.time(lag, spacing));
  }

  private double after(double time) {
    return tau == 0 ? 0 : Math.exp(-2 * time / tau);
  }
}
