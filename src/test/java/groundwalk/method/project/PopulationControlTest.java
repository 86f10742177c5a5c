package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.statistics.Trace;
import groundwalk.support.MadeUp;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PopulationControlTest {
  /** An energy of zero whose bias of 1 decays with the window, as exp(-2 window / tau). */
  private static List<List<Trace>> mixed(int usable, double tau) {
    return IntStream.range(0, usable)
        .mapToObj(
            lag -> MadeUp.noisy(2, 96, 1, (chain, time) -> Math.exp(-2.0 * Lags.window(lag) / tau)))
        .toList();
  }

  @Test
  void theWindowGrowsToSixAutocorrelationTimesAndCoversWhatIsLeft() {
    PopulationControl.Window window =
        PopulationControl.window(mixed(Lags.COUNT, 4), new Relaxation(4, 1), OptionalDouble.of(1));
    assertEquals(24, Lags.window(window.lag()));
    assertEquals(Math.exp(-6) - Math.exp(-12), window.bias(), 1e-12);
  }

  @Test
  void aWindowThatIsCutShortCountsItsWholeCorrectionAsBias() {
    PopulationControl.Window window =
        PopulationControl.window(mixed(3, 4), new Relaxation(4, 1), OptionalDouble.empty());
    assertEquals(4, Lags.window(window.lag()));
    assertEquals(1 - Math.exp(-2), window.bias(), 1e-12);
  }

  /** The weights 1 - d and 1 + d have the relative variance d^2. */
  @Test
  void unevenWeightsEndTheUsableLags() {
    assertEquals(
        4,
        PopulationControl.usableLags(
            lag -> MadeUp.noisy(2, 4, 0, (chain, time) -> 1 + (2 * chain - 1) * 0.2 * lag)));
  }
}
