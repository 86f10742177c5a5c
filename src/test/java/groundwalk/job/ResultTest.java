package groundwalk.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.spark.store.Rows;
import groundwalk.statistics.Curve;
import groundwalk.statistics.Estimate;
import groundwalk.support.MadeUp;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultTest {
  private static Result projected(double mean) {
    Estimate plain = Estimate.of(List.of(MadeUp.trace(mean, mean)), 0);
    return new Result(
        plain,
        mean,
        0.1,
        0.1,
        100,
        new Result.Context(
            Double.NaN,
            Double.NaN,
            0,
            0,
            mean / 4,
            0.2,
            new Result.Place(null, null, Double.NaN, null, null, Double.NaN),
            null),
        new Curve(List.of(), List.of()),
        List.of(),
        new Projected(Projected.EXACT, -0.5, 0.01, mean, 0.1, 0, Double.NaN, 8, 64),
        List.of(new Projected.Stage(Projected.WINDOW, 8, mean, 0.1)));
  }

  @Test
  void aMeanJustOutsideItsRangeMovesToTheEdge() {
    Result result = projected(-1.3).within(-1, 1, 0, "");
    assertEquals(List.of(-1.0, -0.25), List.of(result.mean(), result.context().perSite()));
    assertTrue(result.converged());
  }

  @Test
  void aWithheldMeanIsInNoColumn() {
    Result result = projected(-7.25).within(-1, 1, 0, "");
    String row =
        Rows.EstimateRow.of(
                new Method.Label(0, 4, "projector", 0), "energy", result, Effort.NONE, 1)
            .toString();
    assertFalse(row.contains("7.25") || row.contains("1.8125") || result.converged(), row);
    assertEquals(List.of(), result.stages());
    assertEquals("upper bound", result.projected().kind());
    assertEquals(-0.5, result.projected().guideMean());
  }
}
