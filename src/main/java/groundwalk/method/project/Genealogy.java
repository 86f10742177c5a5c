package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** What the walkers' ancestors measured at the last snapshots, for forward walking. */
final class Genealogy {
  /**
   * The walkers at one snapshot.
   *
   * @param ids each one's number in the whole population then, which its copies on other islands
   *     share
   * @param parents each one's place in the generation before
   * @param values a row for each
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Generation(int[] ids, int[] parents, double[] values) {
    int size() {
      return ids.length;
    }
  }

  /** Hears of an ancestor that has descendants, at each of the {@link Lags}. */
  interface Families {
    void add(int lag, int id, int descendants);
  }

  /** The values of one walker. */
  private final int width;

  /** The newest first. */
  private final List<Generation> generations;

  /** For each walker, its ancestor's place in the newest generation. */
  private int[] parents;

  /** Just after a snapshot, or before the first. */
  Genealogy(int walkers, int width, List<Generation> generations) {
    this(IntStream.range(0, walkers).toArray(), width, generations);
  }

  private Genealogy(int[] parents, int width, List<Generation> generations) {
    this.parents = parents;
    this.width = width;
    this.generations = new ArrayList<>(generations);
  }

  /** Follows a resampling, in which a source always keeps its own slot. */
  void resampled(int[] sources) {
    for (int slot = 0; slot < parents.length; slot++) {
      parents[slot] = parents[sources[slot]];
    }
  }

  /**
   * Takes a snapshot, with the id of the first walker and a row of values for each. Returns, for
   * each lag, the means of the values that far back, by descendants.
   */
  double[][] add(int firstId, double[] values, Families families) {
    int walkers = parents.length;
    generations.add(
        0, new Generation(IntStream.range(firstId, firstId + walkers).toArray(), parents, values));
    parents = IntStream.range(0, walkers).toArray();
    if (generations.size() > Lags.LONGEST + 1) {
      generations.remove(Lags.LONGEST + 1);
    }
    double[][] means = new double[Lags.COUNT][width];
    int[] descendants = new int[walkers];
    Arrays.fill(descendants, 1);
    for (int age = 0; age < generations.size(); age++) {
      Generation generation = generations.get(age);
      int lag = Lags.of(age);
      for (int at = 0; lag >= 0 && at < descendants.length; at++) {
        if (descendants[at] > 0) {
          families.add(lag, generation.ids[at], descendants[at]);
          for (int k = 0; k < width; k++) {
            means[lag][k] += (double) descendants[at] / walkers * generation.values[at * width + k];
          }
        }
      }
      if (age + 1 < generations.size()) {
        int[] earlier = new int[generations.get(age + 1).size()];
        for (int at = 0; at < descendants.length; at++) {
          earlier[generation.parents[at]] += descendants[at];
        }
        descendants = earlier;
      }
    }
    return means;
  }

  /** That of these walkers, which may repeat. It keeps only their own ancestors. */
  Genealogy select(int[] slots) {
    int[] newest = Arrays.stream(slots).map(slot -> parents[slot]).toArray();
    List<Generation> kept = new ArrayList<>();
    int[] links = newest;
    for (Generation generation : generations) {
      int[] living = renumber(links, generation.size());
      Generation own =
          new Generation(
              new int[living.length], new int[living.length], new double[living.length * width]);
      for (int at = 0; at < living.length; at++) {
        own.ids[at] = generation.ids[living[at]];
        own.parents[at] = generation.parents[living[at]];
        System.arraycopy(generation.values, living[at] * width, own.values, at * width, width);
      }
      kept.add(own);
      links = own.parents;
    }
    return new Genealogy(newest, width, kept);
  }

  /** Returns the places that the links name, and makes each link a place in that list. */
  private static int[] renumber(int[] links, int size) {
    int[] numbers = new int[size];
    int[] named = new int[size];
    int count = 0;
    for (int k = 0; k < links.length; k++) {
      if (numbers[links[k]] == 0) {
        named[count] = links[k];
        numbers[links[k]] = ++count;
      }
      links[k] = numbers[links[k]] - 1;
    }
    return Arrays.copyOf(named, count);
  }

  /** That of these walkers and then the other's, which are of the same age. */
  Genealogy join(Genealogy other) {
    List<Generation> joined = new ArrayList<>();
    for (int age = 0; age < generations.size(); age++) {
      Generation first = generations.get(age);
      Generation second = other.generations.get(age);
      joined.add(
          new Generation(
              ArrayUtils.addAll(first.ids, second.ids),
              join(first.parents, second.parents, age + 1),
              ArrayUtils.addAll(first.values, second.values)));
    }
    return new Genealogy(join(parents, other.parents, 0), width, joined);
  }

  /** Of links into the generation of this age. */
  private int[] join(int[] own, int[] others, int age) {
    int offset = age < generations.size() ? generations.get(age).size() : 0;
    return ArrayUtils.addAll(own, Arrays.stream(others).map(link -> link + offset).toArray());
  }

  void save(Packer out) {
    out.putInts(parents).putInt(width).putInt(generations.size());
    generations.forEach(
        each -> out.putInts(each.ids).putInts(each.parents).putDoubles(each.values));
  }

  static Genealogy restore(Unpacker in) {
    return new Genealogy(
        in.getInts(),
        in.getInt(),
        Stream.generate(() -> new Generation(in.getInts(), in.getInts(), in.getDoubles()))
            .limit(in.getInt())
            .toList());
  }
}
