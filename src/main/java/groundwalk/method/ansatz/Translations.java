package groundwalk.method.ansatz;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Labels the entries of a state's arrays, alike where a translation takes one to the other. A label
 * is never zero, and is negated where the translation gives a minus sign.
 */
final class Translations {
  /**
   * With more pairs of sites that no translation relates, an open lattice or a cylinder ties them
   * by displacement all the same. A cylinder is left more, since its edges are what it is used for.
   */
  private static final int MOST_FREE_PAIRS = 36 * 36;

  private static final int MOST_ON_A_CYLINDER = 64 * 64;

  private final @Nullable Lattice lattice;
  private final int sites;

  /** For each translation, the image of every site under its inverse. */
  private final List<int[]> back;

  /** For each site: the first that a translation takes it to, and its cell. */
  private final int[] orbits;

  private final int[][] cells;

  /** Whether it has all the lattice's translations. */
  private final boolean whole;

  /** Without a lattice nothing is tied. */
  Translations(@Nullable Lattice lattice, int sites) {
    this(lattice, sites, shift -> true);
  }

  /** With only the translations by some shifts, which must be a group. */
  Translations(@Nullable Lattice lattice, int sites, Predicate<int[]> kept) {
    this.lattice = lattice;
    this.sites = sites;
    whole = lattice == null || lattice.cells().translations().stream().allMatch(kept);
    back =
        lattice == null
            ? List.<int[]>of(IntStream.range(0, sites).toArray())
            : lattice.cells().translations().stream()
                .filter(kept)
                .map(
                    shift ->
                        inverse(
                            IntStream.range(0, sites)
                                .map(site -> lattice.shifted(site, shift))
                                .toArray()))
                .toList();
    orbits =
        IntStream.range(0, sites)
            .map(site -> back.stream().mapToInt(image -> image[site]).min().orElseThrow())
            .toArray();
    cells =
        lattice == null
            ? new int[0][]
            : IntStream.range(0, sites).mapToObj(lattice::cell).toArray(int[][]::new);
  }

  private static int[] inverse(int[] image) {
    int[] inverse = new int[image.length];
    IntStream.range(0, image.length).forEach(site -> inverse[image[site]] = site);
    return inverse;
  }

  /** How many hidden units share one filter. */
  int translations() {
    return back.size();
  }

  long ofSite(int site) {
    return 1L + orbits[site];
  }

  long ofUnit(int unit) {
    return 1L + unit / translations();
  }

  long ofWeight(int site, int unit) {
    return ofUnit(unit) * sites + back.get(unit % translations())[site];
  }

  long ofCoupling(int i, int j) {
    return Math.min(displacement(i, j, 0), displacement(j, i, 0));
  }

  /**
   * Pairs have the period of two cells each way, which leaves room for a flux or a Neel order. Bit
   * k of the twist makes axis k antiperiodic.
   */
  long ofPair(int i, int j, int twist) {
    if (lattice == null) {
      return displacement(i, j, 0);
    }
    return sign(lattice.cells().winding(Supercell.plus(cells[j], -1, cells[i])), twist)
        * displacement(i, j, parities(lattice.cells(), cells[i]));
  }

  /** Whether pair amplitudes repeat after this shift. */
  static boolean isEven(Supercell supercell, int[] shift) {
    return parities(supercell, shift) == 0;
  }

  /** The first site to which a translation takes this one. */
  int orbit(int site) {
    return orbits[site];
  }

  /** That of a hop through the periodic faces so many times each. */
  static int sign(int[] winding, int twist) {
    int turns = 0;
    for (int axis = 0; axis < winding.length; axis++) {
      turns += (twist >> axis & 1) * winding[axis];
    }
    return turns % 2 == 0 ? 1 : -1;
  }

  /**
   * Whether each of a cell's coordinates is odd, as far as the periodic faces leave that defined.
   */
  private static int parities(Supercell supercell, int[] cell) {
    int least = Integer.MAX_VALUE;
    for (int crossed = 0; crossed < 1 << cell.length; crossed++) {
      int[] image = cell;
      for (int axis = 0; axis < cell.length; axis++) {
        image =
            supercell.isPeriodic(axis)
                ? Supercell.plus(image, crossed >> axis & 1, supercell.vector(axis))
                : image;
      }
      least =
          Math.min(
              least,
              IntStream.of(image).reduce(0, (code, coordinate) -> 2 * code + (coordinate & 1)));
    }
    return least;
  }

  private long displacement(int from, int to, int parities) {
    if (lattice == null) {
      return 1L + (long) from * sites + to;
    }
    boolean exact =
        !whole
            || (long) sites * sites / translations()
                <= (translations() > 1 ? MOST_ON_A_CYLINDER : MOST_FREE_PAIRS);
    long label =
        (8L * (exact ? orbits[from] : from % lattice.basis()) + parities) * lattice.basis()
            + to % lattice.basis();
    int[] way = lattice.cells().wrapped(Supercell.plus(cells[to], -1, cells[from]));
    for (int axis = 0; axis < way.length; axis++) {
      int extent = lattice.cells().extent(axis);
      label = label * (2L * extent + 1) + extent + way[axis];
    }
    return 1 + label;
  }
}
