package groundwalk.physics.dynamics;

import groundwalk.core.Names;
import groundwalk.core.Simd;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import java.util.List;

/** Which implementation of the fixed-node chain to use. */
public enum KernelChoice {
  /** The fastest that this model and JVM allow. */
  AUTO,
  SCALAR,
  GENERIC,
  /** The generic one, on the real system of the paper's Lemma 1. */
  ANCILLA;

  public static KernelChoice of(Settings settings) {
    return Names.parse(List.of(AUTO, SCALAR, GENERIC), "kernel", settings.text(Keys.KERNEL));
  }

  public boolean vectorised() {
    return this != SCALAR && Simd.AVAILABLE;
  }
}
