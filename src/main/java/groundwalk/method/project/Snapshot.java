package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What an island or a whole population found on its way to one snapshot.
 *
 * @param logWeights for each step, as {@link Population} defines them; so are the next two
 * @param means the mean of each estimator but the energy, and then for each lag from 1 its
 *     forward-walked mean
 * @param families by {@link FamilySizes#key}, the share of the walkers that descend from one
 *     ancestor, if it is large
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Snapshot(
    double[] logWeights,
    double[] energies,
    double[] unevenness,
    double[] means,
    SortedMap<Integer, Double> families,
    long jumps,
    long cpuNanos) {
  void save(Packer out) {
    Stream.of(logWeights, energies, unevenness, means).forEach(out::putDoubles);
    out.putInt(families.size());
    families.forEach((key, share) -> out.putInt(key).putDouble(share));
    out.putLong(jumps).putLong(cpuNanos);
  }

  static Snapshot restore(Unpacker in) {
    return new Snapshot(
        in.getDoubles(),
        in.getDoubles(),
        in.getDoubles(),
        in.getDoubles(),
        families(in),
        in.getLong(),
        in.getLong());
  }

  private static SortedMap<Integer, Double> families(Unpacker in) {
    SortedMap<Integer, Double> families = new TreeMap<>();
    for (int count = in.getInt(); count > 0; count--) {
      families.put(in.getInt(), in.getDouble());
    }
    return families;
  }
}
