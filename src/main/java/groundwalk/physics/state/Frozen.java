package groundwalk.physics.state;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.Optional;

/**
 * A state whose last sites are held at one bit, as a state of the others. A pair state at half
 * filling so becomes one of any filling: the partners of the frozen sites are its unpaired spins.
 *
 * @param sites those that are free
 * @param ones the number of them that are 1
 */
public record Frozen(State whole, int sites, int ones, byte bit) implements State {
  private byte[] extended(byte[] bits) {
    byte[] all = Arrays.copyOf(bits, whole.sites());
    Arrays.fill(all, sites, all.length, bit);
    return all;
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return new Sector(this, ones).randomStart(random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return Bits.objectionToWeight(bits, ones).or(() -> whole.objectionTo(extended(bits)));
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    whole.logAmplitude(extended(bits), result);
  }

  @Override
  public Walker walker(byte[] bits) {
    return new Walk(whole.walker(extended(bits)), bits);
  }

  @Override
  public Optional<BondState> onBonds(Bonds bonds) {
    return whole.onBonds(bonds).map(tables -> new OnBonds(this, tables));
  }

  @Override
  public Optional<SecondOrder> secondOrder(Bonds bonds, boolean vectorised) {
    return whole.secondOrder(bonds, vectorised);
  }

  @Override
  public double walkerBytes() {
    return whole.walkerBytes();
  }

  private static class Walk extends ForwardingWalker {
    private final byte[] bits;

    Walk(Walker whole, byte[] bits) {
      super(whole);
      this.bits = bits.clone();
    }

    @Override
    public byte[] bits() {
      return bits;
    }

    @Override
    public void move(Flips flips) {
      super.move(flips);
      flips.applyTo(bits);
    }

    @Override
    public void copyFrom(Walker other) {
      super.copyFrom(other);
      System.arraycopy(other.bits(), 0, bits, 0, bits.length);
    }
  }

  private static final class BondWalk extends Walk implements BondState.BondWalker {
    BondWalk(BondState.BondWalker whole, byte[] bits) {
      super(whole, bits);
    }

    @Override
    public void evaluate(double[] entries) {
      ((BondState.BondWalker) inner).evaluate(entries);
    }
  }

  private record OnBonds(Frozen state, BondState whole) implements BondState {
    @Override
    public Bonds.Move[] moves() {
      return whole.moves();
    }

    @Override
    public BondWalker walker(byte[] bits, boolean vectorised) {
      return new BondWalk(whole.walker(state.extended(bits), vectorised), bits);
    }
  }
}
