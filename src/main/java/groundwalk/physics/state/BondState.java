package groundwalk.physics.state;

import groundwalk.physics.operator.Bonds;

/** A real state prepared for one operator, so that a walker gives all its moves at once. */
public interface BondState {
  /** Every processor adds in the order of this many lanes. */
  int LANES = 8;

  /** What each entry of {@link BondWalker#evaluate} stands for, in whole rows of lanes. */
  Bonds.Move[] moves();

  BondWalker walker(byte[] bits, boolean vectorised);

  /** A walker whose loops have a vector and a scalar twin, which agree to the last bit. */
  interface BondWalker extends Walker {
    /**
     * Sets each move's entry of the operator times its ratio of amplitudes, or zero. It must follow
     * every move.
     */
    void evaluate(double[] entries);
  }
}
