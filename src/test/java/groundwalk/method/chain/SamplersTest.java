package groundwalk.method.chain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Bits;
import groundwalk.job.Samples;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.haldaneshastry.NoisyRing;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Zz;
import groundwalk.physics.state.VectorState;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Series;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplersTest {
  /** Tau has a relative error of 2% or less with these bins; 8% is allowed. */
  @ParameterizedTest
  @CsvSource({"4,auto", "6,auto", "10,auto", "16,auto", "8,generic"})
  void thePapersMetropolisChainsMatchExactDiagonalisation(int sites, String kernel) {
    JsonNode reference = Reference.haldaneShastry(sites);
    for (String from : List.of("h", "f")) {
      List<Chain> chains =
          Local.run(
              Local.ensemble(
                  "sites=%d kernel=%s sampler=mh-%s steps=3e5 observables=zz:all"
                      .formatted(sites, kernel, from)),
              2000);
      double[] accepted =
          chains.stream().mapToDouble(chain -> chain.effort().jumps() / chain.time()).toArray();
      // Student's t with 15 degrees of freedom needs 6.5 errors for a false-alarm rate of 1e-5.
      assertEquals(
          reference.get("acceptance_" + from).asDouble(),
          Series.mean(accepted),
          6.5 * Math.sqrt(Series.variance(accepted) / 16));
      for (JsonNode exact : reference.get("observables")) {
        Estimate estimate = Local.estimate(chains, new Zz(exact.get("d").asInt()));
        Checks.assertAgrees(
            exact.get("mean").asDouble(), estimate.mean(), estimate.error(), "mh-" + from);
        assertEquals(
            1, estimate.tau() / exact.get("tau_mh_" + from).asDouble(), 0.08, "mh-" + from);
      }
    }
  }

  /** Samples lie thirty autocorrelation times apart or more. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ctmc time=5e5",
        "mh-h steps=1.2e7",
        "mh-f steps=8e6",
        "mh-local steps=2e7",
        "exact steps=2e4"
      })
  void everySamplerFollowsTheFullDistribution(String sampler) {
    Ensemble ensemble =
        Local.ensemble("sites=10 chains=1 samples=2e4 start=exact sampler=" + sampler);
    Chain chain = Chain.start(ensemble, 0, 0);
    assertTrue(chain.advance(ensemble.time(), () -> false));
    Checks.assertFollows(
        Reference.distribution(10),
        Samples.unpack(chain.drainSamples().orElseThrow(), 10).stream()
            .collect(Collectors.groupingBy(Samples.Sample::bits, Collectors.counting())));
  }

  @ParameterizedTest
  @CsvSource({"2, 50", "56, 3000", "1024, 4"})
  void exactDrawsMatchTheClosedForm(int sites, int steps) {
    List<Chain> chains =
        Local.run(
            Local.ensemble("sites=%d chains=2 sampler=exact steps=%d".formatted(sites, steps)), 0);
    Estimate estimate = Local.estimate(chains, new Zz(1));
    // The variance of M_1 is below 0.9 / L.
    Checks.assertAgrees(
        Reference.zz(sites, 1), estimate.mean(), Math.sqrt(0.9 / sites / (2 * steps)), "zz:1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mh-h", "mh-f", "mh-local", "exact", "mh-f noise=30"})
  void pausingChangesNothing(String sampler) {
    Ensemble ensemble =
        Local.ensemble("sites=12 chains=500 steps=3000 observables=zz:2,energy sampler=" + sampler);
    Chain straight = Chain.start(ensemble, 0, 50);
    straight.advance(ensemble.time(), () -> false);
    Chain paused = Chain.start(ensemble, 0, 50);
    for (int pause = 0;
        !paused.advance(ensemble.time(), pause < 200 ? () -> true : () -> false);
        pause++) {
      paused = Chain.restore(ensemble, 0, paused.save());
    }
    assertArrayEquals(straight.trace(new Zz(2)).means(), paused.trace(new Zz(2)).means());
  }

  @Test
  void noisyChainsSampleTheNoisyState() {
    for (String sampler :
        List.of(
            "ctmc time=5e3",
            "mh-h steps=1e5",
            "mh-f steps=5e4",
            "mh-local steps=2e5",
            "exact steps=5e3")) {
      Ensemble ensemble =
          Local.ensemble("sites=8 chains=4 noise=20 observables=zz:1,X0X1 sampler=" + sampler);
      List<Chain> chains = Local.run(ensemble, 200);
      Model model = ensemble.process().model();
      assertTrue(Math.abs(model.known().zz(1).orElseThrow() - Reference.zz(8, 1)) > 0.05);
      for (Estimator observable : ensemble.measurement().estimators()) {
        Estimate estimate = Local.estimate(chains, observable);
        Checks.assertAgrees(
            observable.exact(model).orElseThrow(), estimate.mean(), estimate.error(), sampler);
      }
    }
  }

  /** Noise of total weight w = kappa^2 / 2^L, most of it off the sector, fixes both distances. */
  @Test
  void theDistanceOfANoisyStateIsWhatItsAmplitudesGive() {
    NoisyRing noisy = new NoisyRing(new HaldaneShastry(16), 256, 5);
    Map<String, Double> clean = Reference.distribution(16);
    double norm = clean.values().stream().mapToDouble(Double::doubleValue).sum();
    VectorState state = (VectorState) noisy.state();
    double inside = 0;
    double sector = 0;
    for (Map.Entry<String, Double> entry : clean.entrySet()) {
      int index = Bits.index(Bits.parse(entry.getKey()));
      inside += state.re(index) * state.re(index);
      sector += Math.abs(entry.getValue() / norm - state.probability(index)) / 2;
    }
    assertEquals(sector, noisy.variant().sectorDistance(), 1e-12);
    // The overlap of noise and state has a standard deviation of 2 / 256.
    assertEquals(1 + 12870 / 65536.0, inside, 0.04);
    assertTrue(noisy.variant().distance() > (1 - 12870 / 65536.0) / 2);
  }
}
