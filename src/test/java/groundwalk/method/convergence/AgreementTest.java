package groundwalk.method.convergence;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.statistics.Trace;
import groundwalk.support.MadeUp;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class AgreementTest {
  /**
   * Eight chains that alternate by 1 around the means -shift and shift, so that R-hat^2 - 1 is
   * about 8/7 shift^2.
   */
  private static Agreement.Watched shifted(double shift, double rounding) {
    return new Agreement.Watched(
        MadeUp.noisy(
                8, 256, 0, (chain, time) -> (2 * (time % 2) - 1) + shift * (2 * (chain % 2) - 1))
            .stream()
            .map(Trace::means)
            .toArray(double[][]::new),
        rounding);
  }

  /** The limit on R-hat^2 - 1 is 0.145 for one quantity, and 0.237 for 100. */
  @Test
  void theLimitAllowsForTheNumberOfQuantities() {
    assertTrue(Agreement.holds(List.of(shifted(0.34, 0))));
    assertFalse(Agreement.holds(List.of(shifted(0.38, 0))));
    assertTrue(Agreement.holds(Collections.nCopies(100, shifted(0.38, 0))));
  }

  @Test
  void roundingIsNoDisagreement() {
    assertTrue(Agreement.holds(List.of(shifted(1, 5))));
  }

  @Test
  void onlyAMildDisagreementMayEndWithTime() {
    assertTrue(Agreement.mayHoldAfter(16, List.of(shifted(1, 0))));
    assertFalse(Agreement.mayHoldAfter(16, List.of(shifted(2, 0))));
  }
}
