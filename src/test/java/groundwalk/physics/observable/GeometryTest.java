package groundwalk.physics.observable;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.job.Job;
import groundwalk.job.Result;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.sampling.Sampling;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.physics.state.Walker;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Observables against their definitions, summed over all strings and all pairs of sites. */
class GeometryTest {
  private static final String OPEN_CHAIN =
      "model=heisenberg lattice=chain cells=18 boundary=open delta=-0.5 observables=dimer:1";

  /** From the sites' coordinates and the amplitudes alone. */
  private record Oracle(Lattice lattice, VectorState psi) {
    double mean(IntToDoubleFunction value) {
      return IntStream.range(0, 1 << lattice.sites())
          .filter(x -> psi.probability(x) > 0)
          .mapToDouble(x -> psi.probability(x) * value.applyAsDouble(x))
          .sum();
    }

    double z(int... sites) {
      return mean(
          x -> IntStream.of(sites).map(site -> 1 - 2 * (x >> site & 1)).reduce(1, (a, b) -> a * b));
    }

    /** S.S is half the swap of the two sites, less a quarter. */
    double spin(int i, int j) {
      return mean(x -> psi.re((x >> i & 1) == (x >> j & 1) ? x : x ^ 1 << i ^ 1 << j) / psi.re(x))
              / 2
          - 0.25;
    }

    int[] cell(int site) {
      return Arrays.copyOf(lattice.cell(site), 2);
    }

    int extent(int axis) {
      return axis < lattice.dimension() ? lattice.cells().extent(axis) : 1;
    }

    boolean apart(int i, int j, int dx, int dy) {
      int[] way = {cell(j)[0] - cell(i)[0] - dx, cell(j)[1] - cell(i)[1] - dy};
      return IntStream.range(0, lattice.dimension())
          .allMatch(
              axis ->
                  lattice.cells().isPeriodic(axis)
                      ? way[axis] % extent(axis) == 0
                      : way[axis] == 0);
    }

    /** The two legs of a ladder count as an open side of two cells. */
    double coordinate(int site, int axis) {
      double place = lattice.unit().sites().get(site % lattice.basis()).get(axis);
      return axis < lattice.dimension() ? cell(site)[axis] + place : place / 2;
    }

    /** Takes the displacement, and perhaps the two sites within their cells. */
    List<List<Integer>> pairs(int... key) {
      List<List<Integer>> pairs = new ArrayList<>();
      for (int i = 0; i < lattice.sites(); i++) {
        for (int j = 0; j < lattice.sites(); j++) {
          int from = i % lattice.basis();
          int to = j % lattice.basis();
          if (apart(i, j, key[0], key.length > 1 ? key[1] : 0)
              && (key.length > 2 ? from == key[2] && to == key[3] : from == to)) {
            pairs.add(List.of(i, j));
          }
        }
      }
      return pairs;
    }

    double overPairs(ToDoubleFunction<List<Integer>> value, int... key) {
      return pairs(key).stream().mapToDouble(value).average().orElseThrow();
    }

    double zz(int... key) {
      return overPairs(pair -> z(pair.get(0), pair.get(1)), key);
    }

    double dimer(int dx, int dy) {
      List<List<Integer>> bonds = pairs(1);
      return bonds.stream()
              .flatMapToDouble(
                  a ->
                      bonds.stream()
                          .filter(b -> apart(a.get(0), b.get(0), dx, dy))
                          .mapToDouble(b -> z(a.get(0), a.get(1), b.get(0), b.get(1))))
              .average()
              .orElseThrow()
          - Math.pow(zz(1), 2);
    }

    double factor(double a, double b) {
      double[] phases =
          IntStream.range(0, lattice.sites())
              .mapToDouble(
                  site ->
                      2
                          * Math.PI
                          * (a * coordinate(site, 0) / extent(0)
                              + b * coordinate(site, 1) / extent(1)))
              .toArray();
      Function<DoubleUnaryOperator, Double> square =
          wave ->
              mean(
                  x ->
                      Math.pow(
                          IntStream.range(0, phases.length)
                              .mapToDouble(
                                  site ->
                                      (1 - 2 * (x >> site & 1)) * wave.applyAsDouble(phases[site]))
                              .sum(),
                          2));
      return (square.apply(Math::cos) + square.apply(Math::sin)) / phases.length;
    }

    double renyi(int cut) {
      double purity = 0;
      for (int a = 0; a < 1 << cut; a++) {
        for (int b = 0; b < 1 << cut; b++) {
          double entry = 0;
          for (int rest = 0; rest < 1 << lattice.sites(); rest += 1 << cut) {
            entry += psi.re(a + rest) * psi.re(b + rest);
          }
          purity += entry * entry;
        }
      }
      double norm =
          IntStream.range(0, 1 << lattice.sites()).mapToDouble(x -> psi.re(x) * psi.re(x)).sum();
      return -Math.log(purity / (norm * norm));
    }

    double of(String name) {
      String[] words = name.split(":", 2);
      int[] key = Arrays.stream(words[1].split("[x:]", -1)).mapToInt(Integer::parseInt).toArray();
      int second = key.length > 1 ? key[1] : 0;
      return switch (words[0]) {
        case "zz" -> zz(key);
        case "spin" -> overPairs(pair -> spin(pair.get(0), pair.get(1)), key);
        case "dimer" -> dimer(key[0], second);
        case "structure-factor" -> factor(key[0], second);
        case "counting" -> mean(x -> Integer.bitCount(x % (1 << key[0])) == second ? 1 : 0);
        default -> renyi(key[0]);
      };
    }
  }

  private static Oracle oracle(ParameterPoint point) {
    return new Oracle(
        point.model().lattice().orElse(Lattice.ring(point.model().sites())),
        point.model().state().vector().orElseThrow());
  }

  private static Walker walker(Oracle oracle, int x) {
    return oracle.psi.walker(Bits.ofIndex(x, oracle.lattice.sites()));
  }

  /** What the estimator converges to. */
  private static double limit(Observable observable, Oracle oracle) {
    return observable.combine(
        observable.parts().stream()
            .mapToDouble(
                part ->
                    oracle.mean(
                        x ->
                            part.replicas() == 1
                                ? part.value(List.of(walker(oracle, x)))
                                : oracle.mean(
                                    y ->
                                        part.value(List.of(walker(oracle, x), walker(oracle, y))))))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "chain cells=8 | dimer,dimer:7,renyi2",
        "chain cells=8 boundary=open j2=0.2 | dimer,zz:-2,renyi2",
        "chain cells=7 boundary=open delta=0.4 | dimer,dimer:-5,renyi2",
        "square cells=4x2 | dimer,dimer:1,zz:-1x1,renyi2:3",
        "square cells=4x3 j2=0.2 | dimer,spin:-1x1",
        "square cells=3x3 boundary=open delta=1.3 | dimer,dimer:-1x2,zz:-1x1",
        "triangular cells=3x3 boundary=open j2=0.1 | dimer,zz:-1x1,spin:1x-1",
        "triangular cells=4x3 j2=0.05 | dimer:1x1,dimer:2x0",
        "honeycomb cells=2x2 | zz:0x0:0:1,spin:1x0:1:0,structure-factor:3x2,renyi2:3",
        "square cells=4x3 boundary=periodic,open | dimer,zz:-1x2",
        "ladder cells=5 couplings=rung=1.5 | zz:1x0:0:1,spin:0x0:0:1",
        "honeycomb cells=2x2 boundary=open | zz:-1x1:0:1,spin:0x1:1:0",
        "kagome cells=2x2 j2=0.1 | zz:1x0:1:0,spin:-1x1:2:1,structure-factor:2x3",
        "kagome cells=2x2 boundary=open j2=-0.2 | zz:1x0:1:0,spin:-1x1:2:1"
      })
  void everyFamilyMeetsItsDefinition(String lattice, String further) {
    ParameterPoint point =
        Local.point(
            "model=heisenberg observables=zz,spin,structure-factor,counting:3,"
                + further
                + " lattice="
                + lattice);
    Oracle oracle = oracle(point);
    for (Observable observable : point.observables()) {
      String name = observable.name();
      double expected = oracle.of(name);
      assertEquals(expected, limit(observable, oracle), 1e-6, name);
      observable.exact(point.model()).ifPresent(exact -> assertEquals(expected, exact, 1e-6, name));
      assertTrue(
          observable.lowest() - 1e-9 <= expected && expected <= observable.highest() + 1e-9, name);
      assertEquals(name.startsWith("spin"), observable.inSinglet().isPresent(), name);
      if (name.startsWith("spin") && point.model().known().isSinglet()) {
        Observable diagonal = observable.inSinglet().orElseThrow();
        assertEquals(name, diagonal.name());
        assertTrue(diagonal.parts().get(0).isDiagonal());
        assertEquals(expected, limit(diagonal, oracle), 1e-6, name);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "chain cells=10 boundary=open",
        "square cells=4x3 j2=0.2",
        "honeycomb cells=2x3 boundary=open"
      })
  void controlsHaveMeanZeroAtAnyEdge(String lattice) {
    ParameterPoint point =
        Local.point("model=heisenberg variance-reduction=on observables=zz:1 lattice=" + lattice);
    Controls controls = Objects.requireNonNull(point.ensemble().measurement().controls());
    Oracle oracle = oracle(point);
    List<Integer> serving = controls.serving(point.estimators().get(0));
    double[] values = new double[controls.count()];
    for (int control : serving) {
      double mean =
          oracle.mean(
              x -> {
                controls.at(walker(oracle, x)).accept(values);
                return values[control];
              });
      // The last is the correlator itself.
      assertEquals(control == serving.get(serving.size() - 1) ? oracle.zz(1) : 0, mean, 1e-6);
    }
  }

  /** NumPy's diagonalisation gives the value. The estimate raises a false alarm once in 1e5. */
  @Test
  void dimersStopAtTheEndsOfAnOpenChain() {
    Result result = Local.results(OPEN_CHAIN + " time=1000").get(0);
    assertEquals(-0.1959807, result.context().exact(), 1e-7);
    Checks.assertAgrees(-0.1959807, result.mean(), result.error(), "dimer:1");
    assertTrue(result.error() < 0.003);
  }

  @ParameterizedTest
  @CsvSource({
    "chain cells=8, 4, 0, ",
    "chain cells=7 boundary=open, 3.5, 0, ",
    "chain cells=7, 4, 0, structure-factor:4",
    "square cells=4x3, 2, 2, structure-factor:2x2",
    "square cells=3x3 boundary=open, 1.5, 1.5, ",
    "triangular cells=3x3, 2, 1, ",
    "triangular cells=4x3, 3, 1, structure-factor:3x1",
    "kagome cells=2x2, 3, 1, structure-factor:3x1"
  })
  void theOrderClosesRoundPeriodicSides(String lattice, double a, double b, String told) {
    ParameterPoint point =
        inARandomState("model=heisenberg observables=order lattice=" + lattice, 4);
    Oracle oracle = oracle(point);
    assertEquals(
        oracle.factor(a, b) / point.model().sites(),
        limit(point.observables().get(0), oracle),
        1e-9);
    assertEquals(told != null, aboutObservables(point).contains("For order"));
    assertTrue(told == null || aboutObservables(point).contains(told));
  }

  /** Such a state has no symmetry. Takes the format in which the job began. */
  private static ParameterPoint inARandomState(String job, int format) {
    int sites =
        Models.hamiltonians(Calculations.RUN.resolve(Local.settings(job), Inputs.NONE), Inputs.NONE)
            .get(0)
            .problem()
            .sites;
    String amplitudes =
        String.join("\n", new Random(1).doubles(1 << sites).mapToObj(Double::toString).toList());
    return point(job + " state=psi readings=off", amplitudes, format);
  }

  private static ParameterPoint point(String job, String file, int format) {
    Inputs inputs = name -> Source.of(name, file.getBytes(StandardCharsets.UTF_8));
    Settings settings = Calculations.RUN.resolve(Local.settings(job), inputs).begunIn(format);
    return ((Sampling)
            Job.of(Calculations.RUN.restore(settings, inputs), List.of()).points().get(0))
        .point();
  }

  private static String aboutObservables(ParameterPoint point) {
    return String.join(
        " ", point.caveats().stream().filter(text -> text.startsWith("For ")).toList());
  }

  @Test
  void anEarlierRunGoesOnAsItBeganAndSaysHow() {
    ParameterPoint dimers =
        inARandomState(
            "model=heisenberg lattice=chain cells=8 boundary=open observables=dimer:2", 3);
    Oracle ring = new Oracle(Lattice.ring(8), oracle(dimers).psi);
    assertEquals(ring.dimer(2, 0), limit(dimers.observables().get(0), ring), 1e-9);
    assertTrue(aboutObservables(dimers).contains("across the lattice's edges"));
    ParameterPoint order =
        inARandomState("model=heisenberg lattice=chain cells=7 observables=order", 3);
    assertEquals(
        oracle(order).factor(3.5, 0) / 7, limit(order.observables().get(0), oracle(order)), 1e-9);
    assertTrue(aboutObservables(order).contains("does not fit the periodic cells"));
    assertEquals(
        "",
        aboutObservables(
            inARandomState("model=heisenberg lattice=chain cells=8 observables=order,dimer", 3)));
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 1/1 2 1/2 3 1/3 4 1/4 5 1/5 0 1, false",
    "0 1 1/1 2 0.2/2 3 2/3 4 1/4 5 1/5 0 0.5/0 2 0.3, false",
    "0 2 1/1 3 1/2 4 1/3 5 1/4 0 1/5 1 1, false",
    "0 1 1/1 2 1/2 3 1/3 4 1/4 5 1, true",
    "0 1 1/1 2 1/3 4 1/4 5 1/0 3 1/1 4 1/2 5 1, true",
    "0 2 1/2 1 1/1 3 1/3 4 1/4 5 1/5 0 1, true"
  })
  void aGraphIsTakenAsARingAndSaysSoIfItIsNone(String bonds, boolean told) {
    String job = "model=ising bonds=file observables=";
    ParameterPoint point =
        point(job + "zz:1,energy,spin:2,dimer:2,structure-factor:1", bonds.replace('/', '\n'), 4);
    for (Observable observable : point.observables()) {
      if (!observable.name().equals("energy")) {
        assertEquals(oracle(point).of(observable.name()), limit(observable, oracle(point)), 1e-6);
      }
    }
    assertEquals(
        told,
        aboutObservables(point)
            .startsWith("For zz:1, spin:2, dimer:2, structure-factor:1, the sites"));
    assertEquals(
        "",
        aboutObservables(
            point(job + "energy,Z0Z1,counting:2,renyi2", bonds.replace('/', '\n'), 4)));
  }

  @ParameterizedTest
  @CsvSource({
    "honeycomb cells=2x2 observables=dimer:1, one site in a cell",
    "chain cells=6 boundary=open observables=dimer:5, does not fit",
    "square cells=1x4 observables=dimer:0x1, does not fit",
    "chain cells=10 boundary=open observables=central-charge, shift by one site",
    "square cells=4x3 observables=central-charge, shift by one site"
  })
  void whatALatticeLacksIsRefused(String job, String expected) {
    String message =
        assertThrows(BadInputException.class, () -> Local.point("model=heisenberg lattice=" + job))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  private record Stateless(Operator hamiltonian, int sites) implements QuantumSystem {
    @Override
    public State state() {
      throw new UnsupportedOperationException();
    }

    @Override
    public ExactAnswers known() {
      return new ExactAnswers() {};
    }
  }

  /** Only the diagonal shows its ends, and half of all columns miss them. */
  @Test
  void noOpenIsingChainPassesForARing() {
    Settings settings =
        Calculations.RUN.resolve(
            Local.settings("model=ising lattice=chain boundary=open cells=10..400"), Inputs.NONE);
    for (GivenHamiltonian given : Models.hamiltonians(settings, Inputs.NONE)) {
      GroundStateProblem problem = given.problem();
      assertFalse(
          new Stateless(problem.hamiltonian, problem.sites).isRing(), problem.sites + " sites");
    }
  }

  @Test
  void aPauliSumLiesWithinItsCoefficientsOfItsConstant() {
    ParameterPoint point =
        point(
            "hamiltonian=file observables=energy,X0Z1",
            "3 * I + 0.5 * Z0 Z1 - 2 * X0 + 0.25 * Y0 Y1 + X1",
            4);
    assertEquals(
        List.of(-0.75, 6.75, -1.0, 1.0),
        point.observables().stream()
            .flatMap(each -> Stream.of(each.lowest(), each.highest()))
            .toList());
  }
}
