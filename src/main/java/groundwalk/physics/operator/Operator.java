package groundwalk.physics.operator;

import groundwalk.core.Bits;
import java.io.Serializable;
import java.util.Optional;

/** A Hermitian operator, known through the entries of one column at a time. Immutable. */
public interface Operator extends Serializable {
  /** Receives the entry {@code <y|O|x>}, where y is x with the sites flipped. */
  @FunctionalInterface
  interface Visitor {
    void visit(Flips flips, double re, double im);
  }

  double diagonal(byte[] bits);

  /** Visits each y other than x with a nonzero entry, once, through {@code scratch}. */
  void connect(byte[] bits, Flips scratch, Visitor visitor);

  /** About how many entries a column has off the diagonal; zero only if it has none. */
  long connections();

  /** The size of the entries, summed over a column: what rounding is measured against. */
  double magnitude();

  /** The same for a local estimator, whose diagonal part takes no error from the amplitudes. */
  default double estimatorMagnitude() {
    return magnitude();
  }

  boolean isReal();

  /** The most sites on which one term acts: the k of "k-local". */
  int locality();

  /** The mean of its diagonal over all strings. */
  default double constant() {
    return 0;
  }

  /** No eigenvalue is further than this from the {@link #constant}. */
  default double radius() {
    return Double.POSITIVE_INFINITY;
  }

  default Optional<Bonds> bonds() {
    return Optional.empty();
  }

  /** The column of {@code index}, for up to 30 sites; site k is bit k. Worth a faster override. */
  default void column(int index, int sites, Entries entries) {
    byte[] bits = Bits.ofIndex(index, sites);
    entries.start(diagonal(bits));
    connect(bits, new Flips(sites), (flips, re, im) -> entries.add(index ^ flips.mask(), re, im));
  }
}
