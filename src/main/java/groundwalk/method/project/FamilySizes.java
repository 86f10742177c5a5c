package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Watches for single walkers whose descendants take over much of a population.
 *
 * <p>A walker's descendants count the ratio of the ground state to the guide where it stood. Where
 * the guide gives a cluster of spins far too little weight, that count has a Pareto tail, which the
 * population cuts off at its own size. The energy is then too high, and a run that happens to see
 * no large family reports a small error. So the tail's shape is measured on the many smaller
 * families, as in Pareto-smoothed importance sampling (Vehtari et al. 2024).
 */
final class FamilySizes {
  /**
   * Families of more than these shares of the population: beyond the bulk, in the tail, and at its
   * end.
   */
  private static final double[] SIZES = {1.0 / 64, 1.0 / 32, 1.0 / 8};

  private static final int BEYOND_BULK = 0;
  private static final int TAIL = 1;
  private static final int END = 2;

  /** Families that hold more of the population than this are its bulk, and no tail. */
  private static final double MOST_BEYOND_BULK = 0.5;

  /**
   * Two doublings of the size leave more than this share of a tail's weight only if its variance is
   * infinite.
   */
  private static final double HEAVY = 1.0 / 4;

  /** By lag and size, the share of the population in such families, summed over snapshots. */
  private final double[] sums = new double[Lags.COUNT * SIZES.length];

  private long snapshots;

  /** Names the descendants of one ancestor at one lag. */
  static int key(int lag, int id) {
    return id * Lags.COUNT + lag;
  }

  /**
   * Whether a family with this share of its island may be large in a population of so many walkers.
   * In a small one every family would be, and there is no tail to look at.
   */
  static boolean counts(double share, int walkers) {
    return share > SIZES[BEYOND_BULK] && walkers * SIZES[BEYOND_BULK] >= 1;
  }

  /** Takes a snapshot's shares of the population, by {@link #key}. */
  void add(SortedMap<Integer, Double> families) {
    snapshots++;
    families.forEach(
        (key, share) -> {
          for (int size = 0; size < SIZES.length && share > SIZES[size]; size++) {
            sums[key % Lags.COUNT * SIZES.length + size] += share;
          }
        });
  }

  double[] shares() {
    return Arrays.stream(sums).map(sum -> sum / Math.max(1, snapshots)).toArray();
  }

  /**
   * The energy that the cut may have cost. The tail's end holds a share T of the weight after a lag
   * t, and so adds T / t to the growth rate; a heavy tail holds about as much again beyond it.
   */
  static double bias(List<double[]> populations, double spacing) {
    double bias = 0;
    for (int lag = 1; lag < Lags.COUNT; lag++) {
      int first = lag * SIZES.length;
      double[] shares =
          IntStream.range(first, first + SIZES.length)
              .mapToDouble(
                  at -> populations.stream().mapToDouble(own -> own[at]).average().orElseThrow())
              .toArray();
      // At long lags every population descends from a few walkers, and there is no tail to look at.
      if (shares[BEYOND_BULK] <= MOST_BEYOND_BULK && shares[END] > HEAVY * shares[TAIL]) {
        bias = Math.max(bias, shares[END] / Lags.time(lag, spacing));
      }
    }
    return bias;
  }

  void save(Packer out) {
    out.putDoubles(sums).putLong(snapshots);
  }

  /** A population of format 2 or 3 has saved nothing, and counts from here on. */
  void restore(Unpacker in) {
    if (in.hasMore()) {
      in.getDoubles(sums);
      snapshots = in.getLong();
    }
  }
}
