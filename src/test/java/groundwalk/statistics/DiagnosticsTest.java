package groundwalk.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.RandomStream;
import groundwalk.support.Checks;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
  @ParameterizedTest
  @ValueSource(strings = {"mixed", "shifted", "wide", "ties"})
  void matchEmceeAndPosterior(String name) throws IOException {
    List<String> lines = Files.readAllLines(Reference.file("series/" + name + ".csv"));
    double[][] chains = new double[4][];
    Arrays.setAll(
        chains,
        chain ->
            lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[chain]))
                .toArray());
    JsonNode expected = Reference.json("series/expected.json").get(name);
    Map.of(
            "rhat_plain", RHat.plain(chains),
            "rhat_split", RHat.split(chains),
            "rhat_rank", RHat.rankNormalised(chains),
            "ess_basic", Autocorrelation.effectiveSize(chains),
            "ess_bulk", Autocorrelation.bulkEffectiveSize(chains),
            "mcse_mean", Autocorrelation.standardError(chains),
            "emcee_tau", Autocorrelation.integratedTime(chains))
        .forEach((key, value) -> assertEquals(1, value / expected.get(key).asDouble(), 1e-9, key));
  }

  private static Trace autoregressive(int chain, double memory, int steps, double shift) {
    RandomStream random = RandomStream.stream(1, "series " + chain);
    Bins bins = new Bins(1, 4096, 1, true);
    double x = random.gaussian();
    double squares = 0;
    double open = 0;
    for (int step = 1; step <= steps; step++) {
      x = memory * x + Math.sqrt(1 - memory * memory) * random.gaussian();
      open += x;
      squares += x * x;
      if (step == bins.openUntil()) {
        bins.fill(0, new double[] {open}, new double[] {squares});
        bins.close();
        open = 0;
      }
    }
    return bins.trace(0, steps, open, squares).transformed(shift, 1);
  }

  /** Tau has a relative error of 1.3% here and rho an error of 0.007; five of each are allowed. */
  @Test
  void binningKeepsTauAndTheFineEndOfTheCurve() {
    List<Trace> traces =
        IntStream.range(0, 32).mapToObj(chain -> autoregressive(chain, 0.8, 250_001, 3)).toList();
    Estimate estimate = Estimate.of(traces, 0);
    assertTrue(traces.get(0).means().length < 4096);
    assertEquals(9, estimate.tau(), 0.065 * 9);
    Checks.assertAgrees(3, estimate.mean(), estimate.error(), "mean");
    assertFalse(estimate.isTooShort() || estimate.chainsDisagree());
    Curve curve = Curve.of(traces, estimate);
    assertTrue(curve.lags().size() > 15);
    for (int k = 0; k < curve.lags().size(); k++) {
      assertEquals(Math.pow(0.8, curve.lags().get(k)), curve.rho().get(k), 0.035);
    }
  }

  @Test
  void chainsThatDisagreeRaiseTheAlarmAndTheError() {
    Estimate estimate =
        Estimate.of(
            IntStream.range(0, 4)
                .mapToObj(chain -> autoregressive(chain, 0.5, 10_000, chain == 3 ? 1 : 0))
                .toList(),
            0);
    assertTrue(estimate.chainsDisagree());
    assertTrue(estimate.error() > 0.15, "error " + estimate.error());
  }

  @Test
  void aSingleChainIsJudgedByItsLength() {
    assertTrue(Estimate.of(List.of(autoregressive(0, 0.99, 1000, 0)), 0).isTooShort());
    assertTrue(Estimate.of(List.of(autoregressive(0, 0.5, 5, 0)), 0).isTooShort());
    assertFalse(Estimate.of(List.of(autoregressive(0, 0.5, 5000, 0)), 0).isTooShort());
  }
}
