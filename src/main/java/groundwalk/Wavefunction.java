package groundwalk;

import java.util.random.RandomGenerator;

/**
 * A state of your own. It need not be normalised.
 *
 * <p>The class must be public, with a public constructor that takes the number of sites as an
 * {@code int}, or nothing. Each chain gets its own instance. {@code bits[k]} is 0 where Z = +1 on
 * site k, and 1 where Z = -1. The same bits must always give the same answer.
 */
public interface Wavefunction {
  /** The natural log of |psi|, or negative infinity where psi is zero. */
  double logModulus(byte[] bits);

  /** The phase of psi in radians: pi for a negative amplitude. */
  default double phase(byte[] bits) {
    return 0;
  }

  /**
   * Turns random bits into a start for a chain. Override it if few strings have an amplitude, so
   * that guessing would not find one.
   */
  default void chooseStart(byte[] bits, RandomGenerator random) {}
}
