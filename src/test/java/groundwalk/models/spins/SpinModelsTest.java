package groundwalk.models.spins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.diagnose.Point;
import groundwalk.exact.Spectrum;
import groundwalk.format.BondFile;
import groundwalk.format.Source;
import groundwalk.method.Verdict;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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
import org.junit.jupiter.params.provider.ValueSource;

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
    Point point =
        Local.point(
            cluster.get("job").asText() + " time=300 observables=" + String.join(",", names));
    assertEquals(cluster.get("gap").asDouble(), Spectrum.of(point.model()).gap(), 1e-7);
    List<Verdict> verdicts = Local.verdicts(point);
    for (int k = 0; k < names.size(); k++) {
      double expected = values.get(names.get(k)).asDouble();
      assertEquals(names.get(k), point.observables().get(k).name());
      assertEquals(expected, verdicts.get(k).context().exact(), 1e-8, names.get(k));
      Checks.assertAgrees(expected, verdicts.get(k).mean(), verdicts.get(k).error(), names.get(k));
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
    Point point =
        Local.point(
            "hamiltonian=src/test/resources/cases/" + file + " observables=energy time=50 " + key);
    Verdict verdict = Local.verdicts(point).get(0);
    assertEquals(energy, verdict.mean(), 1e-6);
    assertEquals(List.of(), verdict.warnings());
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
        Local.verdicts("model=ising lattice=chain cells=4 field=3 time=100 state=" + state)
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
      Point point = Local.point("observables=order model=" + job);
      byte[] bits =
          job.contains("square")
              ? Bits.parse("01011010")
              : job.contains("ising") ? new byte[9] : Bits.neel(8);
      assertEquals(
          1, point.signals().get(0).value(List.of(point.model().state().walker(bits))), 1e-12, job);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1 1\n1 2 0.5\n2 3 1\n",
        "\uFEFFi,j,J\r\n0,1,1\r\n1,2,0.5\r\n2,3,1",
        "Table 1\ni;j;J\n0;1;1\n\n1;2;0,5\n2;3;1;\n",
        "i,J,j\n0,1,1\n1,0.5,2\n2,1,3",
        "id source target weight kind\n0 0 1 1 a\n1 1 2 0.5 b\n2 2 3 1 a",
        "J\ti\tj\n1\t0\t1\n.5\t1\t2\n1\t2\t3",
        "# chain\n(0, 1, 1.0),\n(1, 2, 5e-1),\n(2, 3, 1.0)",
        "0,1,1\n1,2,\"0,5\"\n2.0e0,3,1"
      })
  void bondsAreReadAsPeopleWriteThem(String text) {
    assertEquals(
        List.of(
            new BondFile.Bond(0, 1, 1), new BondFile.Bond(1, 2, 0.5), new BondFile.Bond(2, 3, 1)),
        BondFile.read(Source.of("bonds", text.getBytes(StandardCharsets.UTF_8))));
  }

  @Test
  void aGraphFromAFileIsTheSameModel() throws IOException {
    Path bonds = Files.writeString(scratch.resolve("bonds.csv"), "0,1,2\n1,2,2\n2,3,2\n3,0,2\n");
    assertEquals(
        -4,
        Local.point("model=heisenberg bonds=" + bonds).model().known().energy().orElseThrow(),
        1e-10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2 1/2 3 1 | count from 0",
        "0 1 1/1 0 1 | both directions",
        "0 1 1/1 2 | cut off",
        "0 0 1 | to itself",
        "i,j,J/0,1,/1,2, | 2 fields",
        "id,i,j/1,0,1/2,1,2 | other columns",
        "4 3/0 1/1 2/2 3 | could count",
        "0 1.5 1 | no site",
        "0 1 1,234 | two ways",
        "0,1,0,5 | 4 fields",
        "0 1 nan | finite"
      })
  void doubtfulBondsAreRefused(String lines, String expected) throws IOException {
    Path bonds = Files.writeString(scratch.resolve("bonds.txt"), lines.replace('/', '\n'));
    assertRefused("model=heisenberg bonds=" + bonds, expected);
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
