package groundwalk.method.sampling;

/**
 * What states that a run may have missed can add to its mean, by {@link RareStates#floor}.
 *
 * <p>The part from far states is a Poisson limit: a run that saw no excursion has missed more than
 * five times that part once in 20,000 runs. So it holds as an error by itself, and calls for a
 * longer run only where it is large enough to matter. The part from rare neighbours is no limit,
 * since it is what a sample of them does add.
 *
 * @param ofNeighbours the part of the whole that comes from rare neighbours
 * @param scale the size of the mean, or of its operator if that is smaller
 */
public record ErrorFloor(double whole, double ofNeighbours, double scale) {
  public static final ErrorFloor NONE = new ErrorFloor(0, 0, 0);

  /** A floor below this share of the scale leaves three digits of the mean. */
  private static final double HARMLESS = 1e-3;

  /** An error holds even if one that is this many times smaller is rough. */
  private static final int AMPLE = 10;

  /** The part that a run must bring below its measured error. */
  double doubtful() {
    return isHarmless() ? ofNeighbours : whole;
  }

  /**
   * Whether the far states set the error by such a margin that it does not matter how rough the
   * measured one is.
   */
  boolean covers(double measuredError) {
    return isHarmless() && whole > AMPLE * Math.max(ofNeighbours, measuredError);
  }

  private boolean isHarmless() {
    return whole <= HARMLESS * scale;
  }
}
