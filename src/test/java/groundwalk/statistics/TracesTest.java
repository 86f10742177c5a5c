package groundwalk.statistics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.support.MadeUp;
import java.util.List;
import org.junit.jupiter.api.Test;

class TracesTest {
  @Test
  void aRatioHasTheWeightedMeanAndTheResidualsOfTheDeltaMethod() {
    Trace ratio = Traces.ratio(List.of(MadeUp.trace(2, 18)), List.of(MadeUp.trace(1, 3))).get(0);
    assertEquals(5, ratio.mean(), 1e-14);
    assertArrayEquals(new double[] {3.5, 6.5}, ratio.means(), 1e-14);
  }

  @Test
  void commonNoiseHidesNoDifference() {
    List<Trace> first = MadeUp.noisy(4, 96, 1, (chain, time) -> 0);
    assertEquals(
        0.01,
        Traces.differenceBeyondChance(first, MadeUp.noisy(4, 96, 1, (chain, time) -> 0.01)),
        1e-12);
  }

  @Test
  void theRelativeVarianceCountsTheSpreadBetweenChains() {
    assertEquals(
        0.25, Traces.relativeVariance(List.of(MadeUp.trace(1, 1), MadeUp.trace(3, 3))), 1e-14);
  }
}
