package groundwalk.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.job.Warning;
import groundwalk.statistics.ControlVariates;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import groundwalk.support.Checks;
import groundwalk.support.MadeUp;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The quiet series is Gaussian noise, which one of the checks would fail for fewer than one seed in
 * 10,000.
 */
class ConvergenceChecksTest {
  private static final ConvergenceChecks CHECKS =
      new ConvergenceChecks("--time", 1, 0, Double.POSITIVE_INFINITY);
  private static final List<Trace> QUIET = MadeUp.noisy(4, 1024, 1, (chain, time) -> 0);
  private static final Estimate PLAIN = Estimate.of(QUIET, 0);

  private static void assertSays(String words, ConvergenceChecks.Findings findings) {
    MadeUp.assertSays(words, findings.warnings().stream().findFirst());
  }

  @Test
  void independentDrawsPassAndAllCount() {
    ConvergenceChecks.Findings found =
        CHECKS.all(
            QUIET,
            PLAIN,
            new ControlVariates.Mean(PLAIN.mean(), PLAIN.error(), QUIET),
            ErrorFloor.NONE,
            true);
    assertEquals(List.of(), found.warnings());
    // Madras and Sokal's error of tau is 7% here.
    Checks.assertAgrees(1, 4096 / found.evidence(), 0.073, "tau");
  }

  @Test
  void aChainMustOutlastItsMemoryAndThePilotsMixingTime() {
    assertSays(
        "Raise --time to 100 or more",
        CHECKS.length(Estimate.of(MadeUp.noisy(1, 8, 1, (chain, time) -> 0), 0)));
    assertSays("to 4000 or more", new ConvergenceChecks("--time", 1, 2000, 1).length(PLAIN));
    assertEquals(List.of(), new ConvergenceChecks("--time", 1, 1000, 1).length(PLAIN).warnings());
  }

  @Test
  void aShiftedChainLeavesFewEffectiveSamples() {
    ConvergenceChecks.Findings found =
        CHECKS.rHat(Estimate.of(MadeUp.noisy(4, 1024, 1, (chain, time) -> chain == 0 ? 2 : 0), 0));
    assertSays("The chains disagree", found);
    assertTrue(found.evidence() < 10, found.toString());
  }

  @Test
  void fourSpikesAreFourEvents() {
    List<Trace> traces =
        MadeUp.noisy(4, 1024, 1e-3, (chain, time) -> time == 200 + 100 * chain ? 1 : 0);
    Estimate plain = Estimate.of(traces, 0);
    ConvergenceChecks.Findings found = CHECKS.rareEvents(traces, plain, plain.error(), 0, false);
    assertSays("rare states or near-zeros", found);
    assertEquals(4, found.evidence(), 0.1);
  }

  @Test
  void aFloorAboveTheErrorWarnsButCanStillMeetADistantTarget() {
    double floor = 4 * PLAIN.error();
    ConvergenceChecks.Findings found = CHECKS.rareEvents(QUIET, PLAIN, floor, floor, true);
    assertEquals(1 / 16.0, found.evidence(), 1e-14);
    assertEquals(Warning.Kind.UNCONVERGED, found.warnings().get(0).kind());
    assertEquals(
        Warning.Kind.SUSPECT,
        new ConvergenceChecks("--time", 1, 0, 11 * floor)
            .rareEvents(QUIET, PLAIN, floor, floor, true)
            .warnings()
            .get(0)
            .kind());
  }

  /**
   * A first sixteenth that lies d above the rest is d sqrt(15) / 16 errors away, for an error of 1.
   */
  @Test
  void aBeginningThatDiffersIsADrift() {
    assertSays(
        "remembered their start",
        CHECKS.drift(MadeUp.noisy(2, 64, 0, (chain, time) -> time < 4 ? 19 : 0), 1));
    assertEquals(
        List.of(),
        CHECKS.drift(MadeUp.noisy(2, 64, 0, (chain, time) -> time < 4 ? 18 : 0), 1).warnings());
  }

  /** The mean is 1, and the spikes give it a rough error of 5e-7. */
  @ParameterizedTest
  @CsvSource({"1e-4, 0, true", "1e-2, 0, false", "1e-4, 5e-5, false", "2e-6, 0, false"})
  void onlyASmallFloorFromFarStatesThatDwarfsTheRestNeedsNoWarning(
      double whole, double ofNeighbours, boolean quiet) {
    List<Trace> traces =
        MadeUp.noisy(4, 1024, 1e-6, (chain, time) -> time == 200 + 100 * chain ? 1.001 : 1);
    Estimate plain = Estimate.of(traces, 0);
    ConvergenceChecks.Findings found =
        CHECKS.all(
            traces,
            plain,
            new ControlVariates.Mean(plain.mean(), whole, traces),
            new ErrorFloor(whole, ofNeighbours, 1),
            true);
    assertEquals(quiet, found.warnings().isEmpty(), found.toString());
  }
}
