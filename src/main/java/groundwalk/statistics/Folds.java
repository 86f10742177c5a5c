package groundwalk.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Cuts a run into parts for cross-validation, so that what is fitted on the other parts can be
 * measured on each. Chains are dealt into the folds, and a lone chain is cut into stretches
 * instead.
 */
public record Folds(int chains) {
  /** Each fit then has seven eighths of the data, and never the part that it is used on. */
  static final int MOST = 8;

  public int count() {
    return chains > 1 ? Math.min(MOST, chains) : MOST;
  }

  /** Takes how many full bins the chain has. Its unfinished bin comes after them. */
  int of(int chain, int bin, int bins) {
    return chains > 1 ? chain % MOST : bin >= bins ? MOST - 1 : bin * MOST / bins;
  }

  /** The time integral of a series over all other folds. */
  public double sumWithout(int fold, List<Trace> traces) {
    double sum = 0;
    for (int chain = 0; chain < chains; chain++) {
      Trace trace = traces.get(chain);
      int bins = trace.means().length;
      int last = of(chain, bins, bins) == fold ? 0 : 1;
      sum += last * trace.mean() * trace.time();
      for (int bin = 0; bin < bins; bin++) {
        sum += ((of(chain, bin, bins) == fold ? 0 : 1) - last) * trace.means()[bin] * trace.width();
      }
    }
    return sum;
  }

  /**
   * The series that follows each fold's own version within that fold. Takes a version's trace by
   * its fold and the chain.
   */
  public List<Trace> spliced(BiFunction<Integer, Integer, Trace> version) {
    if (chains > 1) {
      return IntStream.range(0, chains)
          .mapToObj(chain -> version.apply(chain % MOST, chain))
          .toList();
    }
    List<Trace> versions =
        IntStream.range(0, MOST).mapToObj(fold -> version.apply(fold, 0)).toList();
    Trace last = versions.get(MOST - 1);
    double[] bins = new double[last.means().length];
    Arrays.setAll(bins, bin -> versions.get(of(0, bin, bins.length)).means()[bin]);
    return List.of(
        last.with(
            last.mean()
                + (Series.sum(bins) - Series.sum(last.means())) * last.width() / last.time(),
            last.variance(),
            bins));
  }
}
