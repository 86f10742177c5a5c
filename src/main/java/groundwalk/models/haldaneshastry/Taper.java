package groundwalk.models.haldaneshastry;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Splits what a hop across one bond adds to log P into a near part, which ends at {@link #reach},
 * and a smooth far part. It bounds what the far parts of many hops can add up to.
 */
final class Taper {

  /** A ring up to this size has no far part. */
  static final int WHOLE_SITES = 224;

  /** The most net crossings of a bond between two refreshes. */
  static final int MOST_CROSSINGS = 3;

  /** The most that the far parts may add at a point of the coarse grid. */
  static final float MOST_SHIFT = 3;

  /** The spacing of that grid. */
  static final int GRID = 32;

  /**
   * What single precision can do to a product of two weights, in the hops that {@link Backlog}
   * allows.
   */
  static final double DRIFT = 1.2e-3;

  /** The bound is the same for all longer hops. */
  static final int LONGEST = 1024;

  final int sites;
  final boolean whole;

  /** The lanes that a hop changes, in whole vectors. It grows as the root of the size. */
  final int window;

  final int reach;

  /** The most by which the far parts may differ between neighbouring points of the grid. */
  final float mostTilt;

  /**
   * By lane from the bond's, within the row less the bond's phase, from -15 on; then the
   * reciprocals, and ones. All are halved.
   */
  final float[] near = new float[3 * Lanes.TABLE];

  /** Entry m holds the far part at the distance 2 L - m, so that it lines up with rising bonds. */
  final float[] far;

  /**
   * For each phase of a bond within the grid: the far part at the points from -{@link #points} on.
   */
  final float[] coarse;

  /** Whole vectors of them, which go on past the end of the ring. */
  final int points;

  /** By r: the variation of the far part at distances of r and more, times the most crossings. */
  final double[] tails;

  /** By distance: no true rate is below this share of its cached one, or above the reciprocal. */
  private final double[] surely = new double[LONGEST + 2];

  private final double[] ceilings;

  Taper(double[] logChord, double[] hop) {
    sites = logChord.length;
    whole = sites <= WHOLE_SITES;
    window = Lanes.SWEPT * (sites < 3000 ? 1 : sites < 24_000 ? 2 : 4);
    reach = window * Lanes.ROWS / 2 - 24;
    mostTilt = 60f / reach;
    IntToDoubleFunction step =
        d -> logChord[Math.floorMod(d - 1, sites)] - logChord[Math.floorMod(d, sites)];
    double[] smooth = new double[sites];
    for (int d = 1 - sites / 2; d <= sites / 2 && !whole; d++) {
      double x = (d - 0.5) / (reach + 0.5);
      smooth[Math.floorMod(d, sites)] =
          Math.abs(x) < 1 ? step.applyAsDouble(reach + 1) * x * (2 - x * x) : step.applyAsDouble(d);
    }
    IntToDoubleFunction farPart = d -> smooth[Math.floorMod(d, sites)];
    for (int at = 0; at < Lanes.TABLE; at++) {
      int d =
          (at % Lanes.TABLE_LANES - Lanes.TABLE_LANES / 2) * Lanes.ROWS
              + at / Lanes.TABLE_LANES
              - (Lanes.ROWS - 1);
      double log =
          whole || Math.abs(d - 0.5) < reach ? step.applyAsDouble(d) - farPart.applyAsDouble(d) : 0;
      near[at] = (float) StrictMath.exp(log) / 2;
      near[Lanes.TABLE + at] = (float) StrictMath.exp(-log) / 2;
      near[2 * Lanes.TABLE + at] = 0.5f;
    }
    far = new float[4 * sites];
    for (int at = 0; at < far.length; at++) {
      far[at] = (float) farPart.applyAsDouble(-at);
    }
    points = whole ? 0 : 16 * ((sites + Math.min(sites / 2, LONGEST) + GRID) / GRID / 16 + 1);
    coarse = new float[GRID * 2 * points];
    for (int at = 0; at < coarse.length; at++) {
      coarse[at] =
          (float) farPart.applyAsDouble((at % (2 * points) - points) * GRID - at / (2 * points));
    }
    tails = new double[sites / 2 + 2];
    double bends = 0;
    for (int d = sites / 2; d >= 0; d--) {
      double slope = farPart.applyAsDouble(d + 1) - farPart.applyAsDouble(d);
      tails[d] = tails[d + 1] + 2 * MOST_CROSSINGS * Math.abs(slope);
      bends +=
          2
              * MOST_CROSSINGS
              * Math.abs(slope - farPart.applyAsDouble(d) + farPart.applyAsDouble(d - 1));
    }
    // Between the grid's points, the bends bound the error of a straight line. The rest is for
    // rounding.
    double bend = 2 * (bends * GRID * GRID / 8 + 0.01);
    // The grid is checked only now and then.
    double unchecked =
        Backlog.CHECK_EVERY
            * IntStream.range(0, sites)
                .mapToDouble(d -> Math.abs(farPart.applyAsDouble(d + GRID) - smooth[d]))
                .max()
                .orElseThrow();
    double tilt = (mostTilt + unchecked + 0.02) / GRID;
    double steepest = Math.min(tails[0], tilt + bends * GRID / 2);
    double range =
        whole
            ? 0
            : 2 * (MOST_SHIFT + Backlog.CHECK_EVERY * Arrays.stream(smooth).max().orElseThrow())
                + bend;
    Arrays.setAll(
        surely,
        d ->
            StrictMath.exp(
                -DRIFT
                    - (d > LONGEST
                        ? range
                        : Math.min(Math.min(range, d * steepest), bend + d * tilt))));
    ceilings = new double[sites + 1];
    for (int d = sites / 2; d > 0; d--) {
      ceilings[d] = Math.max(ceilings[d + 1], hop[d] / surely(d));
    }
  }

  double surely(int distance) {
    return surely[Math.min(distance, LONGEST + 1)];
  }

  /** What multiplies the cached A B in a bound on every hop of this length or more. */
  double ceiling(int distance) {
    return ceilings[distance];
  }
}
