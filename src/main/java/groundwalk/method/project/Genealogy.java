package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/** What the walkers' ancestors measured at the last snapshots, for forward walking. */
final class Genealogy {
  private static final double[] FORGOTTEN = {};

  /** Each walker's values, and its slot at the snapshot before. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Generation(double[][] values, int[] parents) {}

  /** The newest first. */
  private final Deque<Generation> generations = new ArrayDeque<>();

  private int[] parents;

  Genealogy(int walkers) {
    parents = IntStream.range(0, walkers).toArray();
  }

  /** Follows a resampling, in which a source always keeps its own slot. */
  void resampled(int[] sources) {
    for (int slot = 0; slot < parents.length; slot++) {
      parents[slot] = parents[sources[slot]];
    }
  }

  /**
   * Takes a snapshot. Returns, for each lag, the means of the values that far back, by descendants.
   */
  double[][] add(double[][] values, FamilySizes families) {
    generations.addFirst(new Generation(values, parents));
    parents = IntStream.range(0, values.length).toArray();
    if (generations.size() > Lags.LONGEST + 1) {
      generations.removeLast();
    }
    double[][] means = new double[Lags.COUNT][values[0].length];
    int[] descendants = new int[values.length];
    Arrays.fill(descendants, 1);
    int age = 0;
    for (Generation generation : generations) {
      int lag = Lags.of(age++);
      if (lag >= 0) {
        families.add(lag, descendants);
      }
      int[] earlier = new int[values.length];
      for (int slot = 0; slot < values.length; slot++) {
        if (descendants[slot] == 0) {
          generation.values[slot] = FORGOTTEN;
          continue;
        }
        earlier[generation.parents[slot]] += descendants[slot];
        if (lag >= 0) {
          add(means[lag], (double) descendants[slot] / values.length, generation.values[slot]);
        }
      }
      descendants = earlier;
    }
    return means;
  }

  private static void add(double[] sums, double weight, double[] values) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += weight * values[k];
    }
  }

  /** Only just after a snapshot. */
  void save(Packer out) {
    out.putInt(generations.size());
    for (Generation generation : generations) {
      for (int slot = 0; slot < parents.length; slot++) {
        out.putInt(generation.parents[slot]).putDoubles(generation.values[slot]);
      }
    }
  }

  void restore(Unpacker in) {
    for (int count = in.getInt(); count > 0; count--) {
      Generation generation = new Generation(new double[parents.length][], new int[parents.length]);
      for (int slot = 0; slot < parents.length; slot++) {
        generation.parents[slot] = in.getInt();
        generation.values[slot] = in.getDoubles();
      }
      generations.addLast(generation);
    }
  }
}
