package groundwalk.physics.dynamics;

/** How a move's entry of H, times its ratio of amplitudes, becomes a rate. All sample |psi|^2. */
public enum Rates {
  /** The paper's: minus its real part, or none where that is negative. */
  FIXED_NODE,

  /** Its size, which closes no move however poor the state's signs are. */
  OPEN,

  /** Its size too, for a state whose signs are replaced by those that make every entry negative. */
  MODULUS
}
