package groundwalk.method.project;

import groundwalk.core.RandomStream;
import groundwalk.method.chain.Population;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.state.Walker;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The walkers of one island during a leg, and what is measured on them. */
final class IslandWalk {
  private final Projection projection;
  private final Timetable timetable;
  private final List<Estimator> estimators;
  private final int[] forward;
  private final Population population;
  private final Genealogy genealogy;
  private final int firstId;

  /** This thread's CPU time at the last snapshot. The first one pays for building the walkers. */
  private long cpuNanos = cpuNanos();

  IslandWalk(
      Projection projection, Timetable timetable, Island island, int part, RandomStream random) {
    this.projection = projection;
    this.timetable = timetable;
    estimators = projection.chain().estimators();
    forward = projection.walkedForward();
    population =
        new Population(
            projection.motion(),
            timetable.step(),
            island.size(),
            island.positions().iterator()::next,
            random);
    genealogy = island.genealogy();
    firstId = part * island.size();
  }

  private static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  /** Takes the number of snapshots so far. */
  Snapshot next(long taken) {
    double[] logWeights = new double[timetable.stride()];
    double[] energies = new double[logWeights.length];
    double[] unevenness = new double[logWeights.length];
    long jumps = 0;
    for (int step = 0; step < logWeights.length; step++) {
      jumps += population.advance();
      genealogy.resampled(population.sources);
      logWeights[step] = population.logWeight;
      energies[step] = population.energy;
      unevenness[step] = population.unevenness;
    }
    SortedMap<Integer, Double> families = new TreeMap<>();
    double[] means = measure(taken - timetable.discarded(), families);
    long before = cpuNanos;
    cpuNanos = cpuNanos();
    return new Snapshot(
        logWeights, energies, unevenness, means, families, jumps, cpuNanos - before);
  }

  /**
   * Takes the snapshots since the burn-in. Of that, only the last ones have descendants that count.
   */
  private double[] measure(long measured, Map<Integer, Double> families) {
    int size = population.size();
    double[] means = new double[Lags.COUNT * estimators.size()];
    double[] values = new double[size * forward.length];
    for (int slot = 0; slot < size && measured >= -Lags.LONGEST; slot++) {
      List<Walker> walker = List.of(projection.guide().view(population.walker(slot)));
      for (int k = 0, column = 0; k < estimators.size(); k++) {
        if (column < forward.length && forward[column] == k) {
          values[slot * forward.length + column++] = estimators.get(k).value(walker);
        } else if (measured >= 0 && !estimators.get(k).isEnergy()) {
          means[k] += 1.0 / size * estimators.get(k).value(walker);
        }
      }
    }
    double[][] walked =
        genealogy.add(
            firstId,
            values,
            (lag, id, descendants) -> {
              double share = (double) descendants / size;
              if (FamilySizes.counts(share, projection.walkers())) {
                families.merge(FamilySizes.key(lag, id), share, Double::sum);
              }
            });
    for (int lag = 0; lag < Lags.COUNT; lag++) {
      for (int column = 0; column < forward.length; column++) {
        means[lag * estimators.size() + forward[column]] = walked[lag][column];
      }
    }
    return means;
  }

  Island island() {
    return new Island(population.positions(), genealogy).pruned();
  }
}
