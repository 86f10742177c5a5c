package groundwalk.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.support.MadeUp;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ValueChecksTest {
  @Test
  void anExactValueAllowsFiveErrorsAndRounding() {
    MadeUp.assertSays("from the exact value", ValueChecks.exactValue(0.49, 0.1, 0, 1, "--time"));
    assertEquals(Optional.empty(), ValueChecks.exactValue(0.51, 0.1, 0, 1, "--time"));
    assertEquals(Optional.empty(), ValueChecks.exactValue(1 + 1e-9, 0, 1e-9, 1, "--time"));
    assertEquals(Optional.empty(), ValueChecks.exactValue(1, 0, 0, Double.NaN, "--time"));
  }

  @Test
  void onlyAnEnergyClearlyAboveAProductStatesIsPoor() {
    MadeUp.assertSays("lower energy -10", ValueChecks.ceiling(-9.9, 0.01, 0, -10, 20));
    assertEquals(Optional.empty(), ValueChecks.ceiling(-9.94, 0.01, 0, -10, 20));
  }

  @Test
  void anUnseenQuarterOfTheVarianceIsTold() {
    MadeUp.assertSays("far too low", ValueChecks.variance(1, 0.3, 0));
    assertEquals(Optional.empty(), ValueChecks.variance(1, 0.2, 0));
  }
}
