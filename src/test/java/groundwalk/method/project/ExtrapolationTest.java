package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtrapolationTest {
  /**
   * A spin in the state (cos a, sin a) has X = sin 2a. With a guide at a + d, the mixed estimate is
   * sin(2a + d) / cos d.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-3})
  void onlyTheSecondOrderOfTheGuidesErrorIsLeft(double d) {
    double mean = Extrapolation.mean(Math.sin(0.6 + d) / Math.cos(d), Math.sin(0.6 + 2 * d));
    assertEquals(2 * Math.sin(0.6), (mean - Math.sin(0.6)) / (d * d), 3 * d);
  }

  @Test
  void errorsAddInQuadrature() {
    assertEquals(5, Extrapolation.error(2, 3), 1e-14);
  }
}
