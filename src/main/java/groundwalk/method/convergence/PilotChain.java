package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Pilot;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * One pilot chain after a segment of its run: its state, and what it saw in the second half.
 *
 * @param occupations the sites with a 1, at each instant
 * @param values the watched observables, one a row
 * @param integrals their integrals over the first half, once the fastest relaxation is over
 * @param instant the next to be taken, from the middle of the length
 * @param random the stream of the looks at rare states
 * @param moved whether it was ever taken out of a valley that does not matter
 */
@SuppressWarnings("ArrayRecordComponent") // Shipped, never compared.
public record PilotChain(
    byte[] state,
    BitSet[] occupations,
    double[][] values,
    double[] integrals,
    RareNeighbours rare,
    double length,
    int instant,
    byte[] random,
    boolean moved)
    implements Pilot.Segment {
  @Override
  public double reached() {
    return instant == occupations.length ? length : length / 2;
  }

  @Override
  public void save(Packer out) {
    saveChain(out);
    out.putInt(moved ? 1 : 0);
  }

  /** Where it was at the last instant. */
  public byte[] position(int sites) {
    return Bits.of(occupations[occupations.length - 1], sites);
  }

  /** How often each site had a 1. */
  double[] frequencies(int sites) {
    double[] frequencies = new double[sites];
    Stream.of(occupations)
        .flatMapToInt(BitSet::stream)
        .forEach(site -> frequencies[site] += 1.0 / occupations.length);
    return frequencies;
  }

  /** Reads the flag, which stands last since format 3 has none. */
  public PilotChain withSavedFlag(Unpacker in) {
    return in.hasMore() && in.getInt() == 1 ? movedTo(state, random) : this;
  }

  PilotChain movedTo(byte[] otherState, byte[] otherRandom) {
    return new PilotChain(
        otherState, occupations, values, integrals, rare, length, instant, otherRandom, true);
  }

  /** All but the flag. */
  public void saveChain(Packer out) {
    out.putBytes(state).putDouble(length).putInt(instant).putBytes(random).putDoubles(integrals);
    Stream.of(occupations)
        .limit(Math.max(0, instant))
        .forEach(ones -> out.putBytes(ones.toByteArray()));
    rows().forEach(out::putDoubles);
  }

  /** Fills the arrays of a fresh one. */
  PilotChain restored(Unpacker in) {
    PilotChain saved =
        new PilotChain(
            in.getBytes(),
            occupations,
            values,
            integrals,
            rare,
            in.getDouble(),
            in.getInt(),
            in.getBytes(),
            false);
    in.getDoubles(integrals);
    for (int k = 0; k < saved.instant; k++) {
      occupations[k] = BitSet.valueOf(in.getBytes());
    }
    rows().forEach(in::getDoubles);
    return saved;
  }

  private List<double[]> rows() {
    return Stream.of(values, rare.shifts, rare.squares, new double[][] {rare.variances})
        .flatMap(Stream::of)
        .toList();
  }
}
