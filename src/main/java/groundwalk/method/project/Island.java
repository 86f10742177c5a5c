package groundwalk.method.project;

import groundwalk.core.Bits;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The walkers of one task between two legs, or those that travel to another task. A walker is only
 * its bits and its ancestors; its caches are built afresh for each leg.
 */
record Island(List<byte[]> positions, Genealogy genealogy) {
  int size() {
    return positions.size();
  }

  /** So many walkers by systematic sampling, in which each has the same mean number of copies. */
  Island sample(int count, RandomStream random) {
    int offset = random.below(size());
    return select(
        IntStream.range(0, count).map(k -> (int) (((long) k * size() + offset) / count)).toArray());
  }

  /** Without the ancestors whose lines have died out. */
  Island pruned() {
    return select(IntStream.range(0, size()).toArray());
  }

  private Island select(int[] slots) {
    return new Island(
        Arrays.stream(slots).mapToObj(positions::get).toList(), genealogy.select(slots));
  }

  Island join(Island other) {
    return new Island(
        Stream.concat(positions.stream(), other.positions.stream()).toList(),
        genealogy.join(other.genealogy));
  }

  byte[] save() {
    Packer out = new Packer().putInt(positions.get(0).length).putInt(size());
    positions.forEach(bits -> out.putBytes(Bits.pack(bits)));
    genealogy.save(out);
    return out.finish();
  }

  static Island restore(byte[] saved) {
    Unpacker in = new Unpacker(saved);
    int sites = in.getInt();
    return new Island(
        Stream.generate(() -> Bits.unpack(in.getBytes(), sites)).limit(in.getInt()).toList(),
        Genealogy.restore(in));
  }
}
