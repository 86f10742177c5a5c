package groundwalk.app.catalogue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.job.Result;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.physics.exact.Spectrum;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SpinModelsTest {
  @TempDir Path scratch;

  static List<JsonNode> clusters() {
    List<JsonNode> clusters = new ArrayList<>();
    Reference.json("clusters.json").forEach(clusters::add);
    return clusters;
  }

  /**
   * NumPy found these bonds by their distances. The estimates raise a false alarm once in 2,500.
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
        "model=ising lattice=chain cells=4 j2=1 | does not apply",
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
