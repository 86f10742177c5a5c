package groundwalk.physics.observable;

import groundwalk.core.MutableComplex;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.Walker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An operator's local estimator: its real part, and its imaginary part, which adds to the variance.
 *
 * <p>A diagonal operator, a single Pauli string, and the energy under the lattice kernel are
 * evaluated after every move. A larger one costs too much for that, and is evaluated at fixed chain
 * times, where the state follows |psi|^2.
 */
final class LocalTracker extends Tracker {
  private final LocalValue estimator;
  private final double interval;

  /** A walker that has the energy anyway. */
  private final @Nullable GuidedDynamics kernel;

  LocalTracker(LocalOperator local, Walker walker, Measurement measurement) {
    super(List.of(local), 2, 1);
    estimator = new LocalValue(local.terms(), walker, local.isBalanced());
    kernel = local.isEnergy() && walker instanceof GuidedDynamics own ? own : null;
    double spacing = local.spacing(measurement, walker);
    interval = spacing == 0 ? Double.POSITIVE_INFINITY : spacing;
    origin[0] = estimator.evaluate().re;
    tick();
  }

  @Override
  void advance(double held, Flips flips) {
    hold(held);
    if (Double.isInfinite(interval)) {
      tick();
    }
  }

  @Override
  double tickInterval() {
    return interval;
  }

  @Override
  void tick() {
    if (kernel != null) {
      value[0] = kernel.localEnergy() - origin[0];
      return;
    }
    MutableComplex local = estimator.evaluate();
    value[0] = local.re - origin[0];
    value[1] = local.im;
  }
}
