package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TallyTest {
  private static Tally gaussian(double scale, int warnedIn4) {
    Random random = new Random(1);
    return new Tally(
        IntStream.range(0, 2000)
            .mapToObj(
                k ->
                    new Tally.Entry(
                        "",
                        "",
                        Math.min(4, Math.abs(random.nextGaussian()) / scale),
                        k % 4 < warnedIn4))
            .toList());
  }

  @Test
  void honestErrorsPass() {
    gaussian(1, 1).assertCalibrated(0.5);
  }

  @ParameterizedTest
  @CsvSource({"0.7, 0, too small", "1.6, 0, inflated", "1, 4, too many are warned"})
  void theCalibrationCanFail(double scale, int warnedIn4, String fault) {
    String message =
        assertThrows(AssertionError.class, () -> gaussian(scale, warnedIn4).assertCalibrated(0.5))
            .getMessage();
    assertTrue(message.contains(fault), message);
  }
}
