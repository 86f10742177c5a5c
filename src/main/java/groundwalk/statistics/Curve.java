package groundwalk.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** An autocorrelation function, from lag zero on. */
public record Curve(List<Double> lags, List<Double> rho) implements Serializable {
  /** Beyond this many autocorrelation times there is only noise. */
  private static final int REACH = 8;

  /** So that even a series without memory has a curve to plot. */
  private static final int FEWEST_LAGS = 8;

  /** Averages the chains' functions, about the mean of all chains. A constant has no curve. */
  public static Curve of(List<Trace> all, Estimate estimate) {
    if (estimate.isConstant()) {
      return new Curve(List.of(), List.of());
    }
    List<Trace> traces = Estimate.diagnosed(all);
    List<Double> lags = new ArrayList<>(List.of(0.0));
    List<Double> rho = new ArrayList<>(List.of(1.0));
    double between =
        Estimate.weightedMean(traces, trace -> Estimate.square(trace.mean() - estimate.mean()));
    double variance = Estimate.weightedMean(traces, Trace::variance) + between;
    int known = traces.stream().mapToInt(trace -> trace.rho().length).min().orElse(0);
    for (int index = 0; index < known; index++) {
      double lag = Bins.lag(index) * traces.get(0).firstLag();
      if (index >= FEWEST_LAGS && lag > REACH * estimate.tau()) {
        break;
      }
      int at = index;
      double within = Estimate.weightedMean(traces, trace -> trace.rho()[at] * trace.variance());
      lags.add(lag);
      rho.add((within + between) / variance);
    }
    return new Curve(lags, rho);
  }
}
