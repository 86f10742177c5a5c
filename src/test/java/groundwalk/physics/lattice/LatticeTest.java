package groundwalk.physics.lattice;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatticeTest {
  /** The distance to the nearest image, in the plane. */
  private static double distance(Lattice lattice, int from, int to) {
    Lattice wide = new Lattice(lattice.kind(), 3 * lattice.columns(), 3 * lattice.rows(), false);
    int origin =
        wide.shifted(
            0,
            lattice.columns() + lattice.column(from),
            lattice.rows() + lattice.row(from),
            from % lattice.basis());
    return IntStream.range(0, 9)
        .filter(image -> lattice.periodic() || image == 4)
        .map(
            image ->
                wide.shifted(
                    0,
                    image % 3 * lattice.columns() + lattice.column(to),
                    image / 3 * lattice.rows() + lattice.row(to),
                    to % lattice.basis()))
        .mapToDouble(site -> MathArrays.distance(wide.position(origin), wide.position(site)))
        .min()
        .orElseThrow();
  }

  /** The distances and the numbers of neighbours are the textbook's. */
  @ParameterizedTest
  @CsvSource({
    "CHAIN, 1, 1, 2",
    "CHAIN, 2, 2, 2",
    "SQUARE, 1, 1, 4",
    "SQUARE, 2, 1.41421, 4",
    "TRIANGULAR, 1, 1, 6",
    "TRIANGULAR, 2, 1.73205, 6",
    "HONEYCOMB, 1, 0.57735, 3",
    "HONEYCOMB, 2, 1, 6",
    "KAGOME, 1, 0.5, 4",
    "KAGOME, 2, 0.86603, 4"
  })
  void aShellHoldsEveryPairAtItsDistanceOnce(
      Lattice.Kind kind, int shell, double length, int neighbours) {
    for (boolean periodic : new boolean[] {true, false}) {
      Lattice lattice = new Lattice(kind, 6, kind == Lattice.Kind.CHAIN ? 1 : 5, periodic);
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
          lattice.bonds(shell).stream()
              .map(
                  bond ->
                      Math.min(bond.from(), bond.to()) * sites + Math.max(bond.from(), bond.to()))
              .sorted()
              .toList());
      assertEquals(periodic, 2 * expected.size() == neighbours * sites);
    }
  }

  @Test
  void aPeriodicSideOfTwoCellsDoublesItsBonds() {
    assertEquals(2, Lattice.ring(2).bonds(1).size());
    assertEquals(1, new Lattice(Lattice.Kind.CHAIN, 2, 1, false).bonds(1).size());
  }

  @ParameterizedTest
  @CsvSource({"SQUARE, 5, 5, 8", "SQUARE, 5, 3, 4", "TRIANGULAR, 5, 5, 12", "CHAIN, 7, 1, 2"})
  void theSpaceGroupHasTheOrderOfItsPointGroup(
      Lattice.Kind kind, int columns, int rows, int order) {
    assertEquals(
        order * columns * rows, new Lattice(kind, columns, rows, true).spaceGroup().size());
  }
}
