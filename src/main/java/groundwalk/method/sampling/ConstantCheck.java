package groundwalk.method.sampling;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Displaced;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells a true constant from a value that a run never saw change. */
final class ConstantCheck {
  /** What a solver's residual may leave at a typical amplitude, in units of the rounding. */
  private static final double RESIDUAL = 100;

  /** A vector up to this size is searched whole. */
  private static final int LISTED_SITES = 20;

  /**
   * A diagonal value has no residual, but its sum may round differently in each state. In units of
   * the rounding.
   */
  private static final double DIAGONAL_ROUNDING = 1e3;

  /**
   * Neighbours times sites around one start, and sites squared times starts: each keeps the search
   * well below a second.
   */
  private static final double NEIGHBOUR_WORK = 1e5;

  private static final double START_WORK = 1e8;

  /**
   * A value that differs on a tenth of the support escapes so many starts once in 1,000 searches.
   */
  private static final int MOST_STARTS = 64;

  private ConstantCheck() {}

  /** The distance to another value, from points all over the support and their neighbours, or 0. */
  static double deviation(Estimator observable, Model model, double value) {
    if (observable.isEnergy() && model.known().isGroundState()) {
      return 0;
    }
    State state = model.state();
    double sites = model.sites();
    RandomStream random = RandomStream.stream(0, "constants");
    MutableComplex typical = new MutableComplex();
    state.logAmplitude(state.randomStart(random), typical);
    MutableComplex ratio = new MutableComplex();
    double[] largest = {0};
    if (observable.isDiagonal() && state.vector().isPresent() && sites <= LISTED_SITES) {
      return IntStream.range(0, 1 << model.sites())
          .filter(index -> state.vector().orElseThrow().probability(index) > 0)
          .mapToDouble(
              index ->
                  deviation(
                      observable,
                      state.walker(Bits.ofIndex(index, model.sites())),
                      List.of(),
                      1,
                      value))
          .max()
          .orElseThrow();
    }
    for (byte[] bits : starts(observable, model, random)) {
      List<Walker> others =
          Stream.generate(() -> state.walker(state.randomStart(random)))
              .limit(observable.replicas() - 1L)
              .toList();
      state.logAmplitude(bits, ratio);
      double size = Math.exp(ratio.re - typical.re);
      Walker walker = state.walker(bits);
      largest[0] = Math.max(largest[0], deviation(observable, walker, others, size, value));
      double share = NEIGHBOUR_WORK / sites / model.hamiltonian().connections();
      model
          .hamiltonian()
          .connect(
              bits,
              new Flips(bits.length),
              (flips, re, im) -> {
                if (random.uniform() < share) {
                  walker.ratio(flips, ratio);
                  double step = Math.sqrt(ratio.norm());
                  if (step > 0) {
                    largest[0] =
                        Math.max(
                            largest[0],
                            deviation(
                                observable,
                                new Displaced(walker, flips),
                                others,
                                size * step,
                                value));
                  }
                }
              });
    }
    return largest[0];
  }

  private static List<byte[]> starts(Estimator observable, Model model, RandomStream random) {
    State state = model.state();
    List<byte[]> starts = new ArrayList<>();
    for (byte[] order : List.of(Bits.neel(model.sites()), new byte[model.sites()])) {
      starts.addAll(List.of(order, Bits.mirrored(order)));
    }
    double affordable =
        Math.max(2, Math.min(MOST_STARTS, START_WORK / model.sites() / model.sites()));
    for (int tries = 0; tries < affordable; tries++) {
      starts.add(tries % 4 == 0 ? state.randomStart(random) : state.dispersedStart(random));
      if (tries % 4 < 2) {
        starts.add(observable.witness(starts.get(starts.size() - 1)));
      }
    }
    starts.removeIf(bits -> state.objectionTo(bits).isPresent());
    return starts;
  }

  /** A ratio to a tiny amplitude is known only roughly, so it counts by that amplitude's size. */
  private static double deviation(
      Estimator observable, Walker walker, List<Walker> others, double size, double value) {
    double difference =
        Math.abs(
            observable.value(Stream.concat(Stream.of(walker), others.stream()).toList()) - value);
    boolean real =
        observable.isDiagonal()
            ? difference > DIAGONAL_ROUNDING * observable.rounding()
            : difference * Math.min(1, size) > RESIDUAL * observable.rounding();
    return real ? Math.min(difference, 2 * observable.magnitude()) : 0;
  }
}
