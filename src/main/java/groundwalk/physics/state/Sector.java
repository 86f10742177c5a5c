package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.Fillings;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import groundwalk.physics.operator.Parities;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A state cut down to the strings of one sector. */
public record Sector(State whole, Charges charges) implements State {

  /** To the strings with this number of ones. */
  public Sector(State whole, int ones) {
    this(whole, Fillings.of(whole.sites(), ones));
  }

  @Override
  public int sites() {
    return whole.sites();
  }

  @Override
  public OptionalInt cutTo() {
    return charges instanceof Fillings fillings
        ? OptionalInt.of(fillings.total())
        : OptionalInt.empty();
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    if (charges.objectionTo(bits).isEmpty()) {
      whole.logAmplitude(bits, result);
    } else {
      result.set(Double.NEGATIVE_INFINITY, 0);
    }
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return Guesses.inSupport(
        whole,
        attempt -> charges.random(random),
        "the state is zero at %d strings of this sector; choose another with --ones or --start");
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return charges.objectionTo(bits).or(() -> whole.objectionTo(bits));
  }

  @Override
  public Walker walker(byte[] bits) {
    return isBatched() ? new BatchWalker(this, bits) : new Walk(whole.walker(bits), charges);
  }

  @Override
  public boolean isBatched() {
    return whole.isBatched();
  }

  @Override
  public void logAmplitudes(List<byte[]> strings, ComplexArray result) {
    BitSet inside = new BitSet();
    List<byte[]> kept = new ArrayList<>(strings.size());
    for (int k = 0; k < strings.size(); k++) {
      if (charges.objectionTo(strings.get(k)).isEmpty()) {
        inside.set(k);
        kept.add(strings.get(k));
      }
    }
    whole.logAmplitudes(kept, result);
    for (int k = strings.size() - 1, from = kept.size(); k >= from; k--) {
      if (inside.get(k)) {
        from--;
        result.set(k, result.re[from], result.im(from));
      } else {
        result.set(k, Double.NEGATIVE_INFINITY, 0);
      }
    }
  }

  @Override
  public Optional<BondState> onBonds(Bonds bonds) {
    return whole
        .onBonds(bonds)
        .filter(tables -> charges instanceof Parities || bonds.onlyExchanges())
        .map(tables -> new OnBonds(tables, charges));
  }

  @Override
  public Optional<SecondOrder> secondOrder(Bonds bonds, boolean vectorised) {
    return whole.secondOrder(bonds, vectorised);
  }

  @Override
  public boolean hasNodes() {
    return whole.hasNodes();
  }

  @Override
  public double ratioNanoseconds() {
    return whole.ratioNanoseconds();
  }

  @Override
  public double loneRatioNanoseconds() {
    return whole.loneRatioNanoseconds();
  }

  @Override
  public boolean isOrderedInPlane() {
    return whole.isOrderedInPlane();
  }

  @Override
  public int summands() {
    return whole.summands();
  }

  @Override
  public double walkerBytes() {
    return whole.walkerBytes();
  }

  private static class Walk extends ForwardingWalker {
    private final Charges charges;

    Walk(Walker inner, Charges charges) {
      super(inner);
      this.charges = charges;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      if (charges.allow(bits(), flips)) {
        super.ratio(flips, result);
      } else {
        result.set(0, 0);
      }
    }

    @Override
    public void ratios(Moves moves, ComplexArray result) {
      inner.ratios(moves, result);
      for (int move = 0; move < moves.count(); move++) {
        if (!charges.allow(bits(), moves.get(move))) {
          result.set(move, 0, 0);
        }
      }
    }

    @Override
    public int batchSize() {
      return inner.batchSize();
    }
  }

  private static final class BondWalk extends Walk implements BondState.BondWalker {
    private final BondState.BondWalker whole;

    BondWalk(BondState.BondWalker whole, Charges charges) {
      super(whole, charges);
      this.whole = whole;
    }

    @Override
    public void evaluate(double[] entries) {
      whole.evaluate(entries);
    }
  }

  private record OnBonds(BondState whole, Charges charges) implements BondState {
    @Override
    public Bonds.Move[] moves() {
      return whole.moves();
    }

    @Override
    public BondWalker walker(byte[] bits, boolean vectorised) {
      return new BondWalk(whole.walker(bits, vectorised), charges);
    }
  }
}
