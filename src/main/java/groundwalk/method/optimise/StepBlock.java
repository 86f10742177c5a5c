package groundwalk.method.optimise;

import java.util.Arrays;

/**
 * Sums over consecutive steps, which show whether the energy still falls and whether the workers
 * agree.
 */
final class StepBlock {
  /**
   * Workers in different valleys differ far more than the steps do. Chance gives this ratio of the
   * two variances less than once in ten thousand blocks.
   */
  private static final double STUCK = 8;

  /** Of the energy: smaller changes do not count, and smaller errors are mostly rounding. */
  private static final double RESOLUTION = 1e-6;

  int steps;

  /**
   * The sums of the energy, of its error's square, and of the square of its change from step to
   * step.
   */
  double energies;

  double squares;
  double changes;

  /** The last step's energy. */
  double latest;

  /** The sums of the parameters. */
  double[] sums;

  StepBlock(int parameters) {
    sums = new double[parameters];
  }

  void add(double[] parameters, Covariances moments) {
    changes += steps == 0 ? 0 : Math.pow(moments.energy() - latest, 2);
    latest = moments.energy();
    steps++;
    energies += moments.energy();
    squares += moments.error() * moments.error();
    Arrays.setAll(sums, k -> sums[k] + parameters[k]);
  }

  double energy() {
    return energies / steps;
  }

  double[] meanParameters() {
    return Arrays.stream(sums).map(sum -> 1.0 / steps * sum).toArray();
  }

  /** The squared error of one step, from the spread of its workers. */
  private double spread() {
    return squares / steps;
  }

  /** The same, from the scatter of the steps. */
  private double scatter() {
    return changes / 2 / (steps - 1);
  }

  /** Whether the workers have frozen in different valleys. */
  boolean isStuck() {
    return spread() > STUCK * scatter() + Math.pow(RESOLUTION * energy(), 2);
  }

  /**
   * Whether the energy lies below that of an earlier block by no more than the error of their
   * difference.
   */
  boolean isFlatAfter(double earlier) {
    double error = Math.sqrt(2 * (isStuck() ? scatter() : spread()) / steps);
    return earlier - energy() <= Math.max(error, RESOLUTION * Math.abs(energy()));
  }
}
