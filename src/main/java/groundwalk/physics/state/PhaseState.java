package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.util.Optional;

/**
 * The factor exp(i log f), as in NetKet's RBMModPhase. It is a pure phase if f is positive.
 *
 * @param positive false if f is complex. The branch of its log then matters, and a ratio takes a
 *     whole amplitude.
 */
public record PhaseState(State f, boolean positive) implements State {
  @Override
  public int sites() {
    return f.sites();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return f.randomStart(random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return Optional.empty();
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    f.logAmplitude(bits, result);
    result.set(positive ? 0 : -result.im, result.re);
  }

  @Override
  public double ratioNanoseconds() {
    return 100 + (positive ? 1 : sites()) * f.ratioNanoseconds();
  }

  @Override
  public double walkerBytes() {
    return f.walkerBytes();
  }

  @Override
  public Walker walker(byte[] bits) {
    return new ForwardingWalker(f.walker(bits)) {
      private final MutableComplex here = new MutableComplex();

      @Override
      public void ratio(Flips flips, MutableComplex result) {
        if (positive) {
          super.ratio(flips, result);
          result.setExp(0, StrictMath.log(result.re));
          return;
        }
        byte[] there = bits().clone();
        logAmplitude(there, here);
        flips.applyTo(there);
        logAmplitude(there, result);
        result.setExp(result.re - here.re, result.im - here.im);
      }
    };
  }
}
