package groundwalk.models.haldaneshastry;

import groundwalk.core.Packer;
import groundwalk.core.Simd;
import groundwalk.core.Unpacker;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The hops since the last refresh, whose far parts the cached weights lack. */
final class Backlog {
  /** Hops are counted in cells of this many sites, which bounds the rounding of each weight. */
  private static final int CELL = 128;

  static final int CHECK_EVERY = 8;

  /** The most that may reach one site. */
  private static final int MOST_HOPS = 4096;

  private static final int FIRST_REACH = 512;

  private final Taper taper;
  private final boolean vectorised;
  private final int sites;

  /** The net crossings of each bond, twice over so that no index wraps. */
  private final float[] crossings;

  /** The sum of the far parts at the grid's points; the last entry only repeats one. */
  private final float[] shifts;

  /** By cell, and at the end those since the grid was checked. */
  private final float[] hops;

  Backlog(Taper taper, boolean vectorised) {
    this.taper = taper;
    this.vectorised = vectorised;
    sites = taper.sites;
    crossings = new float[taper.whole ? 0 : 2 * sites];
    shifts = new float[taper.points + 1];

    hops = new float[sites / CELL + 2];
  }

  void clear() {
    Arrays.fill(crossings, 0);
    Arrays.fill(shifts, 0);
    Arrays.fill(hops, 0);
  }

  /**
   * Notes a hop across a bond, up for 1 and down for -1. Returns whether the taper's bounds still
   * hold.
   */
  boolean add(int bond, int direction) {
    boolean sound = ++hops[bond / CELL] * (2 * taper.reach / CELL + 3) < MOST_HOPS;
    if (taper.whole) {
      return sound;
    }
    crossings[sites + bond] = crossings[bond] += direction;
    int offset = (2 * (bond % Taper.GRID) + 1) * taper.points - bond / Taper.GRID;
    if (vectorised) {
      Vectors.shift(shifts, taper.coarse, offset, direction);
    } else {
      for (int point = 0; point < taper.points; point++) {
        shifts[point] += direction * taper.coarse[offset + point];
      }
    }
    if (++hops[hops.length - 1] == CHECK_EVERY) {
      shifts[taper.points] = shifts[taper.points - 1];
      hops[hops.length - 1] = 0;
      sound &=
          vectorised
              ? Vectors.isLevel(shifts, taper.mostTilt)
              : IntStream.range(0, taper.points)
                  .allMatch(
                      point ->
                          Math.abs(shifts[point]) < Taper.MOST_SHIFT
                              && Math.abs(shifts[point] - shifts[point + 1]) < taper.mostTilt);
    }
    return sound && Math.abs(crossings[bond]) <= Taper.MOST_CROSSINGS;
  }

  /**
   * The sign of what the cached log rate of a short hop lacks, less a threshold; or zero if it is
   * too close to tell. It sums ever wider windows, and bounds what lies beyond them.
   */
  int compare(int from, int displacement, double threshold) {
    int distance = Math.abs(displacement);
    int widest = sites / 16 * 8;
    for (int wanted = FIRST_REACH;
        !taper.whole
            && distance < Math.min(widest, FIRST_REACH) - 2
            && wanted < 4 * Math.max(widest, FIRST_REACH);
        wanted *= 4) {
      int reach = Math.min(wanted, widest);
      int first = from < reach ? from - reach + sites : from - reach;
      int atFrom = 2 * sites - reach;
      double excess =
          (vectorised
                  ? Vectors.sum(crossings, first, taper.far, atFrom, displacement, 2 * reach)
                  : sum(first, atFrom, displacement, 2 * reach))
              - threshold;
      if (Math.abs(excess) > Taper.DRIFT + distance * (taper.tails[reach - distance - 2] + 2e-4)) {
        return excess > 0 ? 1 : -1;
      }
    }
    return 0;
  }

  private double sum(int first, int atFrom, int displacement, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += crossings[first + k] * (taper.far[atFrom - displacement + k] - taper.far[atFrom + k]);
    }
    return sum;
  }

  void save(Packer out) {
    out.putFloats(crossings).putFloats(shifts).putFloats(hops);
  }

  void restore(Unpacker in) {
    Stream.of(crossings, shifts, hops).forEach(in::getFloats);
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> SPECIES = Simd.Species.FLOATS;

    static void shift(float[] shifts, float[] table, int offset, float direction) {
      FloatVector sign = FloatVector.broadcast(SPECIES, direction);
      for (int point = 0; point < shifts.length - 1; point += SPECIES.length()) {
        FloatVector.fromArray(SPECIES, table, offset + point)
            .fma(sign, FloatVector.fromArray(SPECIES, shifts, point))
            .intoArray(shifts, point);
      }
    }

    static boolean isLevel(float[] shifts, float mostTilt) {
      boolean level = true;
      for (int point = 0; point < shifts.length - 1; point += SPECIES.length()) {
        FloatVector shift = FloatVector.fromArray(SPECIES, shifts, point);
        FloatVector tilt = shift.sub(FloatVector.fromArray(SPECIES, shifts, point + 1));
        level &= shift.abs().lt(Taper.MOST_SHIFT).and(tilt.abs().lt(mostTilt)).allTrue();
      }
      return level;
    }

    /**
     * It may round otherwise than the scalar sum, since only sure answers are taken from either.
     */
    static double sum(
        float[] crossings, int first, float[] far, int atFrom, int displacement, int count) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int k = 0; k < count; k += SPECIES.length()) {
        sum =
            sum.add(
                FloatVector.fromArray(SPECIES, far, atFrom - displacement + k)
                    .sub(FloatVector.fromArray(SPECIES, far, atFrom + k))
                    .mul(FloatVector.fromArray(SPECIES, crossings, first + k)));
      }
      return sum.reduceLanes(VectorOperators.ADD);
    }
  }
}
