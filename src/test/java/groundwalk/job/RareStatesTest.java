package groundwalk.job;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class RareStatesTest {
  /**
   * A state with the odds 1e-6 that changes the observable by 2, and is visited at the rate 1e-5.
   */
  private static final RareStates NEIGHBOUR =
      new RareStates(0, List.of(2e-6), List.of(4e-12 / 1e-5), List.of());

  @Test
  void aNeighbourAddsItsShiftThenItsPoissonErrorAndThenNothing() {
    assertEquals(2e-6, NEIGHBOUR.floor(1e3));
    assertEquals(2e-6 * Math.sqrt(2 / 8.0), NEIGHBOUR.floor(8e5), 1e-18);
    assertEquals(0, NEIGHBOUR.floor(1e7));
  }

  @Test
  void twoExcursionsMayHaveBeenMissed() {
    assertEquals(0.06, new RareStates(3, List.of(), List.of(), List.of()).floor(100), 1e-15);
  }

  /**
   * Near-zeros of gain 8 that hold an energy of 0.01, and that a walker visits at the rate 1e-4.
   */
  @Test
  void nearZerosAreMissedByAShortRunAndCutByASmallPopulation() {
    NearZeros zeros = new NearZeros(List.of(0.0, 0.0, 0.0, 0.01), List.of(0.0, 0.0, 0.0, 1.0));
    assertEquals(0.01, zeros.missed(1, 80), 1e-15);
    assertEquals(0.01 * (0.25 + 0.1), zeros.missed(2000, 80), 1e-15);
    assertEquals(0.01 * 0.1, zeros.missed(1e6, 80), 1e-15);
  }
}
