package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import java.util.Optional;

/** The state psi(x) = first(x) second(x). */
public record StateProduct(State first, State second) implements State {

  @Override
  public int sites() {
    return first.sites();
  }

  /** Either factor may be the one with the narrow support. */
  @Override
  public byte[] randomStart(RandomStream random) {
    return Guesses.inSupport(
        this,
        attempt -> (attempt % 2 == 0 ? first : second).randomStart(random),
        "the product of the two states is zero at %d strings; give one where it is not with --start");
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return first.objectionTo(bits).or(() -> second.objectionTo(bits));
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    second.logAmplitude(bits, result);
    double re = result.re;
    double im = result.im;
    first.logAmplitude(bits, result);
    result.set(result.re + re, result.im + im);
  }

  @Override
  public double ratioNanoseconds() {
    return first.ratioNanoseconds() + second.ratioNanoseconds();
  }

  @Override
  public double walkerBytes() {
    return first.walkerBytes() + second.walkerBytes();
  }

  @Override
  public Walker walker(byte[] bits) {
    return new Walk(first.walker(bits), second.walker(bits));
  }

  private static final class Walk extends ForwardingWalker {
    private final Walker second;
    private final MutableComplex factor = new MutableComplex();

    Walk(Walker first, Walker second) {
      super(first);
      this.second = second;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      super.ratio(flips, result);
      second.ratio(flips, factor);
      result.multiply(factor.re, factor.im);
    }

    @Override
    public void ratios(Moves moves, ComplexArray result) {
      ComplexArray factors = ComplexArray.zeros(result.length(), true);
      inner.ratios(moves, result);
      second.ratios(moves, factors);
      result.setProduct(result, factors);
    }

    @Override
    public int batchSize() {
      return Math.max(inner.batchSize(), second.batchSize());
    }

    @Override
    public void move(Flips flips) {
      super.move(flips);
      second.move(flips);
    }

    @Override
    public void copyFrom(Walker other) {
      super.copyFrom(other);
      second.copyFrom(((Walk) other).second);
    }

    @Override
    public void save(Packer out) {
      super.save(out);
      second.save(out);
    }

    @Override
    public void restore(Unpacker in) {
      super.restore(in);
      second.restore(in);
    }
  }
}
