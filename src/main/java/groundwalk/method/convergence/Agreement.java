package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.physics.observable.Estimator;
import groundwalk.statistics.RHat;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whether pilot chains agree, by plain R-hat over the quantities that they watch. */
public final class Agreement {
  /** R-hat squared less one, for chains that have run for about 16 autocorrelation times. */
  private static final double EXCESS = 0.06;

  /** Added to the number of quantities, so that chance seldom fails a single one. */
  private static final double SPARE_QUANTITIES = 4;

  /**
   * One quantity that is watched.
   *
   * @param chains its series in each chain
   * @param rounding differences up to this size are no variation
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Watched(double[][] chains, double rounding) {
    /**
     * Takes each chain's values with one row for each estimator, and leaves out those that are not
     * wanted.
     */
    public static List<Watched> of(
        List<double[][]> values, List<Estimator> estimators, Predicate<Estimator> wanted) {
      return IntStream.range(0, estimators.size())
          .filter(row -> wanted.test(estimators.get(row)))
          .mapToObj(
              row ->
                  new Watched(
                      values.stream().map(own -> own[row]).toArray(double[][]::new),
                      estimators.get(row).rounding()))
          .toList();
    }

    boolean varies() {
      return Stream.of(chains)
          .flatMapToDouble(Arrays::stream)
          .anyMatch(value -> Math.abs(value - chains[0][0]) > rounding);
    }
  }

  private Agreement() {}

  /** Quantities that only rounding moves are left out. */
  public static boolean holds(List<Watched> watched) {
    return mayHoldAfter(1, watched);
  }

  /**
   * Whether chains that are so many times as long could agree. R-hat squared less one falls as one
   * over the length.
   */
  public static boolean mayHoldAfter(double factor, List<Watched> watched) {
    List<Watched> varying = watched.stream().filter(Watched::varies).toList();
    return varying.stream()
        .noneMatch(
            each ->
                RHat.plain(each.chains)
                    > limit(factor * EXCESS, each.chains.length, varying.size()));
  }

  /** Takes the sites with a 1, for each chain and instant, and some functions of them. */
  static boolean onModes(List<BitSet[]> chains, List<ToDoubleFunction<BitSet>> modes) {
    return agreeOn(chains, modes.size(), (own, mode) -> series(own, 0, modes.get(mode)));
  }

  /** Takes the sites with a 1, for each chain and instant. */
  static boolean onOccupations(List<BitSet[]> chains, int sites) {
    return agreeOn(chains, sites, (own, site) -> series(own, 0, ones -> ones.get(site) ? 1 : 0))
        && agreeOnPatterns(chains, sites);
  }

  /**
   * A weak order hides in each site's noise, but not in their sum. So each chain's own pattern is
   * learnt from the first half of its instants, and looked for in the second half of all chains.
   */
  private static boolean agreeOnPatterns(List<BitSet[]> chains, int sites) {
    int half = chains.get(0).length / 2;
    double[][] patterns = new double[chains.size()][sites];
    double[] common = new double[sites];
    for (int chain = 0; chain < patterns.length; chain++) {
      double[] pattern = patterns[chain];
      for (int instant = 0; instant < half; instant++) {
        chains.get(chain)[instant].stream().forEach(site -> pattern[site]++);
      }
      Arrays.setAll(common, site -> common[site] + pattern[site]);
    }
    for (double[] pattern : patterns) {
      Arrays.setAll(pattern, site -> chains.size() * pattern[site] - common[site]);
    }
    return agreeOn(
        chains,
        patterns.length,
        (own, chain) -> series(own, half, ones -> Bits.overlap(ones, patterns[chain])));
  }

  private static double[] series(BitSet[] own, int from, ToDoubleFunction<BitSet> quantity) {
    double[] series = new double[own.length - from];
    Arrays.setAll(series, instant -> quantity.applyAsDouble(own[from + instant]));
    return series;
  }

  private static boolean agreeOn(
      List<BitSet[]> chains, int quantities, BiFunction<BitSet[], Integer, double[]> series) {
    double limit = limit(EXCESS, chains.size(), quantities);
    return IntStream.range(0, quantities)
        .mapToObj(k -> chains.stream().map(own -> series.apply(own, k)).toArray(double[][]::new))
        .noneMatch(all -> RHat.plain(all) > limit);
  }

  /**
   * The limit on R-hat. Its excess is a chi-squared variable over its degrees of freedom d, which
   * passes 1 + 2 sqrt(x) + 2 x with a probability below exp(-d x) (Laurent and Massart 2000). The x
   * is chosen for the largest of so many quantities.
   */
  private static double limit(double excess, int chains, int quantities) {
    double tail = Math.log(SPARE_QUANTITIES + quantities) / (chains - 1);
    return Math.sqrt(1 + excess * (1 + 2 * Math.sqrt(tail) + 2 * tail));
  }
}
