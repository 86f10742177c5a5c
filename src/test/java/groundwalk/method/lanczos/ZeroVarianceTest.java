package groundwalk.method.lanczos;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.method.lanczos.ZeroVariance.Point;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ZeroVarianceTest {
  /** A state with the weight w in a level 2 above the ground state at -5. */
  private static Point mixture(double w) {
    return new Point(-5 + 2 * w, 1e-6, 4 * w * (1 - w), 1e-6);
  }

  @Test
  void itFindsTheGroundStateOfTwoLevelsToSecondOrder() {
    ZeroVariance line =
        ZeroVariance.of(List.of(mixture(0.3), mixture(0.01), mixture(0.001))).orElseThrow();
    assertEquals(-5, line.energy(), 3e-5);
    assertTrue(line.systematic() > 1e-3 && line.error() > line.statistical());
  }

  @Test
  void itNeverLiesAboveABound() {
    assertEquals(
        -5.1,
        ZeroVariance.of(
                List.of(
                    mixture(0.01), mixture(0.001), new Point(-5.1, 1e-6, Double.NaN, Double.NaN)))
            .orElseThrow()
            .energy());
  }

  @Test
  void aVarianceThatRisesOrIsUnknownGivesNoLine() {
    assertEquals(Optional.empty(), ZeroVariance.of(List.of(mixture(0.9), mixture(0.5))));
    assertEquals(
        Optional.empty(),
        ZeroVariance.of(List.of(mixture(0.1), new Point(-5, 1e-6, Double.NaN, Double.NaN))));
  }
}
