package groundwalk.physics.haldaneshastry;

import static groundwalk.physics.haldaneshastry.Lanes.SITES;
import static groundwalk.physics.haldaneshastry.Snapshots.SPAN;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.OR;

import groundwalk.core.Simd;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * log P within a known error, as a near part at every place and a far part on a grid. Both are sums
 * of integers, so they depend on the bits alone and never drift. Places past L repeat the ring.
 */
final class Field {
  /** Its lowest bit is the site's. */
  final int[] near;

  final Grid grid;

  private final Taper taper;
  private final boolean vectorised;
  private final int places;

  Field(Taper taper, boolean vectorised) {
    this.taper = taper;
    this.vectorised = vectorised;
    places = (taper.allLanes - 1) * SITES + SPAN;
    near = new int[places + 4 * Taper.PADDING];
    grid = new Grid(taper.points, vectorised);
  }

  /** Starts with the even sites filled, and carries the difference along the ring. */
  void reset(byte[] bits) {
    Arrays.setAll(near, place -> taper.nearInNeel[~place & 1]);
    Arrays.fill(grid.far, taper.farInNeel[1]);
    int surplus = 0;
    for (int bond = 0; bond < bits.length; bond++) {
      surplus += (~bond & 1) - bits[bond];
      if (surplus != 0) {
        cross(bond, surplus);
      }
    }
  }

  /**
   * Adds this many hops up across the bond after a site, and across its images. Returns false only
   * if no lane is worn out.
   */
  boolean cross(int bond, int hops) {
    int first = bond + 1 - taper.reach - (bond + 1 + taper.reach < taper.sites ? 0 : taper.sites);
    int steps = (2 * (bond & (SITES - 1)) + 1) * taper.points - Lanes.of(bond);
    int wear = (2 * ((bond & (SITES - 1)) / Grid.GROUP) + 1) * taper.points - Lanes.of(bond);
    if (vectorised) {
      return Vectors.cross(this, first, steps, wear, hops);
    }
    for (int start = first; start < places; start += taper.sites) {
      int end = Math.min(places, start + 2 * taper.reach + 1);
      for (int place = Math.max(0, start); place < end; place++) {
        near[place] += hops * taper.nearSteps[place - start];
      }
    }
    for (int point = 0; point < taper.points; point++) {
      grid.far[point] += hops * taper.farSteps[steps + point];
      grid.left[point] -= taper.wear[wear + point];
    }
    return true;
  }

  /** log P at the place so far up from a site, less that at the site. */
  double rise(int left, int distance) {
    int right = left + distance;
    int lane = Lanes.of(left);
    if (distance > Lanes.SHORT) {
      right -= right < taper.sites ? 0 : taper.sites;
      return Taper.UNIT * (at(Lanes.of(right), right) - at(lane, left));
    }
    return Taper.UNIT * (at(lane, right) - at(lane, left));
  }

  private double at(int lane, int place) {
    int k = place - lane * SITES;
    int[] far = grid.far;
    int own = far[lane + 1];
    return (near[place] + own)
        + ((double) taper.cubic[k] * (far[lane] - own)
            + (double) taper.cubic[SPAN + k] * (far[lane + 2] - own)
            + (double) taper.cubic[2 * SPAN + k] * (far[lane + 3] - own));
  }

  private static final class Vectors {
    private static final VectorSpecies<Integer> INTS = Simd.Species.INTS;
    private static final int WIDTH = INTS.length();

    /** The near part may run past its end, into the padding or the table's zeros. */
    static boolean cross(Field field, int first, int steps, int wear, int hops) {
      Taper taper = field.taper;
      int[] near = field.near;
      int[] table = taper.nearSteps;
      IntVector times = IntVector.broadcast(INTS, hops);
      for (int start = first; start < field.places; start += taper.sites) {
        int end = Math.min(field.places, start + 2 * taper.reach + 1);
        for (int k = Math.max(0, start); k < end; k += 4 * WIDTH) {
          for (int part = 0; part < 4 * WIDTH; part += WIDTH) {
            IntVector.fromArray(INTS, table, k - start + part)
                .mul(times)
                .add(IntVector.fromArray(INTS, near, k + part))
                .intoArray(near, k + part);
          }
        }
      }
      int[] far = field.grid.far;
      int[] left = field.grid.left;
      int[] before = field.grid.farAtSnapshot;
      IntVector signs = IntVector.zero(INTS);
      for (int point = 0; point < far.length; point += WIDTH) {
        IntVector now =
            IntVector.fromArray(INTS, taper.farSteps, steps + point)
                .mul(times)
                .add(IntVector.fromArray(INTS, far, point));
        IntVector rest =
            IntVector.fromArray(INTS, left, point)
                .sub(IntVector.fromArray(INTS, taper.wear, wear + point));
        signs =
            signs.lanewise(OR, rest.sub(now.sub(IntVector.fromArray(INTS, before, point)).abs()));
        now.intoArray(far, point);
        rest.intoArray(left, point);
      }
      return signs.compare(LT, 0).anyTrue();
    }
  }
}
