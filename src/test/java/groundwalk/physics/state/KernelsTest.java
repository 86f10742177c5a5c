package groundwalk.physics.state;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.core.Unpacker;
import groundwalk.io.BitOrder;
import groundwalk.io.PauliFile;
import groundwalk.physics.dynamics.BondKernel;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The lattice kernel against the generic path, and that against whole amplitudes. */
class KernelsTest {
  private final RandomStream random = RandomStream.stream(1, "kernels");

  private ComplexArray gaussians(int length, double size) {
    return new ComplexArray(
        DoubleStream.generate(() -> size * random.gaussian()).limit(length).toArray(), null);
  }

  State state(String kind, int sites) {
    ComplexArray field =
        new ComplexArray(
            gaussians(sites, 0.2).re,
            random.below(2) == 0
                ? null
                : IntStream.range(0, sites)
                    .mapToDouble(site -> random.below(2) * Math.PI / 2)
                    .toArray());
    if (kind.equals("rbm")) {
      return new Rbm(gaussians(7 * sites, 0.2), gaussians(7, 0.2), field);
    }
    ComplexArray couplings = ComplexArray.zeros(sites * sites, false);
    for (int at = 0; at < sites * sites; at++) {
      if (at % sites < at / sites) {
        couplings.re[at] = couplings.re[at % sites * sites + at / sites] = 0.05 * random.gaussian();
      }
    }
    Jastrow jastrow = new Jastrow(couplings, field);
    return switch (kind) {
      case "pair" -> new PairState(jastrow, gaussians(sites * sites, 1).re);
      case "unpaired" -> new Frozen(state("pair", sites + 3), sites, (sites - 3) / 2, (byte) 1);
      case "ordered" ->
          new OrderedState(
              jastrow,
              gaussians(sites, 2).re,
              new ComplexArray(gaussians(sites * sites, 0.2).re, gaussians(sites * sites, 0.2).re));
      default -> jastrow;
    };
  }

  /** Runs of neighbours, and stray bonds. */
  PauliSum hamiltonian(int sites, boolean onlyExchanges) {
    Map<PauliString, Double> terms = new LinkedHashMap<>(Map.of(PauliString.of('Z'), 3.0));
    for (int bond = 0; bond < 2 * sites; bond++) {
      int i = bond % sites;
      int j = (i + 1 + (bond < sites ? 0 : random.below(sites - 1))) % sites;
      double exchange = random.gaussian();
      terms.put(PauliString.of('X', i, j), exchange);
      terms.put(PauliString.of('Y', i, j), onlyExchanges ? exchange : random.gaussian());
      terms.put(PauliString.of('Z', i, j), random.gaussian());
      terms.put(PauliString.of('Z', i), random.gaussian());
      terms.put(PauliString.of('X', i), onlyExchanges ? 0 : random.gaussian());
    }
    return new PauliSum(terms);
  }

  @ParameterizedTest
  @CsvSource({
    "jastrow, 2",
    "jastrow, 9",
    "jastrow, 43",
    "rbm, 3",
    "rbm, 21",
    "pair, 2",
    "pair, 10",
    "pair, 34",
    "unpaired, 9",
    "ordered, 2",
    "ordered, 19"
  })
  void ratiosEnergiesAndRatesAgreeAndTheTwinsGiveTheSameBits(String kind, int sites) {
    for (Rates rates : Rates.values()) {
      assertKernelsAgree(state(kind, sites), hamiltonian(sites, kind.contains("pair")), rates);
    }
  }

  /** Each term of the dimers vanishes on many strings where their sum does not. */
  @ParameterizedTest
  @ValueSource(strings = {"jastrow", "rbm", "pair", "ordered", "dimers"})
  void aSumOverSymmetriesHasTheKernelsOfItsTerms(String kind) {
    int sites = 10;
    GroundStateProblem ring =
        Local.problem("model=heisenberg lattice=chain cells=10 j2=0.6 momentum=5 spin-flip=odd");
    double[] dimers =
        IntStream.range(0, sites * sites)
            .mapToDouble(
                at ->
                    Math.floorMod(at / sites - at % sites, sites) % 8 == 1
                        ? 1 + random.uniform()
                        : 0)
            .toArray();
    State base =
        kind.equals("dimers")
            ? new PairState((Jastrow) state("jastrow", sites), dimers)
            : state(kind, sites);
    State sum =
        new Sector(
            SymmetryProjector.of(ring.quantumNumbers(), QuantumNumbers.none(sites)).apply(base),
            sites / 2);
    assertEquals(20, sum.summands());
    assertKernelsAgree(sum, ring.hamiltonian, Rates.OPEN);
    assertTrue(
        BondKernel.of(hamiltonian(sites, true), sum).isEmpty(),
        "another Hamiltonian lacks the symmetries");
  }

  private void assertKernelsAgree(State state, PauliSum hamiltonian, Rates rates) {
    int sites = state.sites();
    BondKernel kernel = BondKernel.of(hamiltonian, state).orElseThrow();
    byte[] start = state.randomStart(random);
    GuidedDynamics fast = kernel.dynamics(start, true, rates);
    GuidedDynamics twin = kernel.dynamics(start, false, rates);
    Flips next = new Flips(sites);
    for (int jump = 0; jump < 3000; jump++) {
      if (jump % 97 == 0) {
        GuidedDynamics generic =
            new GenericDynamics(hamiltonian, state.walker(fast.walker().bits()), rates);
        generic.plan(random, next);
        double size = 1 + Math.abs(generic.localEnergy()) + generic.totalRate();
        assertEquals(generic.localEnergy(), fast.localEnergy(), 1e-8 * size);
        assertEquals(generic.totalRate(), fast.totalRate(), 1e-8 * size);
        assertRatio(
            state,
            fast.walker(),
            new Flips(sites).setDifference(fast.walker().bits(), state.randomStart(random)));
        twin = jump % 2 == 0 ? restored(kernel, twin, rates) : copied(kernel, twin, start, rates);
      }
      fast.plan(random, next);
      if (next.count() > 0) {
        fast.walker().move(next);
        twin.walker().move(next);
      }
      assertEquals(fast.localEnergy(), twin.localEnergy());
    }
  }

  private static GuidedDynamics restored(BondKernel kernel, GuidedDynamics saved, Rates rates) {
    Packer out = new Packer();
    saved.walker().save(out);
    GuidedDynamics fresh = kernel.dynamics(saved.walker().bits(), false, rates);
    fresh.walker().restore(new Unpacker(out.finish()));
    return fresh;
  }

  private static GuidedDynamics copied(
      BondKernel kernel, GuidedDynamics source, byte[] elsewhere, Rates rates) {
    GuidedDynamics fresh = kernel.dynamics(elsewhere, false, rates);
    fresh.walker().copyFrom(source.walker());
    return fresh;
  }

  private static void assertRatio(State state, Walker walker, Flips flips) {
    if (flips.count() == 0) {
      return;
    }
    MutableComplex here = new MutableComplex();
    MutableComplex there = new MutableComplex();
    byte[] other = walker.bits().clone();
    flips.applyTo(other);
    state.logAmplitude(walker.bits(), here);
    state.logAmplitude(other, there);
    there.setExp(there.re - here.re, there.im - here.im);
    walker.ratio(flips, here);
    assertEquals(1, here.re / there.re, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jastrow", "rbm", "pair"})
  void movesAreDrawnByTheirRates(String kind) {
    State state = state(kind, 20);
    PauliSum hamiltonian = hamiltonian(20, kind.equals("pair"));
    byte[] bits = state.randomStart(random);
    Walker walker = state.walker(bits);
    Map<Integer, Double> rates = new TreeMap<>();
    MutableComplex ratio = new MutableComplex();
    hamiltonian.connect(
        bits,
        new Flips(20),
        (flips, re, im) -> {
          walker.ratio(flips, ratio);
          rates.put(flips.mask(), GenericDynamics.rate(re, im, ratio));
        });
    rates.values().removeIf(rate -> rate < 1e-12);
    Dynamics fast =
        BondKernel.of(hamiltonian, state).orElseThrow().dynamics(bits, true, Rates.FIXED_NODE);
    Flips next = new Flips(20);
    Map<Integer, Long> counts = new TreeMap<>();
    double time = 0;
    for (int draw = 0; draw < 200_000; draw++) {
      time += fast.plan(random, next);
      counts.merge(next.mask(), 1L, Long::sum);
    }
    Checks.assertFollows(rates, counts);
    Checks.assertAgrees(
        1,
        time * rates.values().stream().mapToDouble(rate -> rate).sum() / 200_000,
        Math.sqrt(1.0 / 200_000),
        "holding time");
  }

  @Test
  void theFermiSeaOfTenSitesIsTheHaldaneShastryState() {
    double[] pairs = new double[100];
    Arrays.setAll(
        pairs,
        at ->
            IntStream.rangeClosed(-2, 2)
                .mapToDouble(k -> Math.cos(2 * Math.PI * k * (at / 10 - at % 10) / 10))
                .sum());
    State state =
        new PairState(
            new Jastrow(ComplexArray.zeros(100, false), ComplexArray.zeros(10, false)), pairs);
    Operator ring = new HaldaneShastry(10).hamiltonian();
    MutableComplex log = new MutableComplex();
    state.logAmplitude(Bits.neel(10), log);
    double norm = log.re - Reference.logAmplitude(Bits.neel(10));
    for (String text : Reference.distribution(10).keySet()) {
      state.logAmplitude(Bits.parse(text), log);
      assertEquals(Reference.logAmplitude(Bits.parse(text)), log.re - norm, 1e-9);
      assertEquals(
          Reference.haldaneShastry(10).get("energy").asDouble(),
          new LocalValue(ring, state.walker(Bits.parse(text))).evaluate().re,
          1e-8);
    }
  }

  @Test
  void termsOfThreeSitesOrWithASignFromAnotherSiteTakeTheGenericPath() {
    for (String term : List.of("[X0 Z1]", "[X0 Y1]", "[X0 X1 X2]", "[Y0]")) {
      Operator hamiltonian =
          new PauliSum(
              PauliFile.read(Source.of("h", term.getBytes(StandardCharsets.UTF_8)), BitOrder.LITTLE)
                  .terms());
      assertTrue(BondKernel.of(hamiltonian, state("jastrow", 3)).isEmpty(), term);
    }
  }
}
