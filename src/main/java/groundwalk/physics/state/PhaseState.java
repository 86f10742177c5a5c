package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.util.Optional;

/** The pure phase exp(i log f) of a positive function f, as in NetKet's RBMModPhase. */
public record PhaseState(State positive) implements State {
  @Override
  public int sites() {
    return positive.sites();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return positive.randomStart(random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return Optional.empty();
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    positive.logAmplitude(bits, result);
    result.set(0, result.re);
  }

  @Override
  public double ratioNanoseconds() {
    return 100 + positive.ratioNanoseconds();
  }

  @Override
  public double walkerBytes() {
    return positive.walkerBytes();
  }

  @Override
  public Walker walker(byte[] bits) {
    return new ForwardingWalker(positive.walker(bits)) {
      @Override
      public void ratio(Flips flips, MutableComplex result) {
        super.ratio(flips, result);
        result.setExp(0, StrictMath.log(result.re));
      }
    };
  }
}
