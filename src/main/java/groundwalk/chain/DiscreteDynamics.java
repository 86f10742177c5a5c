package groundwalk.chain;

import groundwalk.model.Dynamics;
import groundwalk.model.Flips;
import groundwalk.model.Ratio;
import groundwalk.model.Walker;

/** A chain in steps, told to the Gillespie loop as the steps until it next moves. */
abstract class DiscreteDynamics implements Dynamics {
  /** A run of rejections ends here with an empty move, so that a stuck chain can still pause. */
  static final int MOST_STEPS = 256;

  final Walker walker;
  private final Ratio ratio = new Ratio();

  DiscreteDynamics(Walker walker) {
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
  final double odds(Flips flips) {
    walker.ratio(flips, ratio);
    return ratio.norm();
  }

  static double stay(Flips next) {
    next.clear();
    return MOST_STEPS;
  }
}
