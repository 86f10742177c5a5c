package groundwalk.physics.observable;

import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/**
 * Control variates. Functions of the state whose mean under |psi|^2 is zero, with no known answer
 * entering. One is the sum over y of rate(x to y) (g(y) - g(x)), for any g and any rates in
 * detailed balance.
 */
public interface Controls extends Serializable {
  int count();

  /** The chain time between evaluations, a power of two. */
  double interval();

  /** The numbers of those worth fitting to this observable, the best first. */
  List<Integer> serving(Estimator observable);

  /**
   * Above zero if its list ends in the observable itself, at the controls' own instants: what one
   * rare pair of sites could add to its integral.
   */
  default double grain(Estimator observable) {
    return 0;
  }

  /** Writes their values at the walker's position into an array of {@link #count} numbers. */
  Consumer<double[]> at(Walker walker);
}
