package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.inference.ChiSquareTest;

/** Statistical assertions. With fixed seeds, each has a false-alarm rate of about 1e-5. */
public final class Checks {
  public static final double SIGMAS = 4.4;

  private Checks() {}

  public static void assertAgrees(double expected, double mean, double error, String what) {
    assertEquals(expected, mean, SIGMAS * error + 1e-9, what + " with error " + error);
  }

  /** Pearson's test; outcomes expected fewer than ten times are pooled. */
  public static <K> void assertFollows(Map<K, Double> weights, Map<K, Long> counts) {
    assertTrue(weights.keySet().containsAll(counts.keySet()), "an impossible outcome was drawn");
    double draws = counts.values().stream().mapToLong(Long::longValue).sum();
    double total = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    List<K> rarestFirst =
        weights.keySet().stream().sorted(Comparator.comparing(weights::get)).toList();
    List<Double> expected = new ArrayList<>();
    List<Long> observed = new ArrayList<>();
    double weight = 0;
    long count = 0;
    for (K outcome : rarestFirst) {
      weight += weights.get(outcome) / total * draws;
      count += counts.getOrDefault(outcome, 0L);
      if (weight >= 10) {
        expected.add(weight);
        observed.add(count);
        weight = 0;
        count = 0;
      }
    }
    if (expected.size() > 1) {
      double p =
          new ChiSquareTest()
              .chiSquareTest(
                  expected.stream().mapToDouble(Double::doubleValue).toArray(),
                  observed.stream().mapToLong(Long::longValue).toArray());
      assertTrue(p > 1e-5, "chi-square p = " + p + " over " + expected.size() + " classes");
    }
  }
}
