package groundwalk.method.ansatz;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.catalogue.Models;
import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.io.StateFile;
import groundwalk.io.Tensor;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import groundwalk.support.Local;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every ansatz in the list, on each of these models that it can describe, against brute force. */
class AnsatzesTest {
  private static final List<String> MODELS =
      List.of(
          "model=heisenberg lattice=honeycomb cells=2x2 ones=3",
          "model=heisenberg lattice=square cells=4x2",
          "model=heisenberg lattice=kagome cells=2x1 boundary=open",
          "model=ising lattice=square cells=3x2",
          "hamiltonian=conf/inputs/twisted.json",
          "model=heisenberg lattice=chain cells=7 ones=4 momentum=2",
          "model=heisenberg lattice=square cells=4x2 j2=0.5 momentum=2x1 spin-flip=odd",
          "model=heisenberg lattice=triangular cells=3x2 jx=0.5 field-x=0.3");

  /** Central differences with this step are good to about 1e-9. */
  private static final double STEP = 1e-6;

  /** A member of one variant near its start, with a walker whose caches have seen a move. */
  record Member(String name, Ansatz ansatz, Parametrisation form, RealVector parameters, int ones) {
    State state() {
      return form.state(parameters.toArray());
    }

    Walker walker(State state) {
      RandomStream random = RandomStream.stream(1, name);
      State confined = new Sector(state, ones);
      Walker walker = state.walker(confined.randomStart(random));
      walker.move(
          Stream.generate(
                  () ->
                      new Flips(state.sites())
                          .setDifference(walker.bits(), confined.randomStart(random)))
              .filter(flips -> flips.count() == 2)
              .findFirst()
              .orElseThrow());
      return walker;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static AnsatzRequest request(String job) {
    Settings settings = Calculations.RUN.resolve(Local.settings(job), Local::file);
    return AnsatzRequest.of(
        Models.hamiltonians(settings, Local::file).get(0).problem(), settings, null, false);
  }

  private static final List<AnsatzRequest> REQUESTS =
      MODELS.stream().map(AnsatzesTest::request).toList();

  static List<Member> members() {
    List<Member> members = new ArrayList<>();
    for (Ansatz ansatz : Ansatzes.ALL) {
      int before = members.size();
      for (int model = 0; model < MODELS.size(); model++) {
        AnsatzRequest request = REQUESTS.get(model);
        if (ansatz.unmetNeed(request.problem()).isPresent()) {
          continue;
        }
        SectorSearch.Scope scope = SectorSearch.Scope.of(request, false);
        for (Parametrisation plain : ansatz.variants(request).stream().limit(2).toList()) {
          RandomStream random = RandomStream.stream(members.size(), "member");
          Parametrisation form =
              new SectorSearch(
                      scope,
                      plain,
                      plain.start(request.problem(), random),
                      SectorSearch.Terms.upTo(1))
                  .form(new int[0]);
          RealVector parameters =
              new ArrayRealVector(form.start(request.problem(), random))
                  .map(value -> value + 0.1 * random.gaussian());
          members.add(
              new Member(
                  ansatz.name() + " on " + MODELS.get(model),
                  ansatz,
                  form,
                  parameters,
                  request.problem().sector().orElse(request.problem().sites / 2)));
        }
      }
      assertTrue(members.size() > before, "add a model that " + ansatz.name() + " can describe");
    }
    return members;
  }

  private static Complex amplitude(State state, byte[] bits) {
    MutableComplex log = new MutableComplex();
    state.logAmplitude(bits, log);
    return ComplexUtils.polar2Complex(Math.exp(log.re), log.im);
  }

  private static void assertClose(Complex expected, double re, double im, double tolerance) {
    assertEquals(0, expected.subtract(new Complex(re, im)).abs(), tolerance * (1 + expected.abs()));
  }

  @ParameterizedTest
  @MethodSource("members")
  void derivativesMatchFiniteDifferences(Member member) {
    State state = member.state();
    Walker walker = member.walker(state);
    double[] re = new double[member.form.size()];
    double[] im = new double[re.length];
    member.form.derivatives(state).at(walker, re, im);
    for (int k = 0; k < re.length; k++) {
      double[] moved = member.parameters.toArray();
      moved[k] += STEP;
      Complex above = amplitude(member.form.state(moved), walker.bits());
      moved[k] -= 2 * STEP;
      Complex below = amplitude(member.form.state(moved), walker.bits());
      assertClose(above.divide(below).log().divide(2 * STEP), re[k], im[k], 1e-6);
    }
  }

  @ParameterizedTest
  @MethodSource("members")
  void ratiosMatchAmplitudes(Member member) {
    State state = member.state();
    Walker walker = member.walker(state);
    Complex here = amplitude(state, walker.bits());
    MutableComplex ratio = new MutableComplex();
    for (int index = 0; index < 1 << state.sites(); index++) {
      byte[] there = Bits.ofIndex(index, state.sites());
      if (!Arrays.equals(there, walker.bits())) {
        walker.ratio(new Flips(there.length).setDifference(walker.bits(), there), ratio);
        assertClose(amplitude(state, there).divide(here), ratio.re, ratio.im, 1e-9);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("members")
  void aStoredStateComesBackWholeAndAnIncompleteOneIsRefused(Member member) {
    Source file = Source.of("state.npz", member.form.stored(member.parameters.toArray()).bytes());
    Map<String, Tensor> arrays = StateFile.read(file);
    StoredState stored = StoredState.read(file, arrays);
    assertEquals(member.ansatz, stored.ansatz());
    assertArrayEquals(member.parameters.toArray(), member.form.parameters(stored), 1e-14);
    byte[] bits = member.walker(member.state()).bits();
    assertEquals(amplitude(member.state(), bits), amplitude(stored.state(), bits));
    for (String name : arrays.keySet()) {
      Map<String, Tensor> fewer = new HashMap<>(arrays);
      fewer.remove(name);
      assertThrows(BadInputException.class, () -> StoredState.read(file, fewer), name);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "square cells=4x4",
        "honeycomb cells=3x2",
        "triangular cells=4x4",
        "square cells=4x2/-2x4 j2=0.5"
      })
  void aStateIsTheSameAfterATranslationByTwoCells(String job) {
    AnsatzRequest request = request("model=heisenberg lattice=" + job);
    Lattice lattice = Objects.requireNonNull(request.problem().lattice);
    RandomStream random = RandomStream.stream(1, job);
    byte[] bits = Bits.random(lattice.sites(), lattice.sites() / 2, random);
    byte[] moved = new byte[bits.length];
    IntStream.range(0, bits.length)
        .forEach(site -> moved[lattice.shifted(site, new int[] {2, -2})] = bits[site]);
    for (Ansatz ansatz : Ansatzes.ALL) {
      for (Parametrisation form : ansatz.variants(request)) {
        State state = form.state(form.start(request.problem(), random));
        assertEquals(
            1, amplitude(state, moved).divide(amplitude(state, bits)).abs(), 1e-9, ansatz.name());
      }
    }
  }
}
