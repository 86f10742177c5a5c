package groundwalk.physics.dynamics;

import static groundwalk.physics.state.BondState.LANES;

/** Picks one of eight lanes by weight, with no branch to mispredict. */
public final class LaneSearch {
  private final double[] before = new double[LANES];

  /** Takes eight weights, and returns their sum. */
  public double accumulate(double[] weights, int at) {
    double last = weights[at + 7] + weights[at + 6];
    double two = weights[at] + weights[at + 1];
    double four = two + (weights[at + 2] + weights[at + 3]);
    double six = four + (weights[at + 4] + weights[at + 5]);
    before[7] = six + weights[at + 6];
    before[6] = six;
    before[5] = four + weights[at + 4];
    before[4] = four;
    before[3] = two + weights[at + 2];
    before[2] = two;
    before[1] = weights[at];
    return six + last;
  }

  public int find(double target) {
    return LANES
        - 1
        + (below(target, before[7]) + below(target, before[6]))
        + (below(target, before[5]) + below(target, before[4]))
        + (below(target, before[3]) + below(target, before[2]) + below(target, before[1]));
  }

  /** The weight of all earlier lanes. */
  public double before(int lane) {
    return before[lane];
  }

  /** -1 if a is less than b, else 0. Doubles from zero up sort as their bits do, and faster. */
  public static int below(double a, double b) {
    return (int) ((Double.doubleToRawLongBits(a) - Double.doubleToRawLongBits(b)) >> 63);
  }

  public static double sum(double[] sums, int at) {
    return ((sums[at + LANES - 1] + sums[at]) + (sums[at + 1] + sums[at + 2]))
        + ((sums[at + 3] + sums[at + 4]) + (sums[at + 5] + sums[at + 6]));
  }
}
