package groundwalk.physics.operator;

import groundwalk.core.RandomStream;
import java.io.Serializable;
import java.util.Optional;

/**
 * The values of the diagonal quantities that a Hamiltonian conserves. They pick out a sector: a set
 * of bit strings that its moves never leave.
 */
public sealed interface Charges extends Serializable permits Fillings, Parities {
  /** Whether flipping these sites of a string in the sector leads to another. */
  boolean allow(byte[] bits, Flips flips);

  /** Why a string is not in the sector, if it is not. */
  Optional<String> objectionTo(byte[] bits);

  /** A string drawn uniformly from the sector. */
  byte[] random(RandomStream random);

  /** A string of the sector that is likely where site i has the mean {@code z[i]} of Z. */
  byte[] likeliest(double[] z);
}
