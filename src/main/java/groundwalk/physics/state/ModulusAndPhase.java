package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import java.util.Optional;

/** One state times exp(i log of a second), which is positive: NetKet's RBMModPhase. */
public record ModulusAndPhase(Rbm modulus, Rbm phase) implements State {
  @Override
  public int sites() {
    return modulus.sites();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return modulus.randomStart(random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return Optional.empty();
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    phase.logAmplitude(bits, result);
    double angle = result.re;
    modulus.logAmplitude(bits, result);
    result.im += angle;
  }

  @Override
  public double walkerBytes() {
    return modulus.walkerBytes() + phase.walkerBytes();
  }

  @Override
  public Walker walker(byte[] bits) {
    return new Walk(modulus.walker(bits), phase.walker(bits));
  }

  private record Walk(Walker modulus, Walker phase) implements Walker {
    @Override
    public byte[] bits() {
      return modulus.bits();
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      phase.ratio(flips, result);
      double angle = StrictMath.log(result.re);
      modulus.ratio(flips, result);
      result.multiply(StrictMath.cos(angle), StrictMath.sin(angle));
    }

    @Override
    public void move(Flips flips) {
      modulus.move(flips);
      phase.move(flips);
    }

    @Override
    public void copyFrom(Walker other) {
      modulus.copyFrom(((Walk) other).modulus);
      phase.copyFrom(((Walk) other).phase);
    }

    @Override
    public void save(Packer out) {
      modulus.save(out);
      phase.save(out);
    }

    @Override
    public void restore(Unpacker in) {
      modulus.restore(in);
      phase.restore(in);
    }
  }
}
