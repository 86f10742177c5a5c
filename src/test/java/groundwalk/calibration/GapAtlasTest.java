package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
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
  }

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
    List<JsonNode> exact = gaps(model + " --state exact", "exact");
    List<JsonNode> found = gaps(model, "found");
    assertAll(
        IntStream.range(0, exact.size())
            .mapToObj(
                row -> () -> assertCovered(exact.get(row).get("gap").asDouble(), found.get(row))));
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
