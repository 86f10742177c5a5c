package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.study.AllKeys;
import groundwalk.app.study.Findings;
import groundwalk.spark.store.Table;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Sql;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs stored in each format, which every later version must open. Never regenerate them: add a
 * folder for a new format beside them.
 */
class StoredFormatTest {
  @TempDir Path scratch;

  private Path copyOf(String name) throws IOException {
    return copyOf(1, name);
  }

  private Path copyOf(int format, String name) throws IOException {
    FileUtils.copyDirectory(
        new File("src/test/resources/format-" + format, name), scratch.resolve(name).toFile());
    return scratch.resolve(name);
  }

  private static void assertStored(Path finished, List<JsonNode> rows) {
    assertEquals(
        Sql.query(finished, "select observable, moves, mean, error, tau from {estimates}"),
        rows.stream()
            .map(
                row ->
                    List.of(
                        row.get("observable").asText(),
                        row.get("moves").asLong(),
                        row.get("mean").asDouble(),
                        row.get("error").asDouble(),
                        row.get("tau").asDouble()))
            .toList());
  }

  @Test
  void aFinishedRunOpensAndAnInterruptedOneEndsWithItsNumbers() throws IOException {
    Path finished = copyOf("finished");
    assertStored(finished, Cli.run("resume --json", finished).rows());
    assertEquals(0, Cli.run("report", finished).status());

    Path interrupted = copyOf("interrupted");
    double progress =
        Cli.run("status --json", interrupted).rows().get(0).get("progress").asDouble();
    assertTrue(progress > 0 && progress < 1);
    Cli resumed = Cli.run("resume --checkpoint-every 60 --json", interrupted);
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    // The fixed-node chains go on with other draws, and the controls round otherwise.
    String estimates = "select sites, sampler, moves, mean, error from {estimates}";
    List<List<Object>> expected = Sql.query(finished, estimates);
    for (int row = 0; row < expected.size(); row++) {
      JsonNode own = resumed.rows().get(row);
      if (own.get("sampler").asText().equals("ctmc")) {
        Cli.assertAgrees(own.get("exact").asDouble(), own);
      } else {
        assertEquals(expected.get(row).get(2), own.get("moves").asLong());
        assertEquals((double) expected.get(row).get(3), own.get("mean").asDouble(), 1e-12);
        assertEquals((double) expected.get(row).get(4), own.get("error").asDouble(), 1e-12);
      }
    }
    String samples =
        "select point, chain, time, if(sampler = 'ctmc', null, bits) from {samples} order by all";
    assertEquals(Sql.query(finished, samples), Sql.query(interrupted, samples));
  }

  @Test
  @Tag("system")
  void aFinishedRunOfAUsersModelIsExtendedFromItsCheckpoint() throws IOException {
    Cli extended = Cli.run("resume --time 600 --json", copyOf("rbm"));
    assertFalse(extended.err().contains("damaged"), extended.err());
    List<JsonNode> fresh =
        Cli.run(
                "run conf/rbm.toml --chains 2 --time 600 --seed 1 --json --burn-in",
                extended.rows().get(0).get("burn_in"),
                "--out",
                scratch.resolve("fresh"))
            .numbers();
    // The lattice kernel has taken over from the generic one, so only the start of the paths is
    // shared.
    assertEquals(
        List.of(List.of("vector")),
        Sql.query(scratch.resolve("rbm"), "select distinct kernel from {chains}"));
    for (int row = 0; row < fresh.size(); row++) {
      JsonNode own = extended.rows().get(row);
      assertEquals(1200, own.get("time").asDouble());
      Checks.assertAgrees(
          fresh.get(row).get("mean").asDouble(),
          own.get("mean").asDouble(),
          Math.hypot(own.get("error").asDouble(), fresh.get(row).get("error").asDouble()),
          own.toString());
    }
  }

  @Test
  @Tag("system")
  void aProjectionIsExtendedAndAnOptimisationEnded() throws IOException {
    Path projected = copyOf(2, "projected");
    assertStored(projected, Cli.run("resume --json", projected).rows());
    Cli extended = Cli.run("resume --time 200 --json", projected);
    Cli ended = Cli.run("resume --checkpoint-every 60 --json", copyOf(2, "optimising"));
    assertFalse((extended.err() + ended.err()).contains("damaged"));
    // The Ising ring of six sites in a field of 2, by free fermions.
    double exact =
        -IntStream.range(0, 6)
            .mapToDouble(k -> Math.sqrt(5 - 4 * Math.cos(Math.PI * (2 * k + 1) / 6)))
            .sum();
    JsonNode energy = extended.rows().get(0);
    assertEquals(400, energy.get("time").asDouble());
    Checks.assertAgrees(
        exact, energy.get("mean").asDouble(), energy.get("error").asDouble(), energy.toString());
    assertEquals(exact, ended.rows().get(0).get("mean").asDouble(), 0.01 * -exact);
  }

  /**
   * The singlet's zz:2 is that of the Heisenberg ring of six sites, from its diagonalisation here.
   */
  @ParameterizedTest
  @CsvSource({
    "1, ring, --time 400",
    "3, ring, --time 400",
    "3, singlet, --time 200",
    "3, pilot, --checkpoint-every 60"
  })
  @Tag("system")
  void aStoredChainGoesOn(int format, String name, String flags) throws IOException {
    Cli resumed = Cli.run("resume --json", flags, copyOf(format, name));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    JsonNode row = resumed.rows().get(resumed.rows().size() - 1);
    Cli.assertAgrees(
        name.equals("singlet")
            ? Local.point("model=heisenberg lattice=chain cells=6")
                .model()
                .known()
                .zz(2)
                .orElseThrow()
            : row.get("exact").asDouble(),
        row);
  }

  /**
   * The open Heisenberg chain of eight sites, and the Ising ring of six in a field of 2, by NumPy.
   */
  @ParameterizedTest
  @Tag("system")
  @CsvSource({
    "3, optimising, -3.374933",
    "4, optimising, -3.374933",
    "3, pilot-populations, -12.769389",
    "4, pilot-populations, -12.769389",
    "4, projected, -12.769389",
    "5, optimising, -3.374933",
    "5, pilot-populations, -12.769389",
    "5, projected, -12.769389",
    "6, optimising, -3.374933",
    "6, pilot-populations, -12.769389",
    "6, projected, -12.769389",
    "6, spread, -12.769389",
    "7, pilot-populations, -12.769389",
    "7, projected, -12.769389"
  })
  void aProjectionGoesOnFromAnyOfItsStages(int format, String name, double exact)
      throws IOException {
    Cli resumed = Cli.run("resume --json --checkpoint-every 60 --time 100", copyOf(format, name));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    Cli.assertAgrees(exact, resumed.rows().get(0));
  }

  /**
   * Each was stopped in its race, or in the descent of a sum. The ring of ten sites with j2 = 0.3
   * has this energy, by NumPy.
   */
  @ParameterizedTest
  @Tag("system")
  @CsvSource({"6, racing", "7, racing", "8, descending"})
  void anOptimisationGoesOn(int format, String name) throws IOException {
    Cli resumed = Cli.run("resume --json --checkpoint-every 60", copyOf(format, name));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    assertEquals(-3.986108, resumed.rows().get(0).get("mean").asDouble(), 0.005);
  }

  /** The same ring, in a sum of eight pair states. */
  @Test
  @Tag("system")
  void lanczosStepsOnASumGoOn() throws IOException {
    Cli resumed = Cli.run("resume --json --time 2000", copyOf(8, "summed"));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    JsonNode row = resumed.rows().get(2);
    assertEquals(
        -3.986108, row.get("mean").asDouble(), Checks.SIGMAS * row.get("error").asDouble() + 1e-5);
  }

  /** The two formats have other sectors. The gaps are those of the ring of six sites. */
  @ParameterizedTest
  @Tag("system")
  @ValueSource(ints = {8, 9})
  void theGapsKeepTheirSectors(int format) throws IOException {
    Cli resumed = Cli.run("resume --json --time 32", copyOf(format, "gaps"));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    assertEquals(Math.sqrt(13) / 2 - 0.5, resumed.rows().get(0).get("gap").asDouble(), 1e-7);
    assertEquals(
        (Math.sqrt(13) - Math.sqrt(5)) / 2, resumed.rows().get(1).get("gap").asDouble(), 1e-7);
  }

  @Test
  void lanczosStepsGoOn() throws IOException {
    Cli resumed = Cli.run("resume --json --time 2000", copyOf(6, "lanczos"));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    Cli.assertAgrees(-12.769389, resumed.rows().get(3));
  }

  /**
   * The lowest triplet of the ring of eight sites with j2 = 0.3, by NumPy, and the network's own
   * energy.
   */
  @ParameterizedTest
  @Tag("system")
  @CsvSource({"sector, -2.762155", "network, -8.031080"})
  void anOrderedStateInItsSectorAndANetworkGoOn(String name, double exact) throws IOException {
    Cli resumed = Cli.run("resume --json --time 100", copyOf(7, name));
    assertFalse(resumed.err().contains("damaged"), resumed.err());
    JsonNode row = resumed.rows().get(0);
    assertEquals(
        exact, row.get("mean").asDouble(), Checks.SIGMAS * row.get("error").asDouble() + 1e-5);
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Path manifest = copyOf("finished").resolve("run.json");
    Files.writeString(
        manifest,
        Files.readString(manifest).replace("\"format_version\" : 1", "\"format_version\" : 99"));
    Cli.run("resume", manifest.getParent()).assertRefused("upgrade Groundwalk");
  }

  @Test
  void theDocsNameEveryColumnAndKey() throws IOException {
    String results = Files.readString(Path.of("docs/results.md"));
    for (Table<?> table :
        Stream.concat(
                Table.OF_A_RUN.stream(),
                Stream.of(
                    Table.ITERATIONS,
                    Findings.DRAWS,
                    Findings.THEOREM,
                    Findings.GAPS,
                    Findings.EXCITATIONS,
                    Findings.DISTANCE,
                    Findings.FLIPS,
                    Findings.CLAIMS))
            .toList()) {
      assertEquals(
          List.of(),
          Arrays.stream(table.schema().fieldNames())
              .filter(column -> !results.contains("`" + column + "`"))
              .toList());
    }
    String jobs = Files.readString(Path.of("docs/jobs.md"));
    assertEquals(
        List.of(), AllKeys.KEYS.stream().filter(key -> !jobs.contains("`" + key + "`")).toList());
  }
}
