package groundwalk.physics.observable;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import java.util.List;

/**
 * Follows some quantities along a path and integrates them over time. Values are kept relative to
 * the start of measurement, so that a constant has a variance of exactly zero.
 */
public abstract class Tracker {
  /** One for each channel. Any further channels are their imaginary parts. */
  final List<? extends Estimator> observables;

  /** A quantity is {@code scale * (origin + value)}. */
  final double scale;

  final double[] origin;
  final double[] value;

  /** The integral of the value since the last bin closed. */
  final double[] sum;

  /** The integral of its square since the start. */
  final double[] square;

  Tracker(List<? extends Estimator> observables, double scale) {
    this(observables, observables.size(), scale);
  }

  Tracker(List<? extends Estimator> observables, int channels, double scale) {
    this.observables = observables;
    this.scale = scale;
    origin = new double[channels];
    value = new double[channels];
    sum = new double[channels];
    square = new double[channels];
  }

  /** Integrates over the time that the last state was held, then follows the move just made. */
  abstract void advance(double held, Flips flips);

  /** The chain time between calls of {@link #tick}, a power of two; infinite if it needs none. */
  double tickInterval() {
    return Double.POSITIVE_INFINITY;
  }

  void tick() {}

  final void hold(double held) {
    for (int channel = 0; channel < value.length; channel++) {
      double weighted = held * value[channel];
      sum[channel] += weighted;
      square[channel] += weighted * value[channel];
    }
  }

  void save(Packer out) {
    out.putDoubles(origin).putDoubles(value).putDoubles(sum).putDoubles(square);
  }

  void restore(Unpacker in) {
    for (double[] array : List.of(origin, value, sum, square)) {
      in.getDoubles(array);
    }
  }
}
