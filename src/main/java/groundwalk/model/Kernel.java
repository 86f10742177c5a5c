package groundwalk.model;

import groundwalk.core.Simd;

/** Which implementation of the fixed-node chain to use. */
public enum Kernel {
  /** The fastest that this model and JVM allow. */
  AUTO,
  SCALAR,
  GENERIC;

  public boolean vectorised() {
    return this != SCALAR && Simd.AVAILABLE;
  }
}
