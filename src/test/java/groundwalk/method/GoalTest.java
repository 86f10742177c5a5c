package groundwalk.method;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.support.Local;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoalTest {
  private static final Verdict SHORT = Local.verdicts("sites=8 chains=2 time=5").get(0);

  @ParameterizedTest
  @CsvSource({"100, 0, 100", "100, 400, 200", "200, 400, 400", "400, 400, 400"})
  void withoutATargetErrorTheTimeDoublesUpToThePatience(double time, double patience, double next) {
    Method.Pace pace = new Method.Pace(false, 1, 1e9, 1, true, Double.POSITIVE_INFINITY, patience);
    assertEquals(next, Goal.of(time).towards(pace, Survey.trusting(1), List.of(SHORT)).time());
  }
}
