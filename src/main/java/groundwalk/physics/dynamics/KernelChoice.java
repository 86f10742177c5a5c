package groundwalk.physics.dynamics;

import groundwalk.core.Simd;

/** Which implementation of the fixed-node chain to use. */
public enum KernelChoice {
  /** The fastest that this model and JVM allow. */
  AUTO,
  SCALAR,
  GENERIC,
  /** The generic one, on the real system of the paper's Lemma 1. */
  ANCILLA;

  public boolean vectorised() {
    return this != SCALAR && Simd.AVAILABLE;
  }
}
