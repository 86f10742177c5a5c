package groundwalk.project;

import groundwalk.measure.Observable;
import groundwalk.measure.Signal;
import groundwalk.method.Projected;
import groundwalk.stats.Batches;
import groundwalk.stats.Estimate;
import groundwalk.stats.Jackknife;
import groundwalk.stats.Series;
import groundwalk.stats.Trace;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One observable's estimates at a ladder of lags, from its populations' traces. The rung of lag L
 * multiplies by the mean weights of the last 2 L, which undoes the bias of a finite population.
 */
final class Ladder {
  /** In snapshots. */
  static final List<Integer> LAGS = List.of(0, 1, 2, 4, 6, 8, 12, 16, 24, 32);

  static final int RUNGS = LAGS.size();
  static final int LONGEST = LAGS.get(RUNGS - 1);

  /**
   * For each signal: the mixed rungs, the forward ones, their weights, and the guide's own chain.
   */
  private static final int PARTS = 3 * RUNGS + 1;

  /** Before them: the energy, the unevenness, the burn-in, and the takeovers. */
  private static final int HEAD = 4;

  private static final int BATCHES = 48;

  private final Observable observable;
  private final List<List<Trace>> parts;

  /** The traces of the next observable. */
  final List<List<Trace>> rest;

  /** Each population's reference energy, with its burn-in's energies as the bins. */
  private final List<Trace> falls;

  /** The time between snapshots. */
  final double spacing;

  /** Without any window, whatever the observable is. */
  final List<Trace> energies;

  final double unevenness;
  final double takeoverBias;

  Ladder(Observable observable, List<List<Trace>> parts) {
    this.observable = observable;
    this.parts = parts.subList(HEAD, HEAD + PARTS * observable.parts().size());
    rest = parts.subList(HEAD + this.parts.size(), parts.size());
    energies = parts.get(0);
    unevenness = mean(parts.get(1));
    falls = parts.get(2);
    spacing = falls.get(0).width();
    takeoverBias =
        Takeovers.bias(
            parts.get(3).stream().map(Trace::means).filter(shares -> shares.length > 0).toList(),
            spacing);
  }

  static int window(int rung) {
    return 2 * LAGS.get(rung);
  }

  static boolean walksForward(Signal signal) {
    return signal.isDiagonal() && !signal.isEnergy();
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

  /** One part of every population, with the weights measured from one energy. */
  private List<Trace> weighted(int part, int rung) {
    double common = mean(falls);
    return IntStream.range(0, falls.size())
        .mapToObj(
            k ->
                parts
                    .get(part)
                    .get(k)
                    .transformed(0, Math.exp(2 * lag(rung) * (common - falls.get(k).mean()))))
        .toList();
  }

  /** The relative variance of a rung's weights, by which they widen its error. */
  double spread(int rung) {
    List<Trace> weights = weighted(2 * RUNGS + rung, rung);
    double mean = mean(weights);
    return Estimate.weightedMean(weights, own -> own.variance() + Math.pow(own.mean() - mean, 2))
        / (mean * mean);
  }

  /**
   * For each signal, series whose mean and error are those of the weighted mean, to first order.
   */
  List<List<Trace>> signals(boolean forward, int rung) {
    return IntStream.range(0, observable.parts().size())
        .mapToObj(
            signal ->
                ratio(
                    signal * PARTS, forward && walksForward(observable.parts().get(signal)), rung))
        .toList();
  }

  private List<Trace> ratio(int first, boolean forward, int rung) {
    List<Trace> sums = weighted(first + (forward ? RUNGS : 0) + rung, rung);
    List<Trace> weights = weighted(first + 2 * RUNGS + rung, rung);
    double weight = mean(weights);
    double value = mean(sums) / weight;
    return IntStream.range(0, sums.size())
        .mapToObj(
            k -> sums.get(k).plus(-value, weights.get(k)).transformed(value * weight, 1 / weight))
        .toList();
  }

  List<List<Trace>> guideSignals() {
    return IntStream.range(0, observable.parts().size())
        .mapToObj(signal -> parts.get(signal * PARTS + PARTS - 1))
        .toList();
  }

  List<Trace> rung(boolean forward, int rung) {
    return combined(signals(forward, rung));
  }

  List<Trace> combined(List<List<Trace>> signals) {
    return observable instanceof Signal
        ? signals.get(0)
        : new Jackknife(observable::combine, signals).traces();
  }

  /** The energy during the burn-in. */
  List<Projected.Stage> fall() {
    double[][] energies =
        Trace.aligned(falls.subList(0, Math.min(falls.size(), Estimate.DIAGNOSED_CHAINS)));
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
