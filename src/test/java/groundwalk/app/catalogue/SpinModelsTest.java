package groundwalk.app.catalogue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.job.Result;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.optimise.StochasticReconfiguration;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.observable.Families;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.State;
import groundwalk.support.Browser;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpinModelsTest {
  @TempDir Path scratch;

  static List<JsonNode> clusters() {
    List<JsonNode> clusters = new ArrayList<>();
    Reference.json("clusters.json").forEach(clusters::add);
    return clusters;
  }

  /**
   * NumPy found these bonds by their distances. The estimates raise a false alarm once in 1,300.
   */
  @ParameterizedTest
  @MethodSource("clusters")
  void smallClustersMatchAnIndependentDiagonalisation(JsonNode cluster) {
    JsonNode values = cluster.get("values");
    List<String> names = values.properties().stream().map(Map.Entry::getKey).toList();
    ParameterPoint point =
        Local.point(
            cluster.get("job").asText() + " time=300 observables=" + String.join(",", names));
    assertEquals(cluster.get("gap").asDouble(), Spectrum.of(point.model()).gap(), 1e-7);
    List<Result> results = Local.results(point);
    for (int k = 0; k < names.size(); k++) {
      double expected = values.get(names.get(k)).asDouble();
      assertEquals(names.get(k), point.observables().get(k).name());
      assertEquals(expected, results.get(k).context().exact(), 1e-8, names.get(k));
      Checks.assertAgrees(expected, results.get(k).mean(), results.get(k).error(), names.get(k));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ring4-field.txt, start=0101, -8",
    "ring4-field.txt, ones=2, -8",
    "ring4-field.txt, start=random, -9",
    "odd-chain.txt, start=01010, -7.711545",
    "odd-chain.txt, ones=2, -7.711545"
  })
  void aSectorIsPickedByItsOnesOrByAStart(String file, String key, double energy) {
    ParameterPoint point =
        Local.point(
            "hamiltonian=src/test/resources/cases/" + file + " observables=energy time=50 " + key);
    Result result = Local.results(point).get(0);
    assertEquals(energy, result.mean(), 1e-6);
    assertEquals(List.of(), result.warnings());
    assertEquals(energy, Spectrum.of(point.model()).energy(), 1e-6);
  }

  @Test
  void aSectorThatTheUserMayNotMeanIsTold() throws IOException {
    String chain = "model=heisenberg lattice=chain cells=4 ";
    String uniform =
        chain
            + "state="
            + Files.write(
                scratch.resolve("plus.npy"),
                Numpy.complex(DoubleStream.generate(() -> 1).limit(16).toArray(), new double[16]));
    Map.of(
            uniform,
            true,
            uniform + " ones=2",
            false,
            chain + "delta=-2",
            true,
            chain + "delta=2",
            false)
        .forEach(
            (job, told) ->
                assertEquals(
                    told, Local.point(job).caveats().toString().contains("with 2 ones"), job));
    assertEquals(
        Double.POSITIVE_INFINITY, Spectrum.of(Local.point(chain + "ones=0").model()).gap());
  }

  @Test
  void aVarianceThatHidesInNearZerosIsTold() throws IOException {
    double[] amplitudes = DoubleStream.generate(() -> 1).limit(16).toArray();
    amplitudes[5] = 1e-6;
    Path state = Files.write(scratch.resolve("psi.npy"), Numpy.complex(amplitudes, new double[16]));
    assertTrue(
        Local.results("model=ising lattice=chain cells=4 field=3 time=100 state=" + state)
            .get(0)
            .warning()
            .orElseThrow()
            .contains("V-score may be far too low"));
  }

  /** The string is the classical ground state, or the one that the wave vector names. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lattice=square cells=4x4 j2=1 | order:classical | 0101010101010101 | only one of several",
        "lattice=square cells=4x3 boundary=open j2=1 | order | 010110100101 | favour another",
        "lattice=square cells=4x3 boundary=open j2=1 | order:0.5x0G | 010101010101 |",
        "lattice=square cells=4x3 boundary=open | order:2x1.5 | 010110100101 |",
        "lattice=ladder cells=4 couplings=rung=-1 | order | 00110011 |",
        "lattice=ladder cells=4 jx=2 | order | 01100110 | lies along X",
        "lattice=cubic cells=2 boundary=open | order | 01101001 |",
        "model=ising lattice=honeycomb cells=2 couplings=j1=-1 | order | 01010101 |",
        "model=ising lattice=chain cells=8 j2=-0.1 | order | 00000000 |"
      })
  void theOrderFollowsTheCouplingsOrTheGivenWave(
      String job, String name, String bits, String caveat) {
    GroundStateProblem problem = problems(job).get(0);
    State flat =
        new Jastrow(
            ComplexArray.zeros(problem.sites * problem.sites, false),
            ComplexArray.zeros(problem.sites, false));
    Families.Meaning meaning = Families.of(name, problem.withFormula(flat), false);
    assertEquals(
        1,
        meaning.observables().get(0).parts().get(0).value(List.of(flat.walker(Bits.parse(bits)))),
        1e-9);
    assertTrue(
        caveat == null ? meaning.caveats().isEmpty() : meaning.caveats().get(0).contains(caveat),
        meaning.caveats().toString());
  }

  private static List<GivenHamiltonian> given(String job) {
    return Models.hamiltonians(
        Calculations.RUN.resolve(Local.settings(job), Local::file), Local::file);
  }

  private static List<GroundStateProblem> problems(String job) {
    return given(job).stream().map(GivenHamiltonian::problem).toList();
  }

  @Test
  void aSweepGoesBySizeAndThenByValue() {
    assertEquals(
        "4 -0.5, 4 0.0, 4 0.3, 4 0.6, 6 -0.5, 6 0.0, 6 0.3, 6 0.6",
        given("lattice=chain cells=6,4 couplings=j1=2,j2=0..0.7:0.3,-0.5").stream()
            .map(own -> own.problem().sites + " " + own.variant().value())
            .collect(Collectors.joining(", ")));
    GivenHamiltonian one = given("lattice=chain cells=6 j2=0,5").get(0);
    assertEquals(0.5 / 4, one.problem().terms.coefficients().get(PauliString.of('Z', 0, 2)));
    assertTrue(one.notes().get(0).contains("decimal mark"));
  }

  @Test
  void commasPartSeedsAndAreToldInCouplings() {
    assertEquals(5, given("lattice=chain cells=4 disorder=0.1 disorder-seed=1,2,5..7").size());
    assertEquals(2, given("lattice=chain cells=4 disorder=0.1 disorder-seed=1,2").size());
    assertTrue(
        given("lattice=ladder cells=4 couplings=leg=1,rung=1,2")
            .get(0)
            .notes()
            .get(0)
            .contains("rung=1,2 was read"));
  }

  /** An open chain whose second bond is of the named kind. */
  @ParameterizedTest
  @CsvSource({
    "jy, couplings=jy=0.5",
    "delta, couplings=delta=0.5",
    "disorder, couplings=disorder=0.5",
    "J2, j2=0.5",
    "J2, couplings=j2=0.5"
  })
  void aKindIsNotTakenForTheKeyOfItsName(String kind, String keys) throws IOException {
    Path cell =
        Files.writeString(
            scratch.resolve("cell.toml"),
            "vectors = [[1]]\nsites = [[0], [0.5]]\nbonds = [[0, 1, [0]], [1, 0, [1], '%s']]"
                .formatted(kind));
    String job = "cells=2 boundary=open lattice=" + cell + " ";
    Map<PauliString, Double> expected = new HashMap<>();
    for (char axis : "XYZ".toCharArray()) {
      IntStream.range(0, 3)
          .forEach(
              site -> expected.put(PauliString.of(axis, site, site + 1), site == 1 ? 0.125 : 0.25));
    }
    assertEquals(expected, problems(job + keys).get(0).terms.coefficients());
    if (!kind.equals("J2")) {
      assertRefused(job + kind + "=0.5", "--couplings " + kind + "=J");
    }
  }

  @Test
  void aFlagReplacesOnlyTheKindsThatItNames() {
    Settings earlier = Local.settings("lattice=ladder couplings=leg=0.5,rung=0.5..1:0.5");
    assertEquals(
        "leg=0.5,Rung=1",
        SpinModels.overridden(earlier, Local.settings("couplings=Rung=1")).text(Couplings.BY_NAME));
    assertEquals(
        "tip=1",
        SpinModels.overridden(earlier, Local.settings("lattice=shuriken couplings=tip=1"))
            .text(Couplings.BY_NAME));
  }

  @Test
  void theNeelStateOfThreeLegsIsWhollyOrdered() throws IOException {
    Path cell =
        Files.writeString(
            scratch.resolve("cell.toml"), "vectors = [[1, 0]]\nsites = [[0, 0], [0, 1], [0, 2]]");
    assertEquals(
        1, inNeelState("cells=4 observables=order lattice=" + cell, "010101010101"), 1e-12);
    assertEquals(
        8,
        inNeelState("cells=4 observables=structure-factor:2x1 lattice=ladder", "01100110"),
        1e-12);
    assertEquals(
        1,
        inNeelState("cells=4x2 observables=order lattice=square field-x=0.1", "01011010"),
        1e-12);
  }

  private static double inNeelState(String job, String bits) {
    ParameterPoint point = Local.point(job);
    return point.estimators().get(0).value(List.of(point.model().state().walker(Bits.parse(bits))));
  }

  @Test
  void disorderKeepsItsPatternAtAnyStrengthAndUntiesTheState() {
    List<GroundStateProblem> swept =
        problems("lattice=square cells=8 boundary=open disorder=0;0.2;0.4 disorder-seed=3");
    DescriptiveStatistics factors = new DescriptiveStatistics();
    swept
        .get(0)
        .terms
        .coefficients()
        .forEach(
            (pauli, clean) -> {
              double change = swept.get(2).terms.coefficients().get(pauli) / clean - 1;
              assertEquals(
                  change / 2, swept.get(1).terms.coefficients().get(pauli) / clean - 1, 1e-12);
              factors.addValue(change);
            });
    assertTrue(
        factors.getMin() > -0.4
            && factors.getMin() < -0.3
            && factors.getMax() < 0.4
            && factors.getMax() > 0.3);
    assertEquals(
        List.of(true, false, false),
        swept.stream().map(own -> own.terms.isUniformOn(own.lattice)).toList());
    assertTrue(swept.get(2).hamiltonian.bonds().orElseThrow().isIsotropic());
  }

  @ParameterizedTest
  @CsvSource({
    "square cells=4x2, true",
    "square cells=4x4 j3=0.1, true",
    "square cells=4x4 j2=0.1, false",
    "square cells=4x2 boundary=open, false",
    "kitaev cells=2 couplings=j1=1, false"
  })
  void aDoubledBondIsTold(String job, boolean told) {
    assertEquals(
        told, given("lattice=" + job).get(0).notes().toString().contains("both ways round"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kitaev cells=3",
        "cubic cells=3x2x2 jx=0.5 field-x=0.1 field-z=0.2",
        "pyrochlore cells=2",
        "shuriken cells=2 disorder=0.5"
      })
  void aTunedKernelServes(String job) {
    StochasticReconfiguration search =
        (StochasticReconfiguration)
            Calculations.OPTIMISE
                .begin(Local.settings("lattice=" + job), Local::file)
                .optimisers()
                .get(0);
    assertTrue(
        problems("lattice=" + job).get(0).withOptimised(search.firstState()).hasLatticeKernel());
  }

  /** Free fermions give the open Ising chain's energy. */
  @Test
  @Tag("system")
  void aSweptCouplingHasItsRowsItsFiguresAndItsStates() throws Exception {
    Path out = scratch.resolve("swept");
    Path cell = Files.writeString(scratch.resolve("cell.toml"), "vectors = [[1]]\nsites = [[0]]");
    List<JsonNode> rows =
        Cli.run(
                "project --model ising --cells 6,8 --boundary open --field 0.5..1.5:0.5 --iterations 10 --batch 200 --walkers 64 --time 200 --seed 1 --json --lattice",
                cell,
                "--out",
                out)
            .rows();
    assertEquals(12, rows.size());
    for (JsonNode row :
        rows.stream().filter(own -> own.get("observable").asText().equals("energy")).toList()) {
      DMatrixRMaj matrix = CommonOps_DDRM.identity(row.get("sites").asInt());
      CommonOps_DDRM.scale(row.get("coupling_value").asDouble(), matrix);
      IntStream.range(1, matrix.numRows).forEach(k -> matrix.set(k - 1, k, 1));
      Cli.assertAgrees(-Arrays.stream(SingularOps_DDRM.singularValues(matrix)).sum(), row);
    }
    Files.delete(cell);
    assertEquals(0, Cli.run("report", out).status());
    assertTrue(
        Files.exists(out.resolve("figures/coupling-order.svg"))
            && Files.exists(out.resolve("state-8_field=1.5.npz")));
    JsonNode again =
        Cli.run(
                "run --cells 8 --field 1.50 --time 200 --seed 1 --json --state",
                out,
                "--out",
                scratch.resolve("again"))
            .rows()
            .get(0);
    Checks.assertAgrees(
        rows.get(10).get("guide_mean").asDouble(),
        again.get("mean").asDouble(),
        Math.hypot(rows.get(10).get("guide_error").asDouble(), again.get("error").asDouble()),
        again.toString());
    Browser.assertSound(out.resolve("report.html"), 8, scratch);
  }

  @ParameterizedTest
  @CsvSource({
    "order:2x1, 1",
    "order:0.5x0.5G, 1",
    "order:classical, 1",
    "order:2x0, 0",
    "order:2, 0"
  })
  void aLaddersOrderCanAlternateBetweenItsLegs(String name, double inNeelState) {
    ParameterPoint point =
        Local.point("model=heisenberg lattice=ladder cells=4 observables=" + name);
    assertEquals(
        inNeelState,
        point
            .estimators()
            .get(0)
            .value(List.of(point.model().state().walker(Bits.parse("01100110")))),
        1e-12);
  }

  @Test
  void theOrderParameterIsOneInItsOwnOrder() {
    for (String job :
        List.of(
            "heisenberg lattice=square cells=4x2",
            "heisenberg lattice=square cells=4x2 j2=-1.5",
            "heisenberg lattice=honeycomb cells=2x2",
            "ising lattice=triangular cells=3x3 field=4")) {
      ParameterPoint point = Local.point("observables=order model=" + job);
      byte[] bits =
          job.contains("square")
              ? Bits.parse("01011010")
              : job.contains("ising") ? new byte[9] : Bits.neel(8);
      assertEquals(
          1,
          point.estimators().get(0).value(List.of(point.model().state().walker(bits))),
          1e-12,
          job);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model=ising lattice=chain cells=4 ones=2 | does not conserve",
        "model=ising lattice=chain cells=4 jx=1 | does not apply",
        "model=ising lattice=kitaev cells=2 | along X and Y",
        "lattice=square cells=2x1/4x2 | singular",
        "lattice=cubic cells=4x4 | three extents",
        "lattice=ladder cells=4x2 | its one axis",
        "lattice=square cells=4 boundary=open,open,open | 2 axes",
        "lattice=ladder cells=4 couplings=rungs=1 | did you mean 'rung'",
        "lattice=chain cells=4 j2=0..1 | with its step",
        "lattice=chain cells=4 j2=0.0,1 delta=1;2 | both swept",
        "lattice=chain cells=4 j2=1 couplings=j2=1 | keep one",
        "lattice=chain cells=4 disorder-seed=1 | no strength",
        "lattice=chain cells=4 couplings=j1=0 | no terms",
        "model=heisenberg lattice=square cells=10x10 | optimise",
        "model=heisenberg lattice=square cells=4by4 | as in 10x10",
        "model=heisenberg lattice=square cells=2x2 observables=zz:2x0 | does not fit",
        "sites=8 observables=zz:1x0 | two dimensions",
        "sites=8 ones=3 | half the sites",
        "hamiltonian=src/test/resources/cases/odd-chain.txt | --ones"
      })
  void contradictionsAreRefused(String job, String expected) {
    assertRefused(job, expected);
  }

  private static void assertRefused(String job, String expected) {
    String message = assertThrows(BadInputException.class, () -> Local.point(job)).getMessage();
    assertTrue(message.contains(expected), message);
  }
}
