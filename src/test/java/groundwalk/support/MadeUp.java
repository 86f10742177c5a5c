package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.RandomStream;
import groundwalk.job.Warning;
import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Series whose statistics are known, with one bin for each unit of time. */
public final class MadeUp {
  private MadeUp() {}

  public static Trace trace(double... values) {
    return Trace.ofBins(values.length, Series.mean(values), Series.variance(values), 1, values);
  }

  /**
   * Chains of independent Gaussian noise around a mean that may depend on the chain and the time.
   * The noise is the same in every call.
   */
  public static List<Trace> noisy(
      int chains, int length, double deviation, DoubleBinaryOperator mean) {
    return IntStream.range(0, chains)
        .mapToObj(
            chain -> {
              RandomStream random = RandomStream.stream(1, "made up " + chain);
              return trace(
                  IntStream.range(0, length)
                      .mapToDouble(
                          time -> mean.applyAsDouble(chain, time) + deviation * random.gaussian())
                      .toArray());
            })
        .toList();
  }

  public static void assertSays(String words, Optional<Warning> warning) {
    assertTrue(warning.map(Warning::text).orElse("").contains(words), warning.toString());
  }
}
