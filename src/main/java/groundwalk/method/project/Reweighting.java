package groundwalk.method.project;

import groundwalk.job.Measured;
import groundwalk.job.Projected;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.statistics.Batches;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Jackknife;
import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One observable's estimates at a ladder of lags, from its populations' traces. The rung of lag L
 * multiplies by the mean weights of the last 2 L, which undoes the bias of a finite population.
 */
final class Reweighting {
  /** In snapshots. */
  static final List<Integer> LAGS = List.of(0, 1, 2, 4, 6, 8, 12, 16, 24, 32);

  static final int RUNGS = LAGS.size();
  static final int LONGEST = LAGS.get(RUNGS - 1);

  private static final int BATCHES = 48;

  private final Observable observable;
  private final List<Measured> populations;

  /** Of the observable's parts, among the estimators of the parameter point. */
  private final List<Integer> numbers;

  /** The energy from which each population measures its weights, and their mean. */
  private final double[] references;

  private final double commonReference;

  /** The time between snapshots. */
  final double spacing;

  /** Without any window, whatever the observable is. */
  final List<Trace> energies;

  final double unevenness;
  final double takeoverBias;

  Reweighting(Observable observable, List<Estimator> all, List<Measured> populations) {
    this.observable = observable;
    this.populations = populations;
    numbers = observable.parts().stream().map(all::indexOf).toList();
    energies = Measured.traces(populations, PopulationSeries.ENERGY);
    unevenness = mean(Measured.traces(populations, PopulationSeries.UNEVENNESS));
    references =
        Measured.arrays(populations, PopulationSeries.REFERENCE).stream()
            .mapToDouble(own -> own[0])
            .toArray();
    double excess = 0;
    double time = 0;
    for (int k = 0; k < references.length; k++) {
      excess += energies.get(k).time() * (references[k] - references[0]);
      time += energies.get(k).time();
    }
    commonReference = references[0] + excess / time;
    spacing = Measured.arrays(populations, PopulationSeries.SPACING).get(0)[0];
    takeoverBias =
        FamilySizes.bias(Measured.arrays(populations, PopulationSeries.FAMILIES), spacing);
  }

  static int window(int rung) {
    return 2 * LAGS.get(rung);
  }

  static boolean walksForward(Estimator estimator) {
    return estimator.isDiagonal() && !estimator.isEnergy();
  }

  double lag(int rung) {
    return LAGS.get(rung) * spacing;
  }

  static double mean(List<Trace> traces) {
    return Estimate.weightedMean(traces, Trace::mean);
  }

  /** Rough, but quick. */
  static double error(List<Trace> traces) {
    return Batches.of(traces, traces.stream().mapToDouble(Trace::time).sum() / BATCHES).error();
  }

  /** By how much the mean is further from zero than 2.5 errors. */
  static double beyondChance(List<Trace> traces) {
    return Math.abs(mean(traces)) - 2.5 * error(traces);
  }

  /** One sum of every population, with the weights measured from one energy. */
  private List<Trace> weighted(PopulationSeries.Sum sum, int part, int rung) {
    List<Trace> own = Measured.traces(populations, sum.of(numbers.get(part), rung));
    return IntStream.range(0, own.size())
        .mapToObj(
            k ->
                own.get(k)
                    .transformed(0, Math.exp(2 * lag(rung) * (commonReference - references[k]))))
        .toList();
  }

  /** The relative variance of a rung's weights, by which they widen its error. */
  double spread(int rung) {
    List<Trace> weights = weighted(PopulationSeries.Sum.WEIGHT, 0, rung);
    double mean = mean(weights);
    return Estimate.weightedMean(weights, own -> own.variance() + Math.pow(own.mean() - mean, 2))
        / (mean * mean);
  }

  /**
   * For each estimator, series whose mean and error are those of the weighted mean, to first order.
   */
  List<List<Trace>> estimators(boolean forward, int rung) {
    return IntStream.range(0, observable.parts().size())
        .mapToObj(
            estimator ->
                ratio(estimator, forward && walksForward(observable.parts().get(estimator)), rung))
        .toList();
  }

  private List<Trace> ratio(int part, boolean forward, int rung) {
    List<Trace> sums =
        weighted(forward ? PopulationSeries.Sum.FORWARD : PopulationSeries.Sum.MIXED, part, rung);
    List<Trace> weights = weighted(PopulationSeries.Sum.WEIGHT, part, rung);
    double weight = mean(weights);
    double value = mean(sums) / weight;
    return IntStream.range(0, sums.size())
        .mapToObj(
            k -> sums.get(k).plus(-value, weights.get(k)).transformed(value * weight, 1 / weight))
        .toList();
  }

  List<List<Trace>> guideEstimators() {
    return numbers.stream()
        .map(number -> Measured.traces(populations, PopulationSeries.guide(number)))
        .toList();
  }

  List<Trace> rung(boolean forward, int rung) {
    return combined(estimators(forward, rung));
  }

  List<Trace> combined(List<List<Trace>> estimators) {
    return observable instanceof Estimator
        ? estimators.get(0)
        : new Jackknife(observable::combine, estimators).traces();
  }

  /** The energy during the burn-in. */
  List<Projected.Stage> fall() {
    double[][] energies =
        Measured.arrays(populations, PopulationSeries.BURN_IN).toArray(double[][]::new);
    return IntStream.range(0, energies[0].length)
        .mapToObj(
            at -> {
              double[] across = Stream.of(energies).mapToDouble(own -> own[at]).toArray();
              return new Projected.Stage(
                  Projected.FALL,
                  (at + 0.5) * spacing,
                  Series.mean(across),
                  Math.sqrt(Series.variance(across) / across.length));
            })
        .toList();
  }
}
