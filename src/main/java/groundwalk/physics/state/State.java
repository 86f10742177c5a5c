package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Bonds;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;

/** A wave function, known through ratios of its amplitudes. Immutable. */
public interface State extends Serializable {
  int sites();

  /** A walker at a copy of {@code bits}, which must lie in the support. */
  Walker walker(byte[] bits);

  /** A random point of the support; any distribution will do. */
  byte[] randomStart(RandomStream random);

  /** Why a chain cannot start here, if it cannot. */
  default Optional<String> objectionTo(byte[] bits) {
    MutableComplex log = new MutableComplex();
    logAmplitude(bits, log);
    return log.re > Double.NEGATIVE_INFINITY
        ? Optional.empty()
        : Optional.of("the state's amplitude there is zero");
  }

  /** Whether all such points together are too unlikely to matter, or no part of the state. */
  default boolean isNegligible(byte[] bits) {
    return objectionTo(bits).isPresent();
  }

  /** A start that may lie in any part of the state that matters, however unlikely. */
  default byte[] dispersedStart(RandomStream random) {
    return randomStart(random);
  }

  /** Sets {@code result} to log psi, not normalised; its real part is minus infinity for zero. */
  void logAmplitude(byte[] bits, MutableComplex result);

  /** The same for many strings, into the first entries of a complex array. */
  default void logAmplitudes(List<byte[]> strings, ComplexArray result) {
    MutableComplex log = new MutableComplex();
    for (int k = 0; k < strings.size(); k++) {
      logAmplitude(strings.get(k), log);
      result.set(k, log.re, log.im);
    }
  }

  /**
   * Whether every ratio needs a whole amplitude, as in a network. Its chains then run on {@link
   * BatchWalker}s, and its cost is measured.
   */
  default boolean isBatched() {
    return false;
  }

  /** This state as a table of all its amplitudes, if that is what it is. */
  default Optional<VectorState> vector() {
    return Optional.empty();
  }

  /** Its tables for a lattice kernel, if it has one for this operator. Slow, so keep the result. */
  default Optional<BondState> onBonds(Bonds bonds) {
    return Optional.empty();
  }

  /**
   * Its kernel for two moves of this operator, if it has one. It takes this state's own walkers.
   */
  default Optional<SecondOrder> secondOrder(Bonds bonds, boolean vectorised) {
    return Optional.empty();
  }

  /**
   * Whether a small amplitude may come from terms that cancel, so that ratios to it lose digits.
   */
  default boolean hasNodes() {
    return true;
  }

  /** Very roughly what one ratio takes. */
  default double ratioNanoseconds() {
    return 25;
  }

  /** The same for a ratio that is asked for alone. */
  default double loneRatioNanoseconds() {
    return ratioNanoseconds();
  }

  /** Roughly what one walker's caches take. */
  default double walkerBytes() {
    return 64.0 * sites();
  }

  /** How many times a walker repeats the work of a single state. */
  default int summands() {
    return 1;
  }

  /** Whether its form gives it a magnetic order in the XY plane, which Z does not show. */
  default boolean isOrderedInPlane() {
    return false;
  }

  /** The number of ones to which a wider state was cut down, if it was. */
  default OptionalInt cutTo() {
    return OptionalInt.empty();
  }

  /** The log of the sum of |psi|^2, where a formula gives it. */
  default OptionalDouble logNorm() {
    return OptionalDouble.empty();
  }

  /** Makes independent draws from |psi|^2, where there is a way to; for one thread. */
  default Optional<Function<RandomStream, byte[]>> exactSampler() {
    return Optional.empty();
  }
}
