package groundwalk.method;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An iteration in which workers sample at a position, and the sum of what they find gives the next.
 * Positions and workers are saved bytes, so that any step can be stored and taken again.
 */
public interface Search extends Serializable {
  int sites();

  /** The name of its result in the run's folder. */
  String file();

  int workers();

  Footprint footprint();

  /** The most numbers in the sums of a step. */
  int mostSums();

  byte[] start();

  /** For the workers from number {@code first} on, where one that has not begun has no bytes. */
  Harvest sample(byte[] position, int first, List<byte[]> workers);

  Step step(byte[] position, double[] sums);

  /** The file's content, once the search has ended. */
  Optional<byte[]> result(byte[] position);

  /** The workers after their turn, and their sums added by {@link #sum}. */
  @SuppressWarnings("ArrayRecordComponent") // Shipped, never compared.
  record Harvest(List<byte[]> workers, double[] sums) implements Serializable {}

  @SuppressWarnings("ArrayRecordComponent")
  record Step(byte[] position, Iteration iteration) {}

  /**
   * What one step saw, before it moved.
   *
   * @param note what the user should hear of it
   */
  record Iteration(
      int iteration,
      double energy,
      double error,
      double variance,
      long samples,
      double stepSize,
      @Nullable String note)
      implements Serializable {}

  /**
   * Adds in a binary tree, so the digits are the same however tasks share the workers, as long as
   * each has a block whose size is a power of two. It may overwrite the terms.
   */
  static double[] sum(int from, int to, IntFunction<double[]> term) {
    if (to - from == 1) {
      return term.apply(from);
    }
    int middle = from + Integer.highestOneBit(to - from - 1);
    double[] sum = sum(from, middle, term);
    double[] rest = sum(middle, to, term);
    for (int k = 0; k < sum.length; k++) {
      sum[k] += rest[k];
    }
    return sum;
  }
}
