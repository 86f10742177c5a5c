package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.statistics.Estimate;
import groundwalk.support.MadeUp;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectorChecksTest {
  private static final ProjectorChecks AMPLE = new ProjectorChecks(100, 1, Lags.COUNT, 0.5, 1);

  /** The first lag that cannot be used is 2 snapshots, and 8 tau is 16 times that. */
  private static final ProjectorChecks CUT_SHORT = new ProjectorChecks(100, 1, 2, 0.5, 2);

  @Test
  void aBiasNamesItsCauseAndWhatLimitsTheWindow() {
    assertEquals(Optional.empty(), AMPLE.bias(0.4, 0, 0.4, 1, 0));
    MadeUp.assertSays("Raise --burn-in to 128.", AMPLE.bias(0.6, 0, 0.6, 1, 0));
    MadeUp.assertSays("--walkers 1600 or more", CUT_SHORT.bias(0.6, 0, 0.6, 1, 0));
    MadeUp.assertSays("nearly vanishes", AMPLE.bias(0.6, 0.4, 0.2, 1, 0));
    MadeUp.assertSays(
        "by the lag 16", AMPLE.plateau(new ForwardWalking.Plateau(Lags.COUNT - 1, 0, false)));
  }

  @Test
  void unevenWeightsAreTold() {
    MadeUp.assertSays("--walkers 800", AMPLE.weights(2.1, true));
    MadeUp.assertSays("A few walkers", CUT_SHORT.weights(1, true));
    assertEquals(Optional.empty(), CUT_SHORT.weights(1.9, false));
  }

  @Test
  void largeFamiliesNameTheAnsatzThatMendsThem() {
    MadeUp.assertSays("--ansatz rbm", ProjectorChecks.families(1, 0.1, true));
  }

  @Test
  void aTargetBelowTheBiasAndAShortBurnInAreTold() {
    MadeUp.assertSays("given up", ProjectorChecks.target(2, 1, 0.1));
    assertEquals(Optional.empty(), ProjectorChecks.target(2, 3, 0.1));
    MadeUp.assertSays("a time of 64", ProjectorChecks.burnIn(10, 64));
    assertEquals(Optional.empty(), ProjectorChecks.burnIn(64, 64));
  }

  @Test
  void anEnergyAboveAKnownStatesDoubtsOnlyAnExactResult() {
    Estimate energy = Estimate.of(List.of(MadeUp.trace(-9, -9)), 0);
    assertTrue(ProjectorChecks.ceiling(energy, -10, 10, true).orElseThrow().doubts());
    assertFalse(ProjectorChecks.ceiling(energy, -10, 10, false).orElseThrow().doubts());
    assertEquals(Optional.empty(), ProjectorChecks.ceiling(energy, -9 - 1e-7, 10, true));
  }

  /**
   * One family of a quarter of the walkers after a time of 0.5 adds 0.5 to the growth rate.
   * Families of a sixteenth add nothing.
   */
  @ParameterizedTest
  @CsvSource({"32, 0.5", "8, 0"})
  void onlyAHeavyTailOfFamiliesIsABias(int largest, double bias) {
    FamilySizes families = new FamilySizes();
    families.add(new TreeMap<>(Map.of(FamilySizes.key(1, 7), largest / 128.0)));
    assertEquals(bias, FamilySizes.bias(List.of(families.shares()), 0.5));
    assertEquals(bias > 0, ProjectorChecks.families(bias, 0.1, true).isPresent());
  }
}
