package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.support.MadeUp;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ForwardWalkingTest {
  private static ForwardWalking.Plateau plateau(double tau, DoubleUnaryOperator bySnapshots) {
    return ForwardWalking.plateau(
        IntStream.range(0, Lags.COUNT)
            .mapToObj(
                lag ->
                    MadeUp.noisy(
                        2, 96, 1, (chain, time) -> bySnapshots.applyAsDouble(Lags.snapshots(lag))))
            .toList(),
        new Relaxation(tau, 1),
        1e-9);
  }

  @Test
  void thePlateauIsTakenAtTwiceTheLagAtWhichItBegins() {
    ForwardWalking.Plateau plateau = plateau(1, lag -> Math.min(lag, 6));
    assertTrue(plateau.reached() && plateau.bias() < 1e-9, plateau.toString());
    assertEquals(12, Lags.snapshots(plateau.lag()));
  }

  @Test
  void aFlatEstimateMustStillLastTwoAutocorrelationTimes() {
    assertEquals(16, Lags.snapshots(plateau(8, lag -> 0).lag()));
    assertFalse(plateau(20, lag -> 0).reached());
  }

  @Test
  void anEstimateThatStillMovesKeepsItsLastChangeAsBias() {
    ForwardWalking.Plateau plateau = plateau(1, lag -> 0.1 * lag);
    assertFalse(plateau.reached());
    assertEquals(1.6, plateau.bias(), 1e-9);
  }

  /** The first of three walkers fills the second's slot, so its earlier value counts twice. */
  @Test
  void anAncestorCountsOnceForEachDescendant() {
    Genealogy genealogy = new Genealogy(3, 1, List.of());
    genealogy.add(0, new double[] {1, 10, 100}, (lag, id, descendants) -> {});
    genealogy.resampled(new int[] {0, 0, 2});
    double[][] means = genealogy.add(0, new double[] {4, 5, 6}, (lag, id, descendants) -> {});
    assertEquals(5, means[0][0], 1e-12);
    assertEquals(34, means[1][0], 1e-12);
  }
}
