package groundwalk.app.catalogue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.command.Calculations;
import groundwalk.job.keys.Settings;
import groundwalk.support.Local;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LowSectorsTest {
  private static List<String> sectors(String job) {
    return hamiltonians(job).map(sector -> sector.variant().sector()).toList();
  }

  private static Stream<GivenHamiltonian> hamiltonians(String job) {
    Settings settings =
        Models.withDefaults(
            Local.settings("model=heisenberg " + job),
            Calculations.EXCITATIONS.keys(),
            Local::file);
    return LowSectors.of(Models.hamiltonians(settings, Local::file).get(0), settings);
  }

  /**
   * On the ring of 26 with j2 = 1 the lowest triplet has the momentum 6, and the classical order 8.
   */
  @ParameterizedTest
  @CsvSource({
    "chain cells=26 j2=1, true",
    "kagome cells=4x3, true",
    // The lowest level lies at the zone's corner, but the best product state has no order.
    "triangular cells=6x6 model=ising couplings=j1=-1 field=4, true",
    "chain cells=26 j2=1 momenta=6, false",
    "chain cells=26 j2=0.2, false",
    "square cells=6x6 j2=0.8, false",
    "triangular cells=6x6, false"
  })
  void momentaThatAreLeftOutGetAWarningUnlessASymmetryHoldsTheOrder(String job, boolean warned) {
    assertEquals(
        warned,
        hamiltonians("lattice=" + job)
            .findFirst()
            .orElseThrow()
            .notes()
            .contains(LowSectors.FEW_MOMENTA));
  }

  /**
   * A sector for the triplets, and one for each irreducible representation of the little group:
   * five of C4v, six of C6v, and two of a mirror. Where the ground state is not expected, or the
   * parts would be tiny, there is one.
   */
  @ParameterizedTest
  @CsvSource({
    "square cells=6x6 momenta=0x0, 6",
    "shastry-sutherland cells=2x2 j2=1.4 momenta=0x0, 6",
    "triangular cells=6x6 momenta=0x0, 7",
    "chain cells=14 momenta=7, 3",
    "chain cells=8 momenta=4, 2",
    "square cells=6x6 momenta=3x3, 2"
  })
  void theSingletsAreSplitByTheWholePointGroup(String job, int count) {
    assertEquals(count, sectors("lattice=" + job).size());
  }

  @Test
  void anOrderInThePlaneBringsItsMomentum() {
    assertTrue(
        sectors("lattice=triangular cells=6x6 delta=0.5").stream()
            .anyMatch(name -> name.matches("momentum (2x4|4x2), ones 17")));
  }

  @Test
  void aMomentumThatIsListedTwiceInAnyGuiseIsTakenOnce() {
    assertEquals(
        sectors("lattice=chain cells=8 momenta=0,3"),
        sectors("lattice=chain cells=8 momenta=8,3,0,5"));
  }
}
