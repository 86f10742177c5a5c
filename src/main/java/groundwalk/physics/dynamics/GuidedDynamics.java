package groundwalk.physics.dynamics;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Prefetch;

/** A chain in continuous time that sums all its rates, and so knows the local energy as well. */
public interface GuidedDynamics extends Dynamics {
  /** Its real part, at the position of the last plan. */
  double localEnergy();

  /** At the same position. */
  double totalRate();

  /** Announces the plan that will follow this move, if the walker evaluates in batches. */
  default void announce(Flips move, Prefetch prefetch) {}

  /** The refusal of a position whose rates are no numbers. */
  static BadInputException overflow(byte[] bits) {
    return new BadInputException(
        "an amplitude ratio is NaN or overflows at the state "
            + BadInputException.quote(Bits.format(bits))
            + "; check the state, or choose a likelier --start");
  }
}
