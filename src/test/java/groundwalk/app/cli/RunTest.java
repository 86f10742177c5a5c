package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.Json;
import groundwalk.support.Checks;
import groundwalk.support.Reference;
import groundwalk.support.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunTest {
  @TempDir Path scratch;

  @Test
  void storesTablesThatAnotherProgramReads() throws IOException {
    Path run = scratch.resolve("a run");
    List<JsonNode> rows =
        Cli.run(
                "run --sites 10 --chains 6 --time 2e4 --samples 10000 --seed 1 --json",
                "--observables zz:1,zz:5,structure-factor,Z0Z3,X0X1,y2y4,X0Y1,energy --out",
                run)
            .rows();
    assertEquals(13, rows.size());
    for (JsonNode row : rows) {
      Cli.assertAgrees(row.get("exact").asDouble(), row);
      assertTrue(row.get("warning").isNull(), row.toString());
    }
    assertEquals(Reference.zz(10, 5), rows.get(1).get("exact").asDouble(), 1e-12);
    assertEquals(
        Reference.haldaneShastry(10).get("energy").asDouble(),
        rows.get(12).get("mean").asDouble(),
        1e-10);
    assertEquals(0, rows.get(12).get("error").asDouble());

    JsonNode first = rows.get(0);
    assertEquals(
        first.get("mean").asDouble(),
        Sql.number(run, "select mean from {estimates} where observable = 'zz:1'"));
    assertEquals(
        1,
        Sql.number(
            run,
            "select variance * tau / time / plain_error / plain_error from {estimates} where observable = 'zz:1'"),
        1e-12);
    assertEquals(first.get("moves").asDouble(), Sql.number(run, "select sum(moves) from {chains}"));
    assertEquals(1.2e5, first.get("time").asDouble());
    assertEquals(
        first.get("plain_mean").asDouble(),
        Sql.number(run, "select avg(list_avg(means)) from {bins} where observable = 'zz:1'"),
        1e-12);
    double area =
        Sql.number(
            run,
            "select sum(piece) from (select (lag - lag(lag) over w) * (rho + lag(rho) over w) as piece"
                + " from {autocorrelation} where observable = 'zz:1' and lag <= 3 window w as (order by lag))");
    assertEquals(0.8186, area, 0.08);
    // States at the jumps would fail this: they are weighted by their rate of escape.
    Map<String, Long> samples =
        Sql.counts(run, "select bits, count(*) from {samples} group by bits");
    assertEquals(10_000, samples.values().stream().mapToLong(Long::longValue).sum());
    Checks.assertFollows(Reference.distribution(10), samples);

    JsonNode manifest = Json.parse(Files.readString(run.resolve("run.json"))).orElseThrow();
    assertEquals(9, manifest.get("format_version").asInt());
    assertEquals("vector", manifest.get("kernel").asText());
    assertEquals("auto", manifest.get("job").get("burn-in").asText());
  }

  @Test
  @Tag("system")
  void aDrawnSeedIsRecordedAndRepeatsInAnySweepAndPartitioning() throws IOException {
    String job = "run --chains 3 --time 200 --observables zz:1,zz:9 --json";
    List<JsonNode> sweep =
        Cli.run(job, "--sites 2,4..12:4 --out", scratch.resolve("sweep")).numbers();
    assertEquals(
        List.of(2, 4, 8, 12, 12), sweep.stream().map(row -> row.get("sites").asInt()).toList());
    assertEquals(-1, sweep.get(0).get("mean").asDouble());
    assertTrue(sweep.get(0).get("warning").isNull());
    long seed =
        Json.parse(Files.readString(scratch.resolve("sweep/run.json")))
            .orElseThrow()
            .get("seed")
            .asLong();
    JsonNode alone =
        Cli.run(job, "--sites 12 --seed", seed, "--out", scratch.resolve("[alone]"))
            .numbers()
            .get(0);
    assertEquals(
        ((ObjectNode) sweep.get(3)).<JsonNode>without("point"),
        ((ObjectNode) alone).without("point"));
  }

  @Test
  void flagsOverrideTheJobFileAndAShortRunIsCalledShort() {
    Cli cli =
        Cli.run("run conf/haldane-shastry.toml --time 3 --chains 1 --burn-in 0 --out", scratch);
    assertEquals(0, cli.status(), cli.err());
    assertTrue(
        cli.out().matches("(?s).*56 +ctmc +zz:1 +-0\\.\\d+\\(\\d+\\) +-0\\.58985237.*"), cli.out());
    assertTrue(
        cli.err().contains("too short to trust") && cli.err().contains("Raise --time"), cli.err());
    assertEquals(
        3,
        Sql.number(scratch, "select count(*) from {estimates} where warning like '%too short%'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          run --sites 7                             | even number
          run --sites 131072                        | even number from 2 to 65536
          run --sites 12..8                         | rising range
          run --sites 2..900000000                  | at most 10000 sizes
          run                                       | sites is missing
          run --sites 8 --time -1                   | time is '-1'
          run --sites 8 --time NaN                  | a positive number
          run --sites 8 --time 1,000                | a positive number
          run --sites 8 --time 1e30                 | use more chains
          run --sites 8 --chains 0                  | whole number from 1
          run --sites 8 --chains 2.5                | whole number from 1
          run --sites 8 --burn-in -2                | from 0 up
          run --sites 8 --chians 2                  | did you mean '--chains'?
          run --sites 8 --model haldane-shastri     | did you mean 'haldane-shastry'?
          run --sites 8 --sampler cmtc              | did you mean 'ctmc'?
          run --sites 8 --observables enrgy         | did you mean 'energy'?
          run --sites 8 --observables zx:3          | did you mean 'zz:3'?
          run --sites 8 --observables zz:8          | does not fit 8 sites
          run --sites 8 --observables Z0Z8          | does not fit 8 sites
          run --sites 8 --observables X1Z1          | names a site twice
          run --sites 4 --start 0111                | its weight is 3
          run --sites 4 --start 01                  | 2 bits for 4 sites
          run missing.toml                          | missing.toml
          rnu                                       | did you mean 'run'?
          """)
  void badInputIsRefusedInOneLine(String command, String expected) {
    Cli.run(command, "--out", scratch.resolve("out")).assertRefused(expected);
    assertFalse(Files.exists(scratch.resolve("out")));
  }

  @Test
  void aFolderThatHoldsSomethingElseIsLeftAlone() throws IOException {
    Path thesis = Files.writeString(scratch.resolve("thesis.tex"), "years of work");
    Cli.run("run --sites 8 --out", scratch).assertRefused("holds something else");
    Cli.run("run --sites 8 --out", thesis).assertRefused("holds something else");
    assertArrayEquals(new String[] {"thesis.tex"}, scratch.toFile().list());
  }
}
