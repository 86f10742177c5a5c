package groundwalk.job;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.support.Local;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunLengthTest {
  private static final Result SHORT = Local.results("sites=8 chains=2 time=5").get(0);

  @ParameterizedTest
  @CsvSource({"100, 0, 100", "100, 400, 200", "200, 400, 400", "400, 400, 400"})
  void withoutATargetErrorTheTimeDoublesUpToThePatience(double time, double patience, double next) {
    Method.Pace pace = new Method.Pace(false, 1, 1e9, 1, true, Double.POSITIVE_INFINITY, patience);
    assertEquals(
        next, RunLength.of(time).towards(pace, Equilibration.trusting(1), List.of(SHORT)).time());
  }
}
