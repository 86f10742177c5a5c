package groundwalk.statistics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class SystematicResamplingTest {
  /** The offsets form a grid, so the mean over them is exact to one grid step. */
  @Test
  void copiesFollowTheWeightsAndSurvivorsKeepTheirSlots() {
    double[] weights = {0.2, 5, 0, 1.7, 3.1};
    int offsets = 1000;
    double[] mean = new double[5];
    for (int offset = 0; offset < offsets; offset++) {
      int[] sources = new int[5];
      SystematicResampling.choose(weights, (offset + 0.5) / offsets, sources);
      int[] copies = new int[5];
      for (int source : sources) {
        assertEquals(source, sources[source]);
        copies[source]++;
      }
      for (int slot = 0; slot < 5; slot++) {
        assertTrue(Math.abs(copies[slot] - weights[slot] / 2) < 1);
        mean[slot] += (double) copies[slot] / offsets;
      }
    }
    assertArrayEquals(new double[] {0.1, 2.5, 0, 0.85, 1.55}, mean, 1.0 / offsets);
  }
}
