package groundwalk.physics.observable;

import groundwalk.core.MutableComplex;
import groundwalk.core.Numbers;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/**
 * Controls for correlators in a singlet, where Z Z has the mean of X X. With r the size of the
 * ratio for exchanging an unlike pair, r f(r) also has mean zero if f(1/r) = -f(r). Together they
 * cancel nearly all of a correlator's noise, if it is taken at the same instants.
 *
 * @param correlators the nearest comes first, since it helps the others
 * @param moves further controls, which follow these
 */
public record SingletControls(
    List<PairMean> correlators, @Nullable Controls moves, double interval, int sites)
    implements Controls {
  /** For each correlator: four controls, then itself. */
  private static final int SERIES = 5;

  /**
   * Beyond the nearest pairs r has a heavy tail, so those controls fade as r nears this or its
   * reciprocal.
   */
  private static final double LARGEST_RATIO = 32;

  /**
   * A fit on few states can be exact on those seen and far off on the rest, so each control needs
   * this many.
   */
  private static final int STATES_PER_CONTROL = 8;

  /** Takes the time in which each site moves about once. */
  public static Optional<Controls> of(
      QuantumSystem model, List<Estimator> observables, @Nullable Controls moves, double timeUnit) {
    List<PairMean> wanted =
        Estimator.only(PairMean.class, observables).stream().filter(Estimator::isDiagonal).toList();
    if (wanted.isEmpty() || model.sites() < 4 || !model.known().isSinglet()) {
      return Optional.empty();
    }
    List<PairMean> all = Stream.concat(Stream.of(new Zz(1)), wanted.stream()).distinct().toList();
    // The nearest gains so much that it needs few instants. Many correlators make an instant dear.
    double interval =
        all.size() == 1
            ? 1
            : Numbers.powerOfTwoAtMost(Math.min(4, Math.max(0.5, all.size() / 32.0)));
    return Optional.of(new SingletControls(all, moves, interval * timeUnit, model.sites()));
  }

  @Override
  public int count() {
    return SERIES * correlators.size() + (moves == null ? 0 : moves.count());
  }

  @Override
  public double grain(Estimator observable) {
    return correlators.contains(observable)
        ? interval / sites * (observable.equals(correlators.get(0)) ? 1 : LARGEST_RATIO / 4)
        : 0;
  }

  @Override
  public List<Integer> serving(Estimator observable) {
    int own = SERIES * correlators.indexOf(observable);

    Stream<Integer> further =
        moves == null
            ? Stream.empty()
            : moves.serving(observable).stream()
                .map(number -> SERIES * correlators.size() + number);
    return own < 0
        ? further.toList()
        : Stream.concat(
                Stream.concat(Stream.of(own, own + 1, own + 2, own + 3, 0, 1), further)
                    .distinct()
                    .limit(most()),
                Stream.of(own + 4))
            .toList();
  }

  /** Shifts, a reflection and flipping all bits may make states alike. */
  private long most() {
    return (long)
        Math.max(
            1,
            CombinatoricsUtils.binomialCoefficientDouble(
                    Math.min(sites, 32), Math.min(sites, 32) / 2)
                / (4 * sites)
                / STATES_PER_CONTROL);
  }

  @Override
  public Consumer<double[]> at(Walker walker) {
    Consumer<double[]> ofMoves = moves == null ? values -> {} : moves.at(walker);
    double[] further = new double[moves == null ? 0 : moves.count()];
    Flips pair = new Flips(2);
    MutableComplex ratio = new MutableComplex();
    return values -> {
      for (int k = 0; k < correlators.size(); k++) {
        evaluate(correlators.get(k), walker, pair, ratio, values, SERIES * k);
      }
      ofMoves.accept(further);
      System.arraycopy(further, 0, values, SERIES * correlators.size(), further.length);
    };
  }

  private void evaluate(
      PairMean correlator,
      Walker walker,
      Flips pair,
      MutableComplex ratio,
      double[] values,
      int at) {
    byte[] bits = walker.bits();
    int pairs = 0;
    int unlike = 0;
    double exchanges = 0;
    double first = 0;
    double second = 0;
    double root = 0;
    for (int site = 0; site < sites; site++) {
      int partner = correlator.partner(site, sites);
      pairs += partner < 0 ? 0 : 1;
      if (partner >= 0 && bits[site] != bits[partner]) {
        walker.ratio(pair.setPair(site, partner), ratio);
        double square = ratio.norm();
        double size = Math.sqrt(square);
        unlike++;
        // The ends of an exchange share it by their probabilities, which bounds this one.
        exchanges += 2 * ratio.re / (1 + square);
        double weight =
            at == 0
                ? size
                : size
                    * square
                    / (square + (square * square + 1) / (LARGEST_RATIO * LARGEST_RATIO));
        first += weight * (size - 1) / (size + 1);
        second += weight * (square - 1) / (square + 1);
        root += weight * (Math.sqrt(size) - 1) / (Math.sqrt(size) + 1);
      }
    }
    values[at + 4] = 1 - 2.0 * unlike / pairs;
    values[at] = values[at + 4] - exchanges / pairs;
    values[at + 1] = second / pairs;
    values[at + 2] = first / pairs;
    values[at + 3] = root / pairs;
  }
}
