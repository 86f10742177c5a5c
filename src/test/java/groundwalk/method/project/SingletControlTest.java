package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import groundwalk.support.Checks;
import groundwalk.support.MadeUp;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SingletControlTest {
  private static SingletControl control(double anisotropy) {
    return new SingletControl(
        Collections.nCopies(
            Lags.COUNT, MadeUp.noisy(4, 192, 0, (chain, time) -> anisotropy + slow(chain))),
        1);
  }

  private static double slow(double chain) {
    return chain - 1.5;
  }

  /** The noise leaves the slope an error of 0.0033, and the mean one of 0.0037. */
  @Test
  void theFittedMultipleTakesOutTheSlowModeAndItsBias() {
    SingletControl control = control(0.5);
    List<Trace> traces = MadeUp.noisy(4, 192, 0.1, (chain, time) -> 7 + 3 * (0.5 + slow(chain)));
    double slope = control.slope(traces);
    Checks.assertAgrees(3, slope, 0.0033, "slope");
    Checks.assertAgrees(7, Traces.mean(control.corrected(traces, 0, slope)), 0.004, "mean");
  }

  @Test
  void aPerfectFitAndAnUnrelatedSeriesAreLeftAlone() {
    assertEquals(0, control(0).slope(MadeUp.noisy(4, 192, 0, (chain, time) -> 2 * slow(chain))));
    assertEquals(
        0, control(0).slope(MadeUp.noisy(4, 192, 0, (chain, time) -> Math.abs(slow(chain)))));
  }

  /** The 48 batches of A have the variance 1.25. */
  @Test
  void onlyAnAnisotropyBeyondChanceIsABias() {
    assertEquals(0, control(0.4).bias(-3));
    assertEquals(1.5 * (2 - 2.5 * Math.sqrt(1.25 / 47)), control(2).bias(-3), 1e-12);
  }
}
