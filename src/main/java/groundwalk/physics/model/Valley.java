package groundwalk.physics.model;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.State;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * A local minimum of the mean-field energy, together with its exactly degenerate copies.
 *
 * @param z its mean of Z on each site
 * @param strings the likeliest string of the sector in it, and then in each copy that was found
 * @param corrections each site's share of its {@link PairCorrelation}, in rising order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Valley(double[] z, List<byte[]> strings, double meanField, double[] corrections)
    implements Serializable {
  /**
   * The orders beyond the second may add this many times what the second does to the difference of
   * two valleys.
   */
  private static final double MARGIN = 1.5;

  /** Of the corrections' sum: what an unfinished search leaves between those of two copies. */
  private static final double CONVERGED = 1e-3;

  public byte[] likeliest() {
    return strings.get(0);
  }

  /** Its estimated energy. */
  double energy() {
    return meanField + Arrays.stream(corrections).sum();
  }

  /**
   * By how much the two corrections differ. What the valleys share cancels, such as the bulk beside
   * a domain wall, even if a symmetry has moved it. A gain on some sites does not cancel a loss on
   * others.
   */
  private double contrast(Valley other) {
    return MathArrays.distance1(corrections, other.corrections);
  }

  boolean isClearlyAbove(Valley other) {
    return energy() - other.energy() > MARGIN * contrast(other);
  }

  /** Takes the difference of mean-field energies that counts as none. */
  boolean isCopyOf(Valley other, double tie) {
    return Math.abs(meanField - other.meanField) <= tie
        && contrast(other) <= tie + CONVERGED * (meanField - energy());
  }

  Valley withCopy(Valley copy) {
    return new Valley(
        z, Stream.concat(strings.stream(), copy.strings.stream()).toList(), meanField, corrections);
  }

  /** The largest log |psi|^2 on its strings. */
  double logWeight(State state) {
    MutableComplex log = new MutableComplex();
    double largest = Double.NEGATIVE_INFINITY;
    for (byte[] bits : strings) {
      state.logAmplitude(bits, log);
      largest = Math.max(largest, 2 * log.re);
    }
    return largest;
  }

  /** The fewest flips that lead from a string to one of its own. */
  int distance(byte[] bits) {
    return strings.stream()
        .mapToInt(own -> new Flips(bits.length).setDifference(own, bits).count())
        .min()
        .orElseThrow();
  }
}
