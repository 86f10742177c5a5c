package groundwalk.model;

import groundwalk.core.Generator;
import java.io.Serializable;
import java.util.Optional;

/** A wave function, known through ratios of its amplitudes. Immutable. */
public interface State extends Serializable {
  int sites();

  /** A walker at a copy of {@code bits}, which must lie in the support. */
  Walker walker(byte[] bits);

  /** A random point of the support; any distribution will do. */
  byte[] randomStart(Generator random);

  /** Why a chain cannot start here, if it cannot. */
  Optional<String> objectionTo(byte[] bits);
}
