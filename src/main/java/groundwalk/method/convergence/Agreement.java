package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.statistics.RHat;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Whether pilot chains tell the same story, by plain R-hat over the quantities that they watch. */
public final class Agreement {
  /** R-hat squared less one, for chains that have run for about 16 autocorrelation times. */
  private static final double EXCESS = 0.06;

  private Agreement() {}

  static boolean holds(List<PilotChain> legs, Model model, List<Estimator> watched) {
    List<ToDoubleFunction<BitSet>> modes = model.slowModes();
    List<BitSet[]> occupations = legs.stream().map(PilotChain::occupations).toList();
    return holds(legs.stream().map(PilotChain::values).toList(), watched)
        && agreeOn(occupations, modes.size(), (leg, mode) -> series(leg, 0, modes.get(mode)))
        && onOccupations(occupations, model.sites());
  }

  /** Takes the sites with a 1, for each chain and instant. */
  static boolean onOccupations(List<BitSet[]> legs, int sites) {
    return agreeOn(legs, sites, (leg, site) -> series(leg, 0, ones -> ones.get(site) ? 1 : 0))
        && agreeOnPatterns(legs, sites);
  }

  /** The same as below, without the estimators that are passed over. */
  public static boolean holds(
      List<double[][]> chains, List<Estimator> watched, Predicate<Estimator> passedOver) {
    int[] rows =
        IntStream.range(0, watched.size())
            .filter(row -> !passedOver.test(watched.get(row)))
            .toArray();
    return holds(
        chains.stream()
            .map(own -> Arrays.stream(rows).mapToObj(row -> own[row]).toArray(double[][]::new))
            .toList(),
        Arrays.stream(rows).mapToObj(watched::get).toList());
  }

  /**
   * Takes each chain's series, one for each estimator. Those that only rounding moves are left out.
   */
  public static boolean holds(List<double[][]> chains, List<Estimator> watched) {
    int[] varying =
        IntStream.range(0, watched.size())
            .filter(
                row ->
                    chains.stream()
                        .flatMapToDouble(own -> Arrays.stream(own[row]))
                        .anyMatch(
                            value ->
                                Math.abs(value - chains.get(0)[row][0])
                                    > watched.get(row).rounding()))
            .toArray();
    return agreeOn(chains, varying.length, (own, row) -> own[varying[row]]);
  }

  /**
   * A weak order hides in each site's noise, but not in their sum. So each chain's own pattern is
   * learnt from the first half of its instants, and looked for in the second half of all chains.
   */
  private static boolean agreeOnPatterns(List<BitSet[]> legs, int sites) {
    int half = legs.get(0).length / 2;
    double[][] patterns = new double[legs.size()][sites];
    double[] common = new double[sites];
    for (int chain = 0; chain < patterns.length; chain++) {
      double[] pattern = patterns[chain];
      for (int instant = 0; instant < half; instant++) {
        legs.get(chain)[instant].stream().forEach(site -> pattern[site]++);
      }
      Arrays.setAll(common, site -> common[site] + pattern[site]);
    }
    for (double[] pattern : patterns) {
      Arrays.setAll(pattern, site -> legs.size() * pattern[site] - common[site]);
    }
    return agreeOn(
        legs,
        patterns.length,
        (leg, chain) -> series(leg, half, ones -> Bits.overlap(ones, patterns[chain])));
  }

  private static double[] series(BitSet[] leg, int from, ToDoubleFunction<BitSet> quantity) {
    double[] series = new double[leg.length - from];
    Arrays.setAll(series, instant -> quantity.applyAsDouble(leg[from + instant]));
    return series;
  }

  /** The limit allows for the largest of so many chi-squared variables. */
  private static <L> boolean agreeOn(
      List<L> legs, int quantities, BiFunction<L, Integer, double[]> series) {
    double tail = Math.log(4.0 + quantities) / (legs.size() - 1);
    double limit = Math.sqrt(1 + EXCESS * (1 + 2 * Math.sqrt(tail) + 2 * tail));
    return IntStream.range(0, quantities)
        .mapToObj(k -> legs.stream().map(leg -> series.apply(leg, k)).toArray(double[][]::new))
        .noneMatch(chains -> RHat.plain(chains) > limit);
  }
}
