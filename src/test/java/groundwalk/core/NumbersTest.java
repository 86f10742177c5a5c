package groundwalk.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "-0.589852, 0.00003, -0.58985(3)",
    "-0.589852, 0.000012, -0.589852(12)",
    "0.51234, 0.0097, 0.512(10)",
    "1234.5, 31, 1235(31)",
    "4.6e-15, 3e-17, 4.60(3)e-15",
    "0, 3e-9, 0(3)e-9",
    "-0.58985237, 2e-8, -0.58985237(2)",
    "-2.5, 0, -2.5",
    "0.25, NaN, 0.25(?)"
  })
  void theErrorSetsTheDigits(double mean, double error, String expected) {
    assertEquals(expected, Numbers.withError(mean, error));
  }
}
