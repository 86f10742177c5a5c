package groundwalk.physics.haldaneshastry;

import groundwalk.core.Packer;
import groundwalk.core.Simd;
import groundwalk.core.Unpacker;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The far part of log P at the start of each lane, and how worn the lane's snapshot is. A lane has
 * an allowance. It loses what its point has moved, and for each hop the most that the rest of log P
 * can have changed there.
 */
final class Grid {
  /** What a whole allowance lets log P change by: at a site, and from one site to the next. */
  static final double SHIFT = 0.6;

  static final double TILT = 0.05;

  static final int ALLOWANCE = (int) (SHIFT / Taper.UNIT);

  /** Bonds this close share their wear. */
  static final int GROUP = 4;

  /** By point; point p lies at the start of lane p - 1. */
  final int[] far;

  final int[] farAtSnapshot;

  /** The allowance that the hops have left. */
  final int[] left;

  private final boolean vectorised;

  Grid(int points, boolean vectorised) {
    this.vectorised = vectorised;
    far = new int[points];
    farAtSnapshot = new int[points];
    left = new int[points];
  }

  void renew(int lane) {
    left[lane + 1] = ALLOWANCE;
    farAtSnapshot[lane + 1] = far[lane + 1];
  }

  /** For a lane that holds no site, or that gets its snapshot anyway. */
  void exempt(int lane) {
    left[lane + 1] = Integer.MAX_VALUE;
    farAtSnapshot[lane + 1] = far[lane + 1];
  }

  /** Or the number of points, if no lane is. */
  int firstWornOut() {
    for (int point = vectorised ? Vectors.skip(this) : 0; point < far.length; point++) {
      if (left[point] - Math.abs(far[point] - farAtSnapshot[point]) < 0) {
        return point - 1;
      }
    }
    return far.length;
  }

  void save(Packer out) {
    out.putInts(farAtSnapshot).putInts(left);
  }

  void restore(Unpacker in) {
    in.getInts(farAtSnapshot);
    in.getInts(left);
  }

  private static final class Vectors {
    private static final VectorSpecies<Integer> SPECIES = Simd.Species.INTS;

    static int skip(Grid grid) {
      int point = 0;
      while (point < grid.far.length
          && !IntVector.fromArray(SPECIES, grid.left, point)
              .sub(
                  IntVector.fromArray(SPECIES, grid.far, point)
                      .sub(IntVector.fromArray(SPECIES, grid.farAtSnapshot, point))
                      .abs())
              .lt(0)
              .anyTrue()) {
        point += SPECIES.length();
      }
      return point;
    }
  }
}
