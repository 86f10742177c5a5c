package groundwalk.physics.lattice;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.io.LatticeFile;
import groundwalk.support.Local;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LatticeTest {
  /** To the nearest image, in space. */
  private static double distance(Lattice lattice, int from, int to) {
    Supercell cells = lattice.cells();
    double least = Double.POSITIVE_INFINITY;
    for (int code = 0; code < 27; code++) {
      int[] cell = lattice.cell(to);
      for (int axis = 0, rest = code; axis < cells.dimension(); axis++, rest /= 3) {
        cell = Supercell.plus(cell, cells.isPeriodic(axis) ? rest % 3 - 1 : 0, cells.vector(axis));
      }
      least =
          Math.min(
              least,
              MathArrays.distance(
                  lattice.position(from), lattice.unit().position(cell, to % lattice.basis())));
    }
    return least;
  }

  private static List<Lattice.Bond> bonds(Lattice lattice, String kinds) {
    return Stream.of(kinds.split(" ", -1))
        .flatMap(kind -> lattice.bonds(lattice.unit().bonds(kind)).stream())
        .toList();
  }

  /** The distances and the numbers of neighbours are the textbook's. */
  @ParameterizedTest
  @CsvSource({
    "chain, j1, 1, 2",
    "chain, j2, 2, 2",
    "chain, j3, 3, 2",
    "ladder, leg rung, 1, 3",
    "ladder, j2, 1.41421, 2",
    "square, j1, 1, 4",
    "square, j2, 1.41421, 4",
    "square, j3, 2, 4",
    "triangular, j1, 1, 6",
    "triangular, j2, 1.73205, 6",
    "triangular, j3, 2, 6",
    "honeycomb, j1, 0.57735, 3",
    "honeycomb, j2, 1, 6",
    "honeycomb, j3, 1.15470, 3",
    "kagome, j1, 0.5, 4",
    "kagome, j2, 0.86603, 4",
    "kagome, j3, 1, 6",
    "shuriken, square tip, 0.36603, 4",
    "shastry-sutherland, j1, 1, 4",
    "kitaev, kx ky kz, 0.57735, 3",
    "kitaev, j1, 0.57735, 3",
    "cubic, j1, 1, 6",
    "cubic, j2, 1.41421, 12",
    "cubic, j3, 1.73205, 8",
    "pyrochlore, j1, 0.35355, 6",
    "pyrochlore, j2, 0.61237, 12",
    "pyrochlore, j3, 0.70711, 12"
  })
  void aShellHoldsEveryPairAtItsDistanceOnce(
      String name, String kinds, double length, int neighbours) {
    List<String> shapes =
        List.of(
                List.of("7 periodic", "7 open"),
                List.of(
                    "5x6 periodic",
                    "4x3 open",
                    "5x3 periodic,open",
                    "5x1/-1x5 periodic",
                    "5x1/-1x3 periodic,open"),
                List.of(
                    "3x3x3 periodic", "3x2x3 periodic,open,periodic", "3x3x0/3x0x3/0x3x3 periodic"))
            .get(LatticeFile.builtIn(name).dimension() - 1);
    for (String shape : shapes) {
      Lattice lattice = Local.lattice(name, shape.split(" ", -1)[0], shape.split(" ", -1)[1]);
      int sites = lattice.sites();
      List<Integer> expected =
          IntStream.range(0, sites * sites)
              .filter(
                  pair ->
                      pair / sites < pair % sites
                          && Math.abs(distance(lattice, pair / sites, pair % sites) - length)
                              < 1e-4)
              .boxed()
              .toList();
      assertEquals(
          expected,
          bonds(lattice, kinds).stream()
              .map(
                  bond ->
                      Math.min(bond.from(), bond.to()) * sites + Math.max(bond.from(), bond.to()))
              .sorted()
              .toList(),
          shape);
      assertEquals(lattice.cells().isTorus(), 2 * expected.size() == neighbours * sites, shape);
    }
  }

  @ParameterizedTest
  @CsvSource({"shastry-sutherland, j2", "kitaev, kx", "kitaev, ky", "kitaev, kz", "ladder, rung"})
  void theseKindsPairAllSites(String name, String kind) {
    Lattice lattice = Local.lattice(name, "3", "periodic");
    assertArrayEquals(
        IntStream.range(0, lattice.sites()).toArray(),
        bonds(lattice, kind).stream()
            .flatMapToInt(bond -> IntStream.of(bond.from(), bond.to()))
            .sorted()
            .toArray());
  }

  /** Stored checkpoints depend on this order. */
  @ParameterizedTest
  @ValueSource(strings = {"chain", "square", "triangular", "honeycomb", "kagome"})
  void theFirstLatticesListTheirNearestNeighboursInTheOrderOfAShell(String name) {
    UnitCell unit = LatticeFile.builtIn(name);
    assertEquals(unit.shell(1, "j1"), unit.bonds());
  }

  @ParameterizedTest
  @CsvSource({
    "square, 5x5, 8",
    "square, 5x3, 4",
    "square, 3x1/-1x3, 4",
    "triangular, 5x5, 12",
    "chain, 7, 2",
    "cubic, 3, 48"
  })
  void theSpaceGroupHasTheOrderOfItsPointGroup(String name, String cells, int order) {
    Lattice lattice = Local.lattice(name, cells, "periodic");
    assertEquals(order * lattice.sites(), lattice.spaceGroup().size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4x6 | periodic,open | 4",
        "4x6 | open | 1",
        "4x2/-1x3 | periodic | 14",
        "4x2/-1x3 | periodic,open | 2",
        "[[2,1],[-1,2]] | periodic | 5",
        "(2,1)(1,-2) | periodic | 5"
      })
  void translationsPermuteTheSitesAndTheWavesAreOrthogonal(
      String size, String boundary, int translations) {
    Lattice lattice = Local.lattice("honeycomb", size, boundary);
    Supercell cells = lattice.cells();
    assertEquals(translations, lattice.translations().size());
    lattice
        .translations()
        .forEach(
            image ->
                assertArrayEquals(
                    IntStream.range(0, lattice.sites()).toArray(),
                    IntStream.of(image).sorted().toArray()));
    assertEquals(
        cells.count(),
        cells.waves().stream()
            .map(
                wave ->
                    Arrays.stream(cells.inCellUnits(IntStream.of(wave).asDoubleStream().toArray()))
                        .mapToObj(
                            turns ->
                                Math.floorMod(Math.round(turns * cells.count()), cells.count()))
                        .toList())
            .distinct()
            .count());
  }
}
