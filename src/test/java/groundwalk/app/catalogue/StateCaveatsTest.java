package groundwalk.app.catalogue;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.app.command.Calculations;
import groundwalk.method.optimise.StochasticReconfiguration;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Families;
import groundwalk.support.Local;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the form of an optimised state keeps it from showing. */
class StateCaveatsTest {
  private static Model firstState(String model, String ansatz) {
    String job = "model=heisenberg lattice=" + model;
    StochasticReconfiguration optimiser =
        (StochasticReconfiguration)
            Calculations.OPTIMISE
                .begin(Local.settings(job + " symmetry-terms=1 ansatz=" + ansatz), Local::file)
                .optimisers()
                .get(0);
    return Local.problem(job).withOptimised(optimiser.firstState());
  }

  /** With three ones, the ground state of triangular 6x6 lies at the momentum 2x4. */
  @ParameterizedTest
  @CsvSource({
    "triangular cells=6x6 ones=3, true",
    "triangular cells=6x6 ones=3 momentum=2x4, false",
    "triangular cells=6x3, false",
    "square cells=6x4 ones=3, false"
  })
  void aMagnetisedFrustratedStateIsWarnedOfOtherMomenta(String model, boolean warned) {
    assertEquals(
        warned,
        InputChecks.aboutTheInput(firstState(model, "ordered")).stream()
            .anyMatch(caveat -> caveat.contains("--momentum")));
  }

  @ParameterizedTest
  @CsvSource({
    "triangular cells=6x3, ordered, order, true",
    "triangular cells=6x3, ordered, zz:1x0, true",
    "triangular cells=6x3, ordered, spin:1x0, false",
    "triangular cells=6x3 delta=0.5, ordered, order, false",
    "triangular cells=6x3 ones=6, ordered, order, false",
    "square cells=4x4, ordered, order, false",
    "triangular cells=6x3, pair, order, false"
  })
  void anOrderInThePlaneIsWarnedOfWhereZIsMeasured(
      String model, String ansatz, String observable, boolean warned) {
    assertEquals(
        warned,
        Families.of(observable, firstState(model, ansatz), false).caveats().stream()
            .anyMatch(caveat -> caveat.contains("XY plane")));
  }
}
