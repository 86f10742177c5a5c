package groundwalk.physics.observable;

import groundwalk.core.Numbers;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;

/**
 * An estimator that costs too much to follow through every move, and is evaluated at fixed times.
 */
interface Sampled extends Estimator {
  /** A whole map or all cuts cost the square of the size, and a unit of time far less. */
  @Override
  default double spacing(Measurement measurement, Walker walker) {
    return Math.max(
        measurement.finestBin(),
        measurement.timeUnit()
            * Numbers.powerOfTwoAtMost(Math.max(0.25, walker.bits().length / 128.0)));
  }

  @Override
  default Tracker tracker(List<Estimator> waiting, List<Walker> replicas, Measurement measurement) {
    List<Sampled> estimators = Estimator.only(Sampled.class, waiting);
    double interval = spacing(measurement, replicas.get(0));
    return new Tracker(estimators, 1) {

      {
        Arrays.setAll(origin, channel -> estimators.get(channel).value(replicas));
      }

      @Override
      void advance(double held, Flips flips) {
        hold(held);
      }

      @Override
      double tickInterval() {
        return interval;
      }

      @Override
      void tick() {
        Arrays.setAll(value, channel -> estimators.get(channel).value(replicas) - origin[channel]);
      }
    };
  }

  @Override
  default int rank() {
    return 5;
  }
}
