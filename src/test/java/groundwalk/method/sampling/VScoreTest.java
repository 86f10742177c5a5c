package groundwalk.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class VScoreTest {
  /**
   * N free spins with H = c - h sum of X, each turned by t from its axis, have the V-score tan^2 t,
   * whatever N, h and c are.
   */
  @Test
  void itDependsOnNeitherSizeNorUnitsNorOrigin() {
    double turn = 0.3;
    assertEquals(
        Math.pow(Math.tan(turn), 2),
        VScore.of(7, 5 - 7 * 3 * Math.cos(turn), 7 * Math.pow(3 * Math.sin(turn), 2), 5),
        1e-14);
  }
}
