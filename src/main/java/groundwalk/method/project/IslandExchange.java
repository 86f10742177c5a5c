package groundwalk.method.project;

import java.io.Serializable;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Who sends walkers to whom. An island keeps as many of its offspring as it has room for, so only
 * the surplus moves.
 *
 * @param offspring how many of the resampled walkers come from each island
 * @param size of every island
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record IslandExchange(int[] offspring, int size) implements Serializable {
  static IslandExchange none(int islands, int size) {
    return new IslandExchange(IntStream.range(0, islands).map(island -> size).toArray(), size);
  }

  int kept(int island) {
    return Math.min(size, offspring[island]);
  }

  /**
   * How many leave this island for each other. The surpluses fill the vacancies in the order of the
   * islands.
   */
  SortedMap<Integer, Integer> departures(int island) {
    int first = IntStream.range(0, island).map(earlier -> offspring[earlier] - kept(earlier)).sum();
    int end = first + offspring[island] - kept(island);
    SortedMap<Integer, Integer> departures = new TreeMap<>();
    for (int other = 0, filled = 0; filled < end; other++) {
      int next = filled + size - kept(other);
      int count = Math.min(end, next) - Math.max(first, filled);
      if (count > 0) {
        departures.put(other, count);
      }
      filled = next;
    }
    return departures;
  }
}
