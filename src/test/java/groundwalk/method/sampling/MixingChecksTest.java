package groundwalk.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.job.Equilibration;
import groundwalk.job.NearZeros;
import groundwalk.support.MadeUp;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MixingChecksTest {
  @Test
  void thePilotsFindingsNameARemedyThatIsAvailable() {
    Equilibration unsettled =
        new Equilibration(80, false, 40, List.of(), NearZeros.NONE, List.of(), List.of());
    MadeUp.assertSays("a time of 80", MixingChecks.valleys(unsettled, false, false, "--time"));
    MadeUp.assertSays(
        "--start in each valley", MixingChecks.valleys(unsettled, false, false, "--time"));
    MadeUp.assertSays(
        "order parameter, or use --sampler exact",
        MixingChecks.valleys(Equilibration.trusting(1), true, true, "--time"));
    assertEquals(
        Optional.empty(), MixingChecks.valleys(Equilibration.trusting(1), false, true, "--time"));
  }

  @Test
  void aGapCountsInTheModelsOwnUnit() {
    MadeUp.assertSays("gap is only 0.0005", MixingChecks.gap(5e-4, 1, true));
    assertEquals(Optional.empty(), MixingChecks.gap(5e-4, 10, true));
    assertEquals(Optional.empty(), MixingChecks.gap(Double.NaN, 1, true));
  }

  @Test
  void oneRejectionBreaksAPeriod() {
    MadeUp.assertSays("periodic", MixingChecks.period(100, 100));
    assertEquals(Optional.empty(), MixingChecks.period(99, 100));
  }
}
