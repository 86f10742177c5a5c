package groundwalk.physics.operator;

import java.io.Serializable;

/**
 * The eigenvalue of a state under a symmetry g: psi(g x) = exp(2 pi i turns) psi(x).
 *
 * @param name the symmetry's, for messages
 */
public record QuantumNumber(String name, Symmetry symmetry, double turns) implements Serializable {
  /**
   * Less than the step between two momenta of the largest lattice, and more than the rounding of a
   * long product.
   */
  private static final double SAME_PHASE = 1e-6;

  /** Whether two phases, in turns, are the same. */
  public static boolean agree(double turns, double other) {
    return Math.abs(turns - other - Math.rint(turns - other)) < SAME_PHASE;
  }

  public boolean isReal() {
    return agree(2 * turns, 0);
  }

  public QuantumNumber withTurns(double other) {
    return new QuantumNumber(name, symmetry, other);
  }
}
