package groundwalk.physics.haldaneshastry;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Ensemble;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Zz;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Series;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private final RandomStream random = RandomStream.stream(1, "kernel test");

  private static byte[] domainWall(int sites) {
    return Bits.parse("1".repeat(sites / 2) + "0".repeat(sites / 2));
  }

  private void walk(Dynamics dynamics, int jumps) {
    Flips next = new Flips(2);
    for (int jump = 0; jump < jumps; jump++) {
      dynamics.plan(random, next);
      dynamics.walker().move(next);
    }
  }

  private static int key(Flips flips) {
    return Math.min(flips.site(0), flips.site(1)) << 16 | Math.max(flips.site(0), flips.site(1));
  }

  private static Map<Integer, Double> rates(Operator hamiltonian, Walker walker) {
    Map<Integer, Double> rates = new TreeMap<>();
    MutableComplex ratio = new MutableComplex();
    hamiltonian.connect(
        walker.bits(),
        new Flips(2),
        (flips, re, im) -> {
          walker.ratio(flips, ratio);
          if (GenericDynamics.rate(re, im, ratio) > 0) {
            rates.put(key(flips), GenericDynamics.rate(re, im, ratio));
          }
        });
    return rates;
  }

  /** Equilibrium, a random state and a wall: each brings other bounds into play. */
  @ParameterizedTest
  @ValueSource(
      ints = {
        2, 4, 6, 8, 10, 14, 18, 30, 34, 50, 56, 58, 62, 64, 66, 70, 94, 112, 126, 130, 192, 202
      })
  void drawsFollowTheGenericRatesStateByState(int sites) {
    HaldaneShastry model = new HaldaneShastry(sites);
    List<byte[]> starts = List.of(Bits.neel(sites), model.randomStart(random), domainWall(sites));
    for (int kind = 0; kind < starts.size(); kind++) {
      Dynamics fast = model.fixedNode(starts.get(kind), KernelChoice.AUTO);
      walk(fast, kind == 0 ? 3000 : 0);
      Map<Integer, Double> expected =
          rates(Literal.hamiltonian(sites), new Literal(fast.walker().bits()));
      Map<Integer, Double> cached = rates(model.hamiltonian(), fast.walker());
      assertEquals(expected.keySet(), cached.keySet());
      expected.forEach((hop, rate) -> assertEquals(1, cached.get(hop) / rate, 1e-9));

      int draws = kind == 0 ? 400_000 : 10_000;
      Map<Integer, Long> counts = new HashMap<>();
      Flips next = new Flips(2);
      double held = 0;
      for (int draw = 0; draw < draws; draw++) {
        held += fast.plan(random, next);
        counts.merge(key(next), 1L, Long::sum);
      }
      Checks.assertFollows(expected, counts);
      double total = expected.values().stream().mapToDouble(Double::doubleValue).sum();
      Checks.assertAgrees(1, held / draws * total, 1 / Math.sqrt(draws), "holding time");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 6, 12, 34, 56, 62, 64, 66, 130, 192, 194, 322, 576, 578, 1026, 5000})
  void theTwinsWalkTheSamePathToTheLastBit(int sites) {
    HaldaneShastry model = new HaldaneShastry(sites);
    byte[] start = model.randomStart(random);
    List<Dynamics> twins =
        List.of(
            model.fixedNode(start, KernelChoice.AUTO), model.fixedNode(start, KernelChoice.SCALAR));
    assertEquals(List.of("vector", "scalar"), twins.stream().map(Dynamics::kernel).toList());
    List<double[]> times = new ArrayList<>();
    for (Dynamics twin : twins) {
      RandomStream same = RandomStream.stream(2, "twins");
      Flips next = new Flips(2);
      double[] held = new double[70_000];
      for (int jump = 0; jump < held.length; jump++) {
        held[jump] = twin.plan(same, next);
        twin.walker().move(next);
      }
      times.add(held);
    }
    assertArrayEquals(times.get(0), times.get(1));
  }

  /**
   * Here the snapshots are worn by many hops. The rates come from sums that share no code with the
   * kernel, and the draws are pooled by length and by place.
   */
  @ParameterizedTest
  @ValueSource(ints = {258, 322, 506, 576, 578, 1000, 3002, 24_002})
  void largeRingsDrawTheTrueRates(int sites) {
    HaldaneShastry model = new HaldaneShastry(sites);
    Dynamics fast = model.fixedNode(Bits.neel(sites), KernelChoice.AUTO);
    walk(fast, 20 * sites);
    byte[] bits = fast.walker().bits();
    double[] logChord =
        IntStream.range(0, sites)
            .mapToDouble(d -> d == 0 ? 0 : 2 * Math.log(2 * Math.sin(Math.PI * d / sites)))
            .toArray();
    double[] logs = new double[sites];
    for (int other = 0; other < sites; other++) {
      for (int site = 0; site < sites && bits[other] == 1; site++) {
        logs[site] += logChord[Math.abs(site - other)];
      }
    }
    Map<Integer, Double> expected = new HashMap<>();
    for (int i = 0; i < sites; i++) {
      for (int d = 1;
          2 * d < sites + (2 * i < sites ? 1 : 0);
          d += d < 300 || sites < 4000 ? 2 : 302) {
        int j = (i + d) % sites;
        if (bits[i] != bits[j]) {
          double product = Math.exp((bits[i] - bits[j]) * (logs[j] - logs[i]));
          expected.merge(pool(sites, i, d), product * model.ring().hop[d], Double::sum);
        }
      }
    }
    Map<Integer, Long> counts = new HashMap<>();
    Flips next = new Flips(2);
    double held = 0;
    for (int draw = 0; draw < 1_000_000; draw++) {
      held += fast.plan(random, next);
      int low = Math.min(next.site(0), next.site(1));
      int apart = Math.abs(next.site(0) - next.site(1));
      counts.merge(
          2 * apart <= sites ? pool(sites, low, apart) : pool(sites, low + apart, sites - apart),
          1L,
          Long::sum);
    }
    Checks.assertFollows(expected, counts);
    Checks.assertAgrees(
        1,
        held / 1e6 * expected.values().stream().mapToDouble(Double::doubleValue).sum(),
        1e-3,
        "holding time");
  }

  private static int pool(int sites, int left, int distance) {
    return distance == 1
        ? left
        : -1 - (16 * Math.min(7, Math.getExponent((double) distance)) + 16 * left / sites);
  }

  /** The error bars go down to 1e-9, and no ratio that enters them may be worse. */
  @ParameterizedTest
  @CsvSource({
    "56, 65000",
    "192, 98000",
    "576, 294000",
    "1024, 100000",
    "65536, 1000",
    "40002, 1000"
  })
  void roundingStaysFarBelowTheSmallestErrors(int sites, int jumps) {
    HaldaneShastry model = new HaldaneShastry(sites);
    Dynamics dynamics = model.fixedNode(Bits.neel(sites), KernelChoice.AUTO);
    walk(dynamics, jumps);
    Walker walker = dynamics.walker();
    Literal literal = new Literal(walker.bits());
    MutableComplex cached = new MutableComplex();
    MutableComplex exact = new MutableComplex();
    for (int trial = 0; trial < 200; trial++) {
      int site = random.below(sites - 10);
      Flips pair = new Flips(2).setPair(site, site + 1 + trial % 10);
      walker.ratio(pair, cached);
      literal.ratio(pair, exact);
      assertEquals(
          exact.re,
          cached.re,
          (sites <= Layout.SITES ? 1e-12 : 2e-11 * Math.sqrt(sites)) * Math.abs(exact.re));
    }
    Potential potential = new Potential(model.ring().potential(), walker.bits());
    IntStream.range(0, 50)
        .forEach(site -> assertEquals(potential.sum(site), potential.all()[site]));
  }

  @ParameterizedTest
  @ValueSource(ints = {70, 600})
  void savingChangesNoDigit(int sites) {
    Ensemble ensemble =
        Local.ensemble("observables=zz:1,X0X1 variance-reduction=on sites=" + sites);
    Chain whole = Chain.start(ensemble, 0, 2);
    whole.advance(40, () -> false);
    Chain cut = Chain.start(ensemble, 0, 2);
    for (double time = 0.37; cut.time() < 40; time = Math.min(40, time + 0.37)) {
      cut.advance(time, () -> false);
      cut = Chain.restore(ensemble, 0, cut.save());
    }
    assertEquals(
        List.copyOf(whole.measured(1).traces().values()).get(0).mean(),
        List.copyOf(cut.measured(1).traces().values()).get(0).mean());
    assertArrayEquals(
        List.copyOf(whole.measured(0).traces().values()).get(0).controls().means(),
        List.copyOf(cut.measured(0).traces().values()).get(0).controls().means());
  }

  /** Each draw's structure factor is exponential, so its mean has the error 1 / sqrt(draws). */
  @Test
  void aLargeRingStartsWithItsLongWavesInEquilibrium() {
    Ensemble ensemble =
        Local.ensemble("sites=2048 observables=structure-factor:1,structure-factor:3");
    Model model = ensemble.process().model();
    List<Walker> starts =
        Stream.generate(() -> model.state().randomStart(random))
            .<Walker>map(Literal::new)
            .limit(1000)
            .toList();
    for (Estimator estimator : ensemble.measurement().estimators()) {
      double mean =
          starts.stream()
              .mapToDouble(walker -> estimator.value(List.of(walker)))
              .average()
              .orElseThrow();
      Checks.assertAgrees(
          1,
          mean / estimator.exact(model).orElseThrow(),
          1 / Math.sqrt(starts.size()),
          estimator.name());
    }
  }

  /** Correlators can be right where the rates are wrong, so this checks the dynamics. */
  @ParameterizedTest
  @ValueSource(ints = {56, 150, 400, 600, 4096})
  @Tag("calibration")
  void jumpsSplitByLengthAsTheClosedFormSays(int sites) {
    Dynamics dynamics = new HaldaneShastry(sites).fixedNode(Bits.neel(sites), KernelChoice.AUTO);
    walk(dynamics, 200_000);
    int batches = 60;
    double[][] rates = new double[7][batches];
    Flips next = new Flips(2);
    for (int batch = 0; batch < batches; batch++) {
      double span = 2e5 / sites;
      for (double time = dynamics.plan(random, next);
          time < span;
          time += dynamics.plan(random, next)) {
        rates[band(sites, Math.abs(next.site(0) - next.site(1)))][batch] += 1 / span;
        dynamics.walker().move(next);
      }
    }
    double[] expected = new double[rates.length];
    for (int d = 1; d < sites; d += 2) {
      expected[band(sites, d)] += Reference.hopRate(sites, d);
    }
    for (int band = 0; band < rates.length; band++) {
      Checks.assertAgrees(
          expected[band],
          Series.mean(rates[band]),
          Math.sqrt(Series.variance(rates[band]) / batches),
          "band " + band);
    }
  }

  /** Lengths 1, 3, 5 to 7, 9 to 15 and so on. */
  private static int band(int sites, int distance) {
    return Math.min(6, Math.getExponent((double) Math.min(distance, sites - distance)));
  }

  @Test
  void aDomainWallWhoseWeightsOverflowRelaxes() {
    int sites = 2048;
    Ensemble ensemble =
        Local.ensemble("sites=2048 chains=2 time=100 start=" + Bits.format(domainWall(sites)));
    List<Chain> chains = Local.run(ensemble, 20);
    Estimate estimate = Local.estimate(chains, new Zz(1));
    Checks.assertAgrees(Reference.zz(sites, 1), estimate.mean(), estimate.error(), "zz:1");
    assertTrue(estimate.error() < 2e-3);
  }

  @Test
  void ratiosOfManyFlipsMatchThePapersFormula() {
    HaldaneShastry model = new HaldaneShastry(22);
    for (int trial = 0; trial < 200; trial++) {
      byte[] from = model.randomStart(random);
      byte[] to = Bits.random(22, 11 + trial % 8 / 7, random);
      Flips flips = new Flips(22);
      IntStream.range(0, 22).filter(site -> from[site] != to[site]).forEach(flips::add);
      MutableComplex expected = new MutableComplex();
      MutableComplex actual = new MutableComplex();
      new Literal(from).ratio(flips, expected);
      model.walker(from).ratio(flips, actual);
      assertEquals(expected.re, actual.re, 1e-10 * Math.abs(expected.re));
    }
  }

  /** The paper's Hamiltonian as Pauli strings and its amplitudes as written, with no caches. */
  private static final class Literal implements Walker {
    private final byte[] bits;
    private final double[] logSine;

    Literal(byte[] bits) {
      this.bits = bits;
      logSine =
          IntStream.range(0, bits.length)
              .mapToDouble(d -> d == 0 ? 0 : Math.log(Math.sin(Math.PI * d / bits.length)))
              .toArray();
    }

    static Operator hamiltonian(int sites) {
      Map<PauliString, Double> terms = new LinkedHashMap<>();
      for (int i = 0; i < sites; i++) {
        for (int j = 0; j < i; j++) {
          for (char axis : new char[] {'X', 'Y', 'Z'}) {
            terms.put(
                new PauliString(new TreeMap<>(Map.of(i, axis, j, axis))),
                0.25 / Math.pow(sites / Math.PI * Math.sin(Math.PI * (i - j) / sites), 2));
          }
        }
      }
      return new PauliSum(terms);
    }

    @Override
    public byte[] bits() {
      return bits;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      byte[] other = bits.clone();
      double log = 0;
      int sign = 1;
      for (int k = 0; k < flips.count(); k++) {
        int site = flips.site(k);
        other[site] ^= 1;
        sign *= site % 2 == 0 ? 1 : -1;
        for (int partner = 0; partner < bits.length; partner++) {
          log += 2 * (2 * other[site] - 1) * other[partner] * logSine[Math.abs(site - partner)];
        }
      }
      result.set(Bits.weight(other) == Bits.weight(bits) ? sign * Math.exp(log) : 0, 0);
    }

    @Override
    public void move(Flips flips) {
      flips.applyTo(bits);
    }
  }
}
