package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.support.Checks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tutorial's own commands, at small sizes. */
@Tag("system")
class TutorialTest {
  @TempDir Path scratch;

  @Test
  void everyCommandRunsAndTheSmallSizeAgrees() throws IOException {
    List<List<JsonNode>> results =
        Files.readAllLines(Path.of("docs/tutorial.md")).stream()
            .filter(line -> line.startsWith("    ./submit "))
            .map(
                line ->
                    line.substring("    ./submit ".length())
                        .replace("results/", scratch + "/")
                        .replaceAll("4\\.\\.\\d+:2", "2x4,4x4")
                        .replaceAll(" --walkers \\d+", ""))
            .map(
                line ->
                    Cli.run(
                            line,
                            line.startsWith("project")
                                ? "--walkers 64 --batch 500 --seed 1 --json"
                                : line.startsWith("run") || line.startsWith("lanczos")
                                    ? "--time 100 --seed 1 --json"
                                    : "--json")
                        .rows())
            .toList();
    assertEquals(6, results.size());
    assertEquals(2, results.get(5).get(2).get("lanczos_step").asInt());
    for (int row = 0; row < 2; row++) {
      JsonNode projected = results.get(1).get(row);
      Checks.assertAgrees(
          results.get(0).get(row).get("exact").asDouble(),
          projected.get("mean").asDouble(),
          projected.get("error").asDouble(),
          projected.toString());
    }
    assertEquals("upper bound", results.get(4).get(0).get("kind").asText());
    assertTrue(Files.exists(scratch.resolve("sizes/figures/size-order.svg")));
  }
}
