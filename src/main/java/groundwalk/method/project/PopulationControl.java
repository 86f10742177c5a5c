package groundwalk.method.project;

import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Corrects the bias of a population of fixed size (Calandra Buonaura and Sorella 1998). Resampling
 * drops the mean weight w of each step, which is correlated with the energy, and that biases every
 * mean in proportion to 1 / walkers. The corrected mixed estimate is {@code <G O> / <G>}, where G
 * is the product of w over a window before the measurement. A longer window leaves less bias and
 * more noise.
 */
final class PopulationControl {
  /** A G of a larger relative variance rests on too few walkers. */
  private static final double LARGEST_VARIANCE = 0.5;

  /**
   * A window is long enough once so little of the past is left, which takes about six
   * autocorrelation times.
   */
  private static final double FORGOTTEN = 1e-5;

  /** The lag whose window is used, and the bias that it may leave. */
  record Window(int lag, double bias) {}

  private PopulationControl() {}

  /**
   * How many lags, from zero on, have a G that is even enough. Takes the traces of G at each lag.
   */
  static int usableLags(IntFunction<List<Trace>> weights) {
    return 1
        + (int)
            IntStream.range(1, Lags.COUNT)
                .takeWhile(lag -> Traces.relativeVariance(weights.apply(lag)) <= LARGEST_VARIANCE)
                .count();
  }

  /**
   * Without a window the bias is the integral of the covariance with the energy, which for the
   * energy itself is variance * tau / 2.
   */
  static double energyBias(Estimate uncorrected) {
    return uncorrected.variance() * uncorrected.tau() / 2;
  }

  /**
   * The shortest window that is long enough, or else the longest usable one. The bias that is left
   * is the larger of what the relaxation predicts and what the window's second half changed.
   *
   * @param mixed the mixed estimate at each usable lag
   * @param wholeBias that without a window, if it is known; else the correction stands for it
   */
  static Window window(List<List<Trace>> mixed, Relaxation relaxation, OptionalDouble wholeBias) {
    int lag = 0;
    while (lag + 1 < mixed.size() && !(relaxation.afterWindow(lag) < FORGOTTEN)) {
      lag++;
    }
    double left = relaxation.afterWindow(lag);
    double correction = Math.abs(Traces.mean(mixed.get(lag)) - Traces.mean(mixed.get(0)));
    double rest =
        Math.max(
            wholeBias.orElse(correction) * left,
            Traces.differenceBeyondChance(mixed.get(lag), mixed.get(Lags.half(lag))));
    // Weights that cut the window short have a heavy tail, which no autocorrelation time shows.
    boolean cutShort = mixed.size() < Lags.COUNT && left >= FORGOTTEN;
    return new Window(lag, cutShort ? Math.max(rest, correction) : rest);
  }
}
