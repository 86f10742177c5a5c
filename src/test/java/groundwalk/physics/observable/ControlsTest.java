package groundwalk.physics.observable;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.job.Result;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.exact.Amplitudes;
import groundwalk.physics.exact.Basis;
import groundwalk.physics.model.Model;
import groundwalk.statistics.ControlVariates;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsTest {
  private static ControlVariates.Mean improved(List<Chain> chains, Estimator observable) {
    return ControlVariates.improve(
        Local.traces(chains, observable), Local.estimate(chains, observable));
  }

  /** Summed over all states, so there is no statistical error. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sites=4",
        "sites=12 observables=zz:5",
        "sites=12 kernel=scalar",
        "sites=10 sampler=mh-h observables=zz:2",
        "model=heisenberg lattice=triangular cells=3x4 observables=zz:1x0,zz:1x2",
        "model=heisenberg lattice=square cells=2x4 boundary=open observables=zz:1x1",
        "model=laughlin sites=8 observables=zz:3,Z0Z1",
        "model=inhomogeneous-haldane-shastry sites=8 disorder=0.7",
        "sites=10 kernel=generic observables=zz:1,zz:5,Z0Z3,structure-factor:2",
        "sites=8 noise=30 observables=zz:1,Z2",
        "hamiltonian=conf/inputs/twisted.json observables=Z0Z1,zz:2",
        "hamiltonian=conf/inputs/ising.txt state=conf/inputs/rbm.npz observables=Z0,zz:3"
      })
  void everyControlHasMeanZero(String job) {
    Ensemble ensemble = Local.ensemble(job + " variance-reduction=on");
    Model model = ensemble.process().model();
    Controls controls = ensemble.measurement().controls();
    Basis basis = Basis.of(model);
    Amplitudes psi = new Amplitudes(model.state(), basis);
    double[] values = new double[controls.count()];
    double[] mean = new double[values.length];
    double[] size = new double[values.length];
    for (int x = 0; x < basis.size(); x++) {
      double probability = psi.probability(x);
      if (probability > 0) {
        controls
            .at(
                model
                    .fixedNode(Bits.ofIndex(basis.state(x), model.sites()), KernelChoice.AUTO)
                    .walker())
            .accept(values);
        Arrays.setAll(mean, k -> mean[k] + probability * values[k]);
        Arrays.setAll(size, k -> size[k] + probability * Math.abs(values[k]));
      }
    }
    for (Estimator estimator : ensemble.measurement().estimators()) {
      List<Integer> serving = controls.serving(estimator);
      for (int k : serving.subList(0, serving.size() - (controls.grain(estimator) > 0 ? 1 : 0))) {
        assertEquals(
            0,
            mean[k] / size[k],
            model.state().vector().isPresent() && model.known().isSinglet() ? 1e-9 : 1e-12,
            "control " + k);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sites=8 noise=30",
    "model=heisenberg lattice=chain cells=8 delta=0.99",
    "model=heisenberg lattice=chain cells=8 ones=3",
    "model=heisenberg lattice=chain cells=7 boundary=open"
  })
  void aStateThatIsNoSingletGetsNoControlsFromSymmetry(String job) {
    assertFalse(
        Local.ensemble(job + " observables=zz:1 variance-reduction=on").measurement().controls()
            instanceof SingletControls);
  }

  @ParameterizedTest
  @CsvSource({"20, 16, 2e4", "16, 1, 1e5", "130, 2, 1e4"})
  void theyCutTheVarianceWithoutBiasAndLeaveThePlainEstimateAlone(
      int sites, int count, double time) {
    String job = "sites=%d chains=%d time=%s observables=zz:1,zz:5 ".formatted(sites, count, time);
    List<Chain> chains = Local.run(Local.ensemble(job + "variance-reduction=on"), 100);
    List<Chain> without = Local.run(Local.ensemble(job + "variance-reduction=off"), 100);
    for (int distance : new int[] {1, 5}) {
      Estimator zz = new Zz(distance);
      Estimate plain = Local.estimate(chains, zz);
      assertEquals(Local.estimate(without, zz), plain);
      ControlVariates.Mean mean = improved(chains, zz);
      Checks.assertAgrees(Reference.zz(sites, distance), mean.value(), mean.error(), zz.name());
      assertTrue(
          Math.pow(plain.error() / mean.error(), 2) > (distance == 1 ? 1e5 : 300),
          mean + " against " + plain);
    }
  }

  /** The seed is one whose plain estimate lies more than four errors off, by chance. */
  @Test
  void aCorrectionThatIsRefusedWidensTheError() {
    ParameterPoint point =
        Local.point(
            "sites=100 sampler=mh-local observables=zz:1,zz:25,zz:50 steps=100000 chains=4 seed=8"
                + " variance-reduction=on");
    Result result = Local.results(point).get(2);
    double off = Math.abs(result.mean() - new Zz(50).exact(point.model()).orElseThrow());
    assertTrue(off > 4 * result.plain().error() && off < 3 * result.error(), result::toString);
  }

  /**
   * 95.45% of 600 is 572.7 with a binomial error of 5.1; three of those give 0.3% false alarms. The
   * runs go from too short for a fit, through barely long enough, to ample.
   */
  @ParameterizedTest
  @CsvSource({
    "sites=12, 4, 100, false",
    "sites=12, 4, 260, true",
    "sites=12, 1, 1100, true",
    "sites=12, 16, 300, true",
    "sites=6 kernel=generic, 4, 150, true"
  })
  @Tag("calibration")
  void twoSigmaIntervalsCoverTheExactValue(String model, int count, int time, boolean fits) {
    record Outcome(boolean covered, boolean fitted) {}
    List<Outcome> outcomes =
        IntStream.rangeClosed(1, 600)
            .parallel()
            .mapToObj(
                seed -> {
                  Ensemble ensemble =
                      Local.ensemble(
                          "%s chains=%d time=%d seed=%d variance-reduction=on controls=moves"
                              .formatted(model, count, time, seed));
                  List<Trace> traces = Local.traces(Local.run(ensemble, 20), new Zz(1));
                  Estimate plain = Estimate.of(traces, 1e-10);
                  ControlVariates.Mean mean = ControlVariates.improve(traces, plain);
                  double exact = Reference.zz(ensemble.process().model().sites(), 1);
                  return new Outcome(
                      Math.abs(mean.value() - exact) <= 2 * mean.error(),
                      mean.value() != plain.mean());
                })
            .toList();
    long covered = outcomes.stream().filter(Outcome::covered).count();
    long fitted = outcomes.stream().filter(Outcome::fitted).count();
    System.out.printf(
        "coverage with controls, %s, %d chains of time %d: %d of 600, %d fitted%n",
        model, count, time, covered, fitted);
    assertEquals(572.7, (double) covered, 3 * 5.1);
    assertEquals(fits, fitted > 300);
  }
}
