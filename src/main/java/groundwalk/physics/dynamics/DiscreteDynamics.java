package groundwalk.physics.dynamics;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;

/** A chain in steps, told to the Gillespie loop as the steps until it next moves. */
public abstract class DiscreteDynamics implements Dynamics {
  /** A run of rejections ends here with an empty move, so that a stuck chain can still pause. */
  protected static final int MOST_STEPS = 256;

  protected final Walker walker;
  private final MutableComplex ratio = new MutableComplex();

  protected DiscreteDynamics(Walker walker) {
    this.walker = walker;
  }

  @Override
  public Walker walker() {
    return walker;
  }

  @Override
  public String kernel() {
    return "discrete";
  }

  /** pi(y) / pi(x). */
  protected final double odds(Flips flips) {
    walker.ratio(flips, ratio);
    return ratio.norm();
  }

  protected static double stay(Flips next) {
    next.clear();
    return MOST_STEPS;
  }
}
