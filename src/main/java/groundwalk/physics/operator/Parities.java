package groundwalk.physics.operator;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The products of Z that an operator conserves, as X X + Z conserves that of all sites. Two strings
 * share them if their difference is a sum, modulo two, of the sets of sites that the operator
 * flips.
 */
public final class Parities implements Charges {
  /**
   * A basis of those sums in echelon form: at most one ends on each site, and the rest are empty.
   */
  private final BitSet[] basis;

  private final byte[] member;

  private Parities(BitSet[] basis, byte[] member) {
    this.basis = basis;
    this.member = member;
  }

  /** Those of this string; nothing if the operator has no moves, or conserves no parity. */
  public static Optional<Parities> of(PauliSum operator, byte[] member) {
    Parities parities =
        new Parities(
            Stream.generate(BitSet::new).limit(member.length).toArray(BitSet[]::new),
            member.clone());
    for (int[] flipped : operator.flipSets()) {
      BitSet rest = parities.reduced(Arrays.stream(flipped));
      if (!rest.isEmpty()) {
        parities.basis[rest.length() - 1] = rest;
      }
    }
    return Optional.of(parities).filter(own -> own.count() > 0 && own.count() < member.length);
  }

  /** How many are independent. */
  public int count() {
    return (int) Stream.of(basis).filter(BitSet::isEmpty).count();
  }

  /** A string that differs from this one in one of the parities. */
  public byte[] changed(byte[] bits) {
    byte[] other = bits.clone();
    other[Arrays.asList(basis).indexOf(new BitSet())] ^= 1;
    return other;
  }

  /** What Gaussian elimination leaves of a set of flips: nothing if they keep the parities. */
  private BitSet reduced(IntStream flipped) {
    BitSet rest = flipped.collect(BitSet::new, BitSet::set, BitSet::or);
    for (int site = rest.length() - 1; site >= 0; site = rest.previousSetBit(site - 1)) {
      rest.xor(basis[site]);
    }
    return rest;
  }

  private BitSet mismatch(byte[] bits) {
    return reduced(IntStream.range(0, bits.length).filter(site -> bits[site] != member[site]));
  }

  @Override
  public boolean allow(byte[] bits, Flips flips) {
    return reduced(IntStream.range(0, flips.count()).map(flips::site)).isEmpty();
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return mismatch(bits).isEmpty()
        ? Optional.empty()
        : Optional.of("it differs from the sector in a parity that the Hamiltonian conserves");
  }

  @Override
  public byte[] random(RandomStream random) {
    byte[] bits = member.clone();
    for (BitSet flips : basis) {
      if (random.below(2) == 0) {
        flips.stream().forEach(site -> bits[site] ^= 1);
      }
    }
    return bits;
  }

  @Override
  public byte[] likeliest(double[] z) {
    byte[] bits = Bits.ofSigns(z);
    mismatch(bits).stream().forEach(site -> bits[site] ^= 1);
    return bits;
  }
}
