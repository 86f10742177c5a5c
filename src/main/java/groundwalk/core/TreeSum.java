package groundwalk.core;

import java.util.function.IntFunction;

/** Sums of arrays whose rounding does not depend on who adds which part. */
public final class TreeSum {
  private TreeSum() {}

  /**
   * Adds in a binary tree, so the digits are the same however tasks share the terms, as long as
   * each has a block whose size is a power of two. It asks for the terms in order, and may
   * overwrite them.
   */
  public static double[] of(int from, int to, IntFunction<double[]> term) {
    if (to - from == 1) {
      return term.apply(from);
    }
    int middle = from + Integer.highestOneBit(to - from - 1);
    double[] sum = of(from, middle, term);
    double[] rest = of(middle, to, term);
    for (int k = 0; k < sum.length; k++) {
      sum[k] += rest[k];
    }
    return sum;
  }
}
