package groundwalk.physics.state;

import groundwalk.core.MutableComplex;

/**
 * Sums a state's amplitudes over two successive moves of one operator, faster than its ratios
 * would. For one thread.
 */
public interface SecondOrder {
  /**
   * Sets {@code (V^2 psi)(x) / psi(x)} at the walker's position, where V is the operator without
   * its diagonal.
   */
  void at(Walker walker, MutableComplex result);

  /** Very roughly what that takes. */
  double nanoseconds();
}
