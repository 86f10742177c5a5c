package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.physics.exact.Spectrum;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Table;
import groundwalk.support.Local;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The gaps of whole runs of excitations, against the diagonalisation of the same sectors. The error
 * holds a systematic part, so its covering is a demand and no test of chance.
 */
class GapAtlasTest {
  @TempDir Path folder;

  /**
   * Free fermions give the ring's lowest levels: the odd one has periodic momenta, and the even
   * ones antiperiodic.
   */
  @Test
  @Tag("calibration")
  void theIsingRingHasTheGapsOfFreeFermions() {
    int sites = 8;
    DoubleUnaryOperator level = k -> Math.sqrt(5 - 4 * Math.cos(Math.PI * k / sites));
    double shift =
        IntStream.range(0, sites)
            .mapToDouble(k -> level.applyAsDouble(2 * k + 1) - level.applyAsDouble(2 * k))
            .sum();
    List<JsonNode> gaps =
        gaps(
            "--model ising --lattice chain --cells 8 --field 2 --momenta 0 --iterations 60 --batch 500 --time 512",
            "ising");
    assertCovered(shift + 2 * level.applyAsDouble(0), gaps.get(gaps.size() - 1));
    assertTrue(gaps.get(0).get("warning").asText().contains("may be smaller"), gaps.toString());
  }

  /** The ladder's second singlet lies in the ground state's own sector, which needs the warning. */
  @ParameterizedTest
  @Tag("atlas")
  @ValueSource(
      strings = {
        "--lattice chain --cells 16 --j2 0.3 --momenta 0,8",
        "--lattice chain --cells 14 --delta 0.5 --momenta 0,7",
        "--lattice ladder --cells 8 --momenta 0,4",
        "--lattice square --cells 4x4 --j2 0.6 --momenta 0x0,2x0,2x2",
        "--lattice triangular --cells 4x3 --momenta all",
        "--lattice kagome --cells 3x2"
      })
  void theErrorsCoverTheExactGaps(String model) {
    assumeTrue(Pattern.compile(System.getProperty("points", "")).matcher(model).find());
    List<JsonNode> exact = gaps(model + " --state exact", "exact");
    List<JsonNode> found = gaps(model, "found");
    assertAll(
        IntStream.range(0, exact.size())
            .mapToObj(row -> () -> assertFoundOrWarned(exact.get(row), found.get(row))));
    Map<String, EstimateRow> levels = levels("exact");
    assertAll(
        levels("found").values().stream()
            .map(row -> () -> assertBounds(levels.get(row.sector()).mean(), row)));
  }

  /** The energy after the last step, by its sector. */
  private Map<String, EstimateRow> levels(String name) {
    Location run = Location.at(folder.resolve(name).toString(), new Configuration());
    return Table.ESTIMATES.collect(Cli.spark(), run).stream()
        .filter(row -> row.lanczosStep() != null)
        .collect(
            Collectors.toMap(
                EstimateRow::sector,
                row -> row,
                BinaryOperator.maxBy(Comparator.comparing(EstimateRow::lanczosStep))));
  }

  /** A state that has left its sector can spoil a gap, and yet be covered by its large error. */
  private static void assertBounds(double exact, EstimateRow row) {
    String line =
        "%s: %.6f +- %.6f for %.6f".formatted(row.sector(), row.mean(), row.error(), exact);
    System.out.println(line);
    assertTrue(row.mean() > exact - Atlas.FAR * row.error() - 1e-7, line);
  }

  private static void assertFoundOrWarned(JsonNode exact, JsonNode found) {
    if (exact.get("sector").equals(exact.get("ground_sector"))) {
      System.out.println(exact.get("gap") + " | " + found);
      assertTrue(found.get("warning").asText().contains("may be smaller"), found.toString());
    } else {
      assertCovered(exact.get("gap").asDouble(), found);
    }
  }

  /**
   * The reference knows no symmetry but the spin flip. In the last two models, the second level has
   * all the ground state's numbers.
   */
  @ParameterizedTest
  @Tag("atlas")
  @CsvSource({
    "lattice=chain cells=14 j2=0.4, odd",
    "lattice=square cells=4x4 j2=0.6, even",
    "lattice=shastry-sutherland cells=2x2 j2=1.4, even",
    "lattice=triangular cells=4x3, even",
    "lattice=ladder cells=8 boundary=open, even",
    "lattice=honeycomb cells=3x3 j2=0.3, odd"
  })
  void anExactSingletGapIsThatOfTheWholeSpectrum(String model, String parity) {
    assertCovered(
        Spectrum.of(Local.point("model=heisenberg " + model + " spin-flip=" + parity).model())
            .gap(),
        gaps(model.replaceAll("(\\S+)=", "--$1 ") + " --state exact", "exact").get(0));
  }

  @ParameterizedTest
  @Tag("atlas")
  @ValueSource(strings = {"--cells 10 --boundary open", "--cells 8 --j2 -1 --momenta 0,4"})
  void aSingletGapThatMissesALevelHasAWarning(String flags) {
    String model = "--lattice chain " + flags;
    JsonNode found = gaps(model + " --iterations 100 --batch 500 --time 512", "found").get(0);
    JsonNode exact = gaps(model + " --state exact", "exact").get(0);
    assertTrue(
        found.get("gap").asDouble() > 1.1 * exact.get("gap").asDouble(), found + " " + exact);
    assertTrue(found.get("warning").asText().contains("may be smaller"), found.toString());
  }

  private List<JsonNode> gaps(String flags, String name) {
    return Cli.run("excitations", flags, "--seed 1 --json --out", folder.resolve(name)).rows();
  }

  private static void assertCovered(double exact, JsonNode row) {
    System.out.println(exact + " | " + row);
    assertEquals(
        exact,
        row.get("gap").asDouble(),
        Atlas.FAR * row.get("error").asDouble() + 1e-7,
        row.toString());
  }
}
