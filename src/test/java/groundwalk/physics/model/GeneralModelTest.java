package groundwalk.physics.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Ensemble;
import groundwalk.physics.dynamics.AncillaOperator;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.exact.GroundState;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Estimate;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneralModelTest {
  private final RandomStream random = RandomStream.stream(1, "models");

  private PauliSum randomHamiltonian(int sites, boolean complex) {
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    while (terms.size() < 3 * sites) {
      TreeMap<Integer, Character> factors = new TreeMap<>();
      for (int factor = random.below(3); factor >= 0; factor--) {
        factors.put(random.below(sites), "XYZ".charAt(random.below(3)));
      }
      if (complex || Collections.frequency(factors.values(), 'Y') % 2 == 0) {
        terms.put(new PauliString(factors), random.gaussian());
      }
    }
    for (int site = 0; site < sites; site++) {
      terms.put(new PauliString(new TreeMap<>(Map.of(site, 'X'))), 1 + random.uniform());
      terms.put(new PauliString(new TreeMap<>(Map.of(site, 'Z'))), 1 + random.uniform());
    }
    return new PauliSum(terms);
  }

  private ComplexArray gaussians(int length, double size, boolean complex) {
    ComplexArray values = ComplexArray.zeros(length, complex);
    IntStream.range(0, length)
        .forEach(k -> values.set(k, size * random.gaussian(), size * random.gaussian()));
    return values;
  }

  @Test
  void anyStateIsInDetailedBalance() {
    for (int trial = 0; trial < 100; trial++) {
      int sites = 3 + random.below(3);
      Operator hamiltonian = randomHamiltonian(sites, trial % 2 == 0);
      VectorState state = new VectorState(gaussians(1 << sites, 1, trial % 3 == 0));
      double[][] flow = new double[1 << sites][1 << sites];
      for (int index = 0; index < flow.length; index++) {
        int x = index;
        Walker walker = state.walker(Bits.ofIndex(x, sites));
        MutableComplex ratio = new MutableComplex();
        hamiltonian.connect(
            walker.bits(),
            new Flips(sites),
            (flips, re, im) -> {
              walker.ratio(flips, ratio);
              flow[x][x ^ flips.mask()] =
                  state.probability(x) * GenericDynamics.rate(re, im, ratio);
            });
      }
      for (int x = 0; x < flow.length; x++) {
        for (int y = 0; y < x; y++) {
          assertEquals(flow[x][y], flow[y][x], 1e-13);
        }
      }
    }
  }

  /** From eight sites on, the iterative solver takes over from the dense one. */
  @Test
  void theChainsGapIsAtLeastTheHamiltoniansAndLemmaOneHolds() {
    for (int trial = 0; trial < 60; trial++) {
      int sites = 3 + trial % 6;
      Model model =
          GroundState.of(randomHamiltonian(sites, trial % 4 != 0), sites, OptionalInt.empty());
      Spectrum spectrum = Spectrum.of(model);
      assertTrue(spectrum.fixedNodeGap() >= spectrum.gap() - 1e-7, spectrum.toString());
      assertTrue(new SpotChecks(model.hamiltonian(), model.state()).isEigenstate());

      VectorState psi = (VectorState) model.state();
      double[] lifted =
          IntStream.range(0, 2 << sites)
              .mapToDouble(
                  index -> index < 1 << sites ? psi.re(index) : psi.im(index - (1 << sites)))
              .toArray();
      Model real =
          GeneralModel.of(
              new AncillaOperator(model.hamiltonian(), psi),
              new VectorState(new ComplexArray(lifted, null)));
      Spectrum withAncilla = Spectrum.of(real);
      assertEquals(spectrum.energy(), withAncilla.energy(), 1e-7);
      assertEquals(spectrum.energy(), real.known().energy().orElseThrow(), 1e-7);
      assertTrue(withAncilla.gap() >= Math.min(1, spectrum.gap()) - 1e-7, withAncilla.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cachedRatiosStayTheAmplitudesRatios(boolean complex) {
    int sites = 70;
    ComplexArray couplings = ComplexArray.zeros(sites * sites, complex);
    for (int i = 0; i < sites; i++) {
      for (int j = 0; j < i; j++) {
        couplings.set(i * sites + j, 0.05 * random.gaussian(), random.gaussian());
        couplings.set(j * sites + i, couplings.re[i * sites + j], couplings.im(i * sites + j));
      }
    }
    ComplexArray field = gaussians(sites, 0.2, complex);
    for (State state :
        List.of(
            new Jastrow(couplings, field),
            new Rbm(gaussians(sites * 31, 0.2, complex), gaussians(31, 0.2, complex), field))) {
      Walker walker = state.walker(state.randomStart(random));
      MutableComplex cached = new MutableComplex();
      MutableComplex before = new MutableComplex();
      MutableComplex after = new MutableComplex();
      for (int move = 0; move < 5000; move++) {
        Flips flips =
            new Flips(sites)
                .setDifference(new byte[sites], Bits.random(sites, 1 + move % 4, random));
        walker.ratio(flips, cached);
        state.logAmplitude(walker.bits(), before);
        walker.move(flips);
        state.logAmplitude(walker.bits(), after);
        after.setExp(after.re - before.re, after.im - before.im);
        assertEquals(
            0,
            Math.hypot(cached.re - after.re, cached.im - after.im) / Math.sqrt(after.norm()),
            1e-9);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "laughlin rectangle=8x8",
        "laughlin sites=100",
        "inhomogeneous-haldane-shastry sites=64 disorder=0.8",
        "inhomogeneous-haldane-shastry sites=100 disorder=0.3"
      })
  void theLocalEnergyOfTheSolvedModelsIsConstant(String job) {
    Model model = Local.point("model=" + job).model();
    Dynamics dynamics = model.fixedNode(model.state().randomStart(random), KernelChoice.AUTO);
    Flips next = new Flips(2);
    for (int jump = 0; jump < 600; jump++) {
      dynamics.plan(random, next);
      dynamics.walker().move(next);
      if (jump >= 300) {
        MutableComplex local = new LocalValue(model.hamiltonian(), dynamics.walker()).evaluate();
        assertEquals(
            0,
            Math.hypot(local.re - model.known().energy().orElseThrow(), local.im),
            1e-11 * model.hamiltonian().magnitude());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "complex=ancilla time=300",
        "sampler=mh-h steps=3e4",
        "sampler=mh-f steps=2e4",
        "sampler=mh-local steps=5e4"
      })
  void everySamplerWorksOnAComplexModelAndPauses(String sampler) {
    JsonNode expected = Reference.json("models/expected.json").get("chiral");
    Ensemble ensemble =
        Local.ensemble(
            "hamiltonian=%s state=%s observables=Z0,Z0Z1,X0X1,X0Y2 %s"
                .formatted(
                    Reference.file("models/chiral.json"),
                    Reference.file("models/chiral.npy"),
                    sampler));
    List<Chain> chains = Local.run(ensemble, 20);
    Chain paused = Chain.start(ensemble, 0, 20);
    for (int pause = 0;
        !paused.advance(ensemble.time(), pause < 600 ? () -> true : () -> false);
        pause++) {
      paused = Chain.restore(ensemble, 0, paused.save());
    }
    for (Estimator observable : ensemble.measurement().estimators()) {
      Estimate estimate = Local.estimate(chains, observable);
      Checks.assertAgrees(
          expected.get(observable.name()).asDouble(),
          estimate.mean(),
          estimate.error(),
          observable.name());
      assertEquals(chains.get(0).trace(observable).mean(), paused.trace(observable).mean());
    }
  }
}
