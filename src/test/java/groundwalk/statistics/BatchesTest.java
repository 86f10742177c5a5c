package groundwalk.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.support.MadeUp;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchesTest {
  /** Each of 16 chains is one batch, with the mean 1 or -1, so the error is 1 / sqrt(15). */
  @Test
  void longBatchesWidenAnErrorOnlyBeyondChanceOrForAKnownSlowMode() {
    List<Trace> traces =
        IntStream.range(0, 16).mapToObj(chain -> MadeUp.trace(chain % 2 * 2 - 1)).toList();
    double error = 1 / Math.sqrt(15);
    // Chi-squared with 15 degrees of freedom passes 37.70 once in 1,000 draws, and sqrt(37.70 / 15)
    // is 1.585.
    assertEquals(error, Batches.widenedError(traces, 16, error / 1.59, false), 1e-14);
    assertEquals(error / 1.58, Batches.widenedError(traces, 16, error / 1.58, false));
    assertEquals(error, Batches.widenedError(traces, 16, error / 1.58, true), 1e-14);
    assertEquals(1, Batches.widenedError(traces, 16, 1, true));
  }

  @Test
  void theSkewCountsRareEvents() {
    assertEquals(
        1 / 3.0,
        Batches.of(MadeUp.noisy(1, 9000, 0, (chain, time) -> time % 1000 == 0 ? 1 : 0), 1).skew(),
        1e-3);
  }
}
