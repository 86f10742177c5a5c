package groundwalk.physics.dynamics;

import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;

/** A Markov chain's rule for what happens next. It keeps no state beyond its walker's. */
public interface Dynamics {
  Walker walker();

  /**
   * Draws the next move without making it.
   *
   * @param next receives the move; empty if the chain stays where it is
   * @return how long the present state is held; infinite if there is no way out
   */
  double plan(RandomStream random, Flips next);

  /** The implementation, as results record it. */
  String kernel();
}
