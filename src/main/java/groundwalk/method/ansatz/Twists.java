package groundwalk.method.ansatz;

import groundwalk.job.keys.Key;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The boundary conditions of a state's fermions. Bit k of a twist says that they are antiperiodic
 * along axis k.
 */
final class Twists {
  static final Key KEY =
      new Key(
          "fermion-boundary",
          "KIND",
          null,
          "For pair and ordered: a letter for each axis, as in ap; p for periodic and a for antiperiodic (default: each is tried).");

  /** The array that holds it in a stored state. */
  static final String ARRAY = "twist";

  private Twists() {}

  /** Whether the key has any effect. */
  static boolean matter(AnsatzRequest request) {
    Lattice lattice = request.problem().lattice;
    return request.earlier() == null
        && lattice != null
        && lattice.cells().translations().size() > 1;
  }

  /** Those that the job allows. */
  static List<Integer> of(AnsatzRequest request) {
    Lattice lattice = request.problem().lattice;
    StoredState earlier = request.earlier();
    if (lattice == null) {
      return List.of(0);
    }
    Supercell cells = lattice.cells();
    int closed = mask(cells.dimension(), cells::isPeriodic);
    if (earlier != null) {
      return List.of(
          closed & mask(earlier.get(ARRAY).length(), axis -> earlier.get(ARRAY).re[axis] != 0));
    }
    if (request.settings().has(KEY)) {
      String letters = request.settings().text(KEY).toLowerCase(Locale.ROOT);
      if (!letters.matches(
          "[ap]{%d,%d}".formatted(cells.dimension(), Math.max(2, cells.dimension())))) {
        throw request
            .settings()
            .refusal(KEY, "p or a for each of the lattice's " + cells.dimension() + " axes");
      }
      return List.of(closed & mask(letters.length(), axis -> letters.charAt(axis) == 'a'));
    }
    int tried =
        closed
            & mask(
                cells.dimension(), axis -> axis == 0 || cells.isTilted() || cells.extent(axis) > 1);
    // A stored race counts its starts, and earlier formats left this one out.
    boolean mirrored =
        request.racesPairsAlone()
            && lattice.unit().name().equals("square")
            && !cells.isTilted()
            && cells.isTorus()
            && cells.extent(0) == cells.extent(1);
    return Stream.of(1, 0, 2, 3, 4, 5, 6, 7)
        .filter(twist -> (twist & ~tried) == 0 && !(mirrored && twist == 2))
        .toList();
  }

  private static int mask(int axes, IntPredicate chosen) {
    return IntStream.range(0, axes).filter(chosen).map(axis -> 1 << axis).sum();
  }

  /** As a stored state holds it. */
  static double[] array(int twist, @Nullable Lattice lattice) {
    return IntStream.range(0, lattice == null ? 2 : Math.max(2, lattice.dimension()))
        .mapToDouble(axis -> twist >> axis & 1)
        .toArray();
  }

  /** The shape that this array may have. */
  static List<Integer> shape(StoredState stored) {
    return List.of(stored.has(ARRAY) && stored.get(ARRAY).length() == 3 ? 3 : 2);
  }

  /** As in ", boundary ap"; empty if no axis is periodic. */
  static String describe(int twist, @Nullable Lattice lattice) {
    return lattice == null || lattice.cells().translations().size() == 1
        ? ""
        : IntStream.range(0, lattice.dimension())
            .mapToObj(axis -> (twist >> axis & 1) == 1 ? "a" : "p")
            .collect(Collectors.joining("", ", boundary ", ""));
  }
}
