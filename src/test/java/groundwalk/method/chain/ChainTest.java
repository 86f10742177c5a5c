package groundwalk.method.chain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.command.Calculations;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Calculation;
import groundwalk.job.Equilibration;
import groundwalk.job.Pilot;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.StructureFactor;
import groundwalk.physics.observable.Zz;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Series;
import groundwalk.statistics.Trace;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChainTest {
  /** Tau has a relative error of about 1.5% with these bins; five of those are allowed. */
  @ParameterizedTest
  @CsvSource({
    "4,auto",
    "6,auto",
    "8,auto",
    "10,auto",
    "12,auto",
    "14,scalar",
    "16,auto",
    "10,generic"
  })
  void matchesExactDiagonalisation(int sites, String kernel) {
    List<Chain> chains =
        Local.run(
            Local.ensemble(
                "sites=%d kernel=%s time=1.6e4 observables=zz:all".formatted(sites, kernel)),
            40);
    JsonNode reference = Reference.haldaneShastry(sites);
    double[] rates =
        chains.stream().mapToDouble(chain -> chain.effort().moves() / chain.time()).toArray();
    double rate = Series.mean(rates);
    // Student's t with 15 degrees of freedom needs 6.5 errors for the same false-alarm rate.
    assertEquals(
        reference.get("jump_rate").asDouble(), rate, 6.5 * Math.sqrt(Series.variance(rates) / 16));
    for (JsonNode exact : reference.get("observables")) {
      Estimate estimate = Local.estimate(chains, new Zz(exact.get("d").asInt()));
      Checks.assertAgrees(exact.get("mean").asDouble(), estimate.mean(), estimate.error(), "mean");
      assertEquals(1, estimate.variance() / exact.get("variance").asDouble(), 0.015);
      assertEquals(1, estimate.tau() / exact.get("tau_ctmc").asDouble(), 0.075);
      assertEquals(1, estimate.tau() * rate / exact.get("tau_ctmc_jumps").asDouble(), 0.075);
    }
  }

  @ParameterizedTest
  @CsvSource({"56, 1e4", "1024, 600"})
  void correlatorsMatchTheClosedForm(int sites, double time) {
    List<Chain> chains =
        Local.run(
            Local.ensemble(
                "sites=%d chains=8 start=neel time=%s observables=zz:all".formatted(sites, time)),
            200);
    for (int d : new int[] {1, 2, 5, 10, 28}) {
      Estimate estimate = Local.estimate(chains, new Zz(d));
      Checks.assertAgrees(Reference.zz(sites, d), estimate.mean(), estimate.error(), "zz:" + d);
    }
  }

  /**
   * 95.45% of 1000 is 954.5 with a binomial error of 6.6. Three of those give 0.3% false alarms.
   */
  @ParameterizedTest
  @CsvSource({"12, 4, 500", "12, 1, 2000", "56, 8, 100", "8, 64, 4"})
  @Tag("calibration")
  void twoSigmaIntervalsCoverTheExactValue(int sites, int chains, int time) {
    long covered =
        IntStream.rangeClosed(1, 1000)
            .parallel()
            .mapToObj(
                seed ->
                    Local.ensemble(
                        "sites=%d chains=%d time=%d seed=%d".formatted(sites, chains, time, seed)))
            .map(ensemble -> Local.estimate(Local.run(ensemble, 20), new Zz(1)))
            .filter(
                estimate ->
                    Math.abs(estimate.mean() - Reference.zz(sites, 1)) <= 2 * estimate.error())
            .count();
    System.out.printf(
        "coverage at L = %d, %d chains of time %d: %d of 1000%n", sites, chains, time, covered);
    assertEquals(954.5, (double) covered, 3 * 6.6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sites=20", "sites=300 time=5", "sites=12 kernel=generic"})
  void pausingAndRestoringChangeNothing(String job) {
    Ensemble ensemble =
        Local.ensemble(
            "chains=300 time=300 samples=900 observables=zz:all,zz:11,structure-factor:1,X0X3,energy variance-reduction=on "
                + job);
    Chain straight = Chain.start(ensemble, 7, 2);
    straight.advance(ensemble.time(), () -> false);
    Chain paused = Chain.start(ensemble, 7, 2);
    for (double target : new double[] {0.01, ensemble.time() / 3, ensemble.time()}) {
      for (int pause = 0;
          !paused.advance(target, pause < 100 ? () -> true : () -> false);
          pause++) {
        paused = Chain.restore(ensemble, 7, paused.save());
      }
    }
    assertEquals(straight.effort().moves(), paused.effort().moves());
    for (Estimator observable : ensemble.measurement().estimators()) {
      Trace expected = straight.trace(observable);
      Trace actual = paused.trace(observable);
      assertEquals(expected.mean(), actual.mean());
      assertEquals(expected.variance(), actual.variance());
      assertArrayEquals(expected.means(), actual.means());
      assertArrayEquals(expected.rho(), actual.rho());
      assertArrayEquals(expected.controls().means(), actual.controls().means());
    }
  }

  @Test
  void everyTrackerIntegratesTheSamePath() {
    Estimator third = new Zz(3);
    Trace alone =
        Local.run(Local.ensemble("sites=38 chains=1 time=50 observables=zz:3"), 0)
            .get(0)
            .trace(third);
    for (String kernel : List.of("auto", "scalar")) {
      Ensemble ensemble =
          Local.ensemble(
              "sites=38 chains=1 time=50 observables=zz:all,structure-factor:5 kernel=" + kernel);
      Chain chain = Local.run(ensemble, 0).get(0);
      assertEquals(alone.mean(), chain.trace(third).mean(), 1e-13);
      assertEquals(alone.variance(), chain.trace(third).variance(), 1e-13);
      double transform = 1;
      for (int d = 1; d < 38; d++) {
        transform +=
            Math.cos(2 * Math.PI * 5 * d / 38) * chain.trace(new Zz(Math.min(d, 38 - d))).mean();
      }
      assertEquals(transform, chain.trace(new StructureFactor(5, 38)).mean(), 1e-9);
    }
  }

  @Test
  void savedStateHardlyGrowsWithTime() {
    IntFunction<Integer> size =
        time -> Local.run(Local.ensemble("sites=4 chains=1 time=" + time), 0).get(0).save().length;
    assertEquals(size.apply(4095), size.apply(64 * 4095), 0.02 * size.apply(4095));
  }

  /** The slowest mode relaxes in about 1 / gap, which is 2.2 at 16 sites and about 9 at 128. */
  @ParameterizedTest
  @CsvSource({"16, 2.2", "128, 9"})
  void theAutomaticBurnInOutlastsTheSlowestMode(int sites, double relaxation) {
    for (int seed = 1; seed <= 20; seed++) {
      Equilibration equilibration =
          Local.equilibration(Local.point("sites=" + sites + " seed=" + seed));
      assertTrue(
          equilibration.settled() && equilibration.burnIn() > 3 * relaxation,
          equilibration.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run sites=70",
        "run hamiltonian=conf/inputs/twisted.json observables=energy,Z0",
        "project model=ising lattice=chain cells=4 state=exact walkers=8"
      })
  void aPilotThatIsSavedAtEveryPauseFindsTheSame(String job) {
    Calculation calculation = job.startsWith("run") ? Calculations.RUN : Calculations.PROJECT;
    Pilot pilot =
        calculation
            .begin(Local.settings(job.substring(job.indexOf(' ') + 1)), Local::file)
            .points(List.of())
            .get(0)
            .pilot();
    int[] asked = {0};
    Pilot.Segment whole = null;
    Pilot.Segment cut = null;
    for (double length : new double[] {pilot.firstLength(), 2 * pilot.firstLength()}) {
      whole = pilot.run(1, whole, length, () -> false);
      do {
        cut =
            pilot.restore(
                new Unpacker(
                    Packer.of(pilot.run(1, cut, length, () -> ++asked[0] % 100 == 0)::save)));
      } while (cut.reached() < length);
    }
    assertTrue(asked[0] > 500);
    assertArrayEquals(Packer.of(whole::save), Packer.of(cut::save));
  }
}
