package groundwalk.method.project;

import groundwalk.core.RandomStream;
import groundwalk.statistics.Series;
import groundwalk.statistics.SystematicResampling;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Makes one population of several islands (Vergé, Dubarry, Del Moral and Moulines 2015).
 *
 * <p>Each island resamples only its own walkers, and carries the product G_i of its mean weights
 * since the last exchange. A mean over the population is the sum of G_i times the island's mean,
 * over the sum of G_i. The population's mean weight in a step is the factor by which that sum
 * grows.
 */
final class IslandWeights {
  /** Of G_i over their mean. */
  private final double[] logs;

  /** G_i over their sum. */
  private final double[] shares;

  IslandWeights(int islands) {
    logs = new double[islands];
    shares = new double[islands];
  }

  /** Takes each island's next snapshot. */
  Snapshot merge(List<Snapshot> islands) {
    int steps = islands.get(0).logWeights().length;
    double[] logWeights = new double[steps];
    double[] energies = new double[steps];
    double[] unevenness = new double[steps];
    for (int k = 0; k < steps; k++) {
      int step = k;
      logWeights[step] = grow(island -> islands.get(island).logWeights()[step]);
      energies[step] = mean(island -> islands.get(island).energies()[step]);
      unevenness[step] =
          shares.length * mean(island -> shares[island] * islands.get(island).unevenness()[step]);
    }
    double[] means = new double[islands.get(0).means().length];
    Arrays.setAll(means, at -> mean(island -> islands.get(island).means()[at]));
    SortedMap<Integer, Double> families = new TreeMap<>();
    for (int island = 0; island < shares.length; island++) {
      double weight = shares[island];
      islands
          .get(island)
          .families()
          .forEach((key, share) -> families.merge(key, weight * share, Double::sum));
    }
    return new Snapshot(
        logWeights,
        energies,
        unevenness,
        means,
        families,
        islands.stream().mapToLong(Snapshot::jumps).sum(),
        islands.stream().mapToLong(Snapshot::cpuNanos).sum());
  }

  /** Returns the log of the population's mean weight. */
  private double grow(IntToDoubleFunction logWeights) {
    Arrays.setAll(logs, island -> logs[island] + logWeights.applyAsDouble(island));
    double largest = Arrays.stream(logs).max().orElseThrow();
    Arrays.setAll(shares, island -> StrictMath.exp(logs[island] - largest));
    double sum = Series.sum(shares);
    double growth = largest + StrictMath.log(sum / logs.length);
    Arrays.setAll(shares, island -> shares[island] / sum);
    Arrays.setAll(logs, island -> logs[island] - growth);
    return growth;
  }

  /** Relative to the first, so that equal values give exactly that value. */
  private double mean(IntToDoubleFunction values) {
    double first = values.applyAsDouble(0);
    double excess = 0;
    for (int island = 1; island < shares.length; island++) {
      excess += shares[island] * (values.applyAsDouble(island) - first);
    }
    return first + excess;
  }

  /**
   * Of log G_i, which is near the relative variance of G_i while it is small. Needs two islands.
   */
  double variance() {
    return StatUtils.variance(logs);
  }

  /** Resamples so many walkers across the islands. */
  IslandExchange exchange(int walkers, RandomStream random) {
    return new IslandExchange(
        SystematicResampling.copies(shares, walkers, random.uniform()), walkers / shares.length);
  }
}
