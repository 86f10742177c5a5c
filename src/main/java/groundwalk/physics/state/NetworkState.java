package groundwalk.physics.state;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import java.util.List;

/**
 * The state that a {@link Network} gives in one reading of its input.
 *
 * @param signs the sites on which a 1 gives a minus sign
 * @param ratioNanoseconds as measured in a batch
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by value.
public record NetworkState(
    Network network,
    Network.Encoding encoding,
    int[] signs,
    double ratioNanoseconds,
    double loneRatioNanoseconds)
    implements State {
  @Override
  public int sites() {
    return encoding.sites().length;
  }

  @Override
  public boolean isBatched() {
    return true;
  }

  @Override
  public Walker walker(byte[] bits) {
    return new BatchWalker(this, bits);
  }

  /** A network may be zero, or no number at all, outside the sector in which it was trained. */
  @Override
  public byte[] randomStart(RandomStream random) {
    ComplexArray log = ComplexArray.zeros(1, true);
    for (int attempt = 0; attempt < Guesses.TRIES; attempt++) {
      byte[] bits =
          attempt % 2 == 0
              ? Bits.random(sites(), random)
              : Bits.random(sites(), random.below(sites() + 1), random);
      network.evaluate(List.of(bits), encoding, log);
      if (Double.isFinite(log.re[0] + log.im(0))) {
        return bits;
      }
    }
    throw network.refusal(
        "it gives NaN or an infinite log psi at all of "
            + Guesses.TRIES
            + " random strings; check its weights");
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    ComplexArray log = ComplexArray.zeros(1, true);
    logAmplitudes(List.of(bits), log);
    result.set(log.re[0], log.im(0));
  }

  @Override
  public void logAmplitudes(List<byte[]> strings, ComplexArray result) {
    network.evaluate(strings, encoding, result);
    for (int k = 0; k < strings.size(); k++) {
      byte[] bits = strings.get(k);
      if (result.re[k] == Double.NEGATIVE_INFINITY) {
        result.set(k, result.re[k], 0);
      } else if (!Double.isFinite(result.re[k] + result.im(k))) {
        throw network.refusal(
            "it gives NaN or infinity at "
                + BadInputException.quote(Bits.format(bits))
                + "; check its weights, --ones and --netket-spins, and that no step overflows, as log(cosh(x)) does");
      }
      int parity = 0;
      for (int site : signs) {
        parity ^= bits[site];
      }
      result.set(k, result.re[k], result.im(k) + Math.PI * parity);
    }
  }

  /** Those of the last batch, for a column with about twice as many moves as sites. */
  @Override
  public double walkerBytes() {
    return 2.0 * sites() * (sites() + 40);
  }
}
