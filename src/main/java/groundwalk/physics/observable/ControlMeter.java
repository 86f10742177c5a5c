package groundwalk.physics.observable;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Bins;
import groundwalk.statistics.ControlTrace;
import groundwalk.statistics.Series;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Sums control variates into bins of their own. They are evaluated in the middle of equal intervals
 * of chain time, where the state follows |psi|^2, so their mean stays zero.
 */
final class ControlMeter {
  private final Consumer<double[]> evaluator;
  private final double[] values;
  private final double[] sums;
  private final Bins bins;
  private double interval;
  private long ticks;

  ControlMeter(Controls controls, Walker walker, Measurement measurement) {
    evaluator = controls.at(walker);
    interval = controls.interval();
    values = new double[controls.count()];
    sums = new double[values.length];
    bins =
        new Bins(
            values.length,
            Math.max(32, measurement.bins() / 8),
            Math.max(interval, measurement.timeUnit()),
            false);
  }

  double nextTick() {
    return (ticks + 0.5) * interval;
  }

  void tick() {
    evaluator.accept(values);
    for (int k = 0; k < sums.length; k++) {
      sums[k] += interval * values[k];
    }
    if (++ticks * interval == bins.openUntil()) {
      bins.fill(0, sums, values);
      Arrays.fill(sums, 0);
      bins.close();
    }
  }

  ControlTrace trace(List<Integer> chosen, double grain, double time) {
    double[][] means = chosen.stream().map(bins::means).toArray(double[][]::new);
    // A sampled observable is a mean over the ticks, which need not fill the time.
    double span = grain > 0 ? Math.max(1, ticks) * interval : time;
    double[] overall = new double[means.length];
    Arrays.setAll(overall, k -> (Series.sum(means[k]) * bins.width() + sums[chosen.get(k)]) / span);
    return new ControlTrace(bins.width(), overall, Series.pool(means), grain);
  }

  void save(Packer out) {
    bins.save(out.putDouble(interval).putLong(ticks).putDoubles(sums));
  }

  void restore(Unpacker in) {
    interval = in.getDouble();
    ticks = in.getLong();
    in.getDoubles(sums);
    bins.restore(in);
  }
}
