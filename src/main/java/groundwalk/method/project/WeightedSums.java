package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.observable.Estimator;
import groundwalk.statistics.Bins;
import groundwalk.statistics.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A population's measurements, in bins. Each estimator has a channel for each of the {@link Lags}:
 * its value times the product of the mean weights over that lag's window.
 */
final class WeightedSums {
  /**
   * The weights at each snapshot, the same averaged over its steps, the energy, and the unevenness.
   */
  private static final int SHARED = 2 * Lags.COUNT + 2;

  private final List<Estimator> estimators;
  private final double spacing;
  private final Bins bins;

  /**
   * Values are kept relative to these, so that neither rounding nor the weights' own swings add to
   * a variance.
   */
  private final double[] origins;

  private final double[] values;
  private final double[] sums;
  private final double[] squares;

  WeightedSums(List<Estimator> estimators, int capacity, double spacing) {
    this.estimators = estimators;
    this.spacing = spacing;
    values = new double[SHARED + 2 * Lags.COUNT * estimators.size()];
    origins = new double[values.length];
    Arrays.fill(origins, Double.NaN);
    sums = new double[values.length];
    squares = new double[values.length];
    bins = new Bins(values.length, capacity, spacing, true);
  }

  private static int channel(int estimator, boolean forward) {
    return SHARED + (2 * estimator + (forward ? 1 : 0)) * Lags.COUNT;
  }

  /** Adds a share of this snapshot's value at one lag. */
  void add(int estimator, boolean forward, int lag, double weight, double value) {
    add(channel(estimator, forward) + lag, weight, value);
  }

  private void add(int at, double weight, double value) {
    origins[at] = Double.isNaN(origins[at]) ? value : origins[at];
    values[at] += weight * (value - origins[at]);
  }

  void addWeight(boolean ofSteps, int lag, double weight) {
    values[(ofSteps ? Lags.COUNT : 0) + lag] += weight;
  }

  void addStep(double share, double energy, double unevenness) {
    add(SHARED - 2, share, energy);
    values[SHARED - 1] += share * unevenness;
  }

  /** Ends the snapshot that reaches up to this time. */
  void close(double time) {
    for (int channel = 0; channel < values.length; channel++) {
      sums[channel] += spacing * values[channel];
      squares[channel] += spacing * values[channel] * values[channel];
    }
    Arrays.fill(values, 0);
    if (time == bins.openUntil()) {
      bins.fill(0, sums, squares);
      bins.close();
      Arrays.fill(sums, 0);
    }
  }

  private Trace trace(int channel, double time) {
    return bins.trace(channel, time, sums[channel], squares[channel]);
  }

  /** Without any window. */
  Trace energy(double time) {
    return trace(SHARED - 2, time).transformed(origins[SHARED - 2], 1);
  }

  Trace unevenness(double time) {
    return trace(SHARED - 1, time);
  }

  /** Adds one estimator's sums and their weights, at every lag. */
  void report(int estimator, double time, Map<String, Trace> traces) {
    for (int lag = 0; lag < Lags.COUNT; lag++) {
      Trace weight = trace((estimators.get(estimator).isEnergy() ? Lags.COUNT : 0) + lag, time);
      traces.put(PopulationSeries.Sum.WEIGHT.of(estimator, lag), weight);
      traces.put(
          PopulationSeries.Sum.MIXED.of(estimator, lag),
          absolute(channel(estimator, false) + lag, time, weight));
      traces.put(
          PopulationSeries.Sum.FORWARD.of(estimator, lag),
          absolute(channel(estimator, true) + lag, time, weight));
    }
  }

  private Trace absolute(int channel, double time, Trace weight) {
    return trace(channel, time).plus(Double.isNaN(origins[channel]) ? 0 : origins[channel], weight);
  }

  void save(Packer out) {
    bins.save(out.putDoubles(origins).putDoubles(sums).putDoubles(squares));
  }

  void restore(Unpacker in) {
    Stream.of(origins, sums, squares).forEach(in::getDoubles);
    bins.restore(in);
  }
}
