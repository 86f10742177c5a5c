package groundwalk.method.project;

import groundwalk.job.Measured;
import groundwalk.job.Projected;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.statistics.Jackknife;
import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads one observable's estimates at each of the {@link Lags} from its populations' weighted sums,
 * as {@link PopulationControl} defines them.
 */
final class Reweighting {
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
  final double familyBias;

  Reweighting(Observable observable, List<Estimator> all, List<Measured> populations) {
    this.observable = observable;
    this.populations = populations;
    numbers = observable.parts().stream().map(all::indexOf).toList();
    energies = Measured.traces(populations, PopulationSeries.ENERGY);
    unevenness = Traces.mean(Measured.traces(populations, PopulationSeries.UNEVENNESS));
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
    familyBias = FamilySizes.bias(Measured.arrays(populations, PopulationSeries.FAMILIES), spacing);
  }

  /** One sum of every population, with the weights measured from one energy. */
  private List<Trace> weighted(PopulationSeries.Sum sum, int part, int lag) {
    List<Trace> own = Measured.traces(populations, sum.of(numbers.get(part), lag));
    return IntStream.range(0, own.size())
        .mapToObj(
            k ->
                own.get(k)
                    .transformed(
                        0,
                        Math.exp(2 * Lags.time(lag, spacing) * (commonReference - references[k]))))
        .toList();
  }

  /** The product of the mean weights over this lag's window. */
  List<Trace> weights(int lag) {
    return weighted(PopulationSeries.Sum.WEIGHT, 0, lag);
  }

  /** The mixed estimate of each part of the observable. */
  List<List<Trace>> mixedParts(int lag) {
    return parts(lag, estimator -> PopulationSeries.Sum.MIXED);
  }

  /** The same by forward walking, for the parts to which that applies. */
  List<List<Trace>> forwardParts(int lag) {
    return parts(
        lag,
        estimator ->
            ForwardWalking.appliesTo(estimator)
                ? PopulationSeries.Sum.FORWARD
                : PopulationSeries.Sum.MIXED);
  }

  private List<List<Trace>> parts(int lag, Function<Estimator, PopulationSeries.Sum> sum) {
    return IntStream.range(0, numbers.size())
        .mapToObj(
            part ->
                Traces.ratio(
                    weighted(sum.apply(observable.parts().get(part)), part, lag),
                    weighted(PopulationSeries.Sum.WEIGHT, part, lag)))
        .toList();
  }

  List<List<Trace>> guideParts() {
    return numbers.stream()
        .map(number -> Measured.traces(populations, PopulationSeries.guide(number)))
        .toList();
  }

  List<Trace> mixed(int lag) {
    return combined(mixedParts(lag));
  }

  List<Trace> forward(int lag) {
    return combined(forwardParts(lag));
  }

  List<Trace> combined(List<List<Trace>> estimators) {
    return observable instanceof Estimator
        ? estimators.get(0)
        : new Jackknife(observable::combine, estimators).traces();
  }

  List<Projected.Stage> burnInEnergies() {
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
