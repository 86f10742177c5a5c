package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.support.Browser;
import groundwalk.support.Checks;
import groundwalk.support.Reference;
import groundwalk.support.Sql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperTest {
  @TempDir Path scratch;

  @Test
  void drawsFollowTheFullDistribution() {
    List<JsonNode> draws =
        Cli.run(
                "draw --sites 10 --draws 20000 --epsilon 0.001 --start 1111100000 --seed 1 --json --out",
                scratch)
            .rows();
    assertEquals(20_000, draws.size());
    Map<String, Double> weights = Reference.distribution(10);
    Checks.assertFollows(
        weights,
        draws.stream()
            .collect(
                Collectors.groupingBy(row -> row.get("bits").asText(), Collectors.counting())));
    double probability =
        weights.get("1111100000")
            / weights.values().stream().mapToDouble(Double::doubleValue).sum();
    double time =
        Math.log(2 / (0.001 * Math.sqrt(probability)))
            / Reference.haldaneShastry(10).get("gap").asDouble();
    assertEquals(time, Sql.number(scratch, "select time from {theorem}"), 1e-8);
    double norm = -Reference.haldaneShastry(10).get("energy").asDouble();
    assertEquals(
        4 / 0.001 * time * 100 * norm, Sql.number(scratch, "select max_flips from {theorem}"), 1.1);
  }

  /** At two sites every state is left at the rate pi^2 / 8, so the flips are Poisson. */
  @Test
  void declaredErrorsAreCountedAndJudged() {
    Cli cli =
        Cli.run(
            "check-start --sites 2 --max-flips 3 --epsilon 0.1 --draws 20000 --seed 1 --json --out",
            scratch.resolve("bad"));
    JsonNode bad = cli.rows().get(0);
    double expected =
        1
            - new PoissonDistribution(bad.get("time").asDouble() * Math.PI * Math.PI / 8)
                .cumulativeProbability(3);
    double error = Math.sqrt(expected * (1 - expected) / 20_000);
    Checks.assertAgrees(
        expected, bad.get("error_probability").asDouble(), error, "error probability");
    assertEquals(
        2 * 1.96 * error, bad.get("upper").asDouble() - bad.get("lower").asDouble(), 0.2 * error);
    assertEquals("no", bad.get("good_start").asText());
    assertTrue(cli.err().contains("declared an error"), cli.err());
    assertEquals(
        bad.get("errors").asDouble(),
        Sql.number(
            scratch.resolve("bad"),
            "select count(*) from {draws} where bits is null and declared_error"));

    JsonNode good =
        Cli.run(
                "check-start --sites 8 --epsilon 0.1 --seed 1 --json --out",
                scratch.resolve("good"))
            .rows()
            .get(0);
    assertEquals("yes", good.get("good_start").asText());
    assertEquals(1 - Math.pow(0.025, 1.0 / 1000), good.get("upper").asDouble(), 1e-9);
  }

  @Test
  void gapsArePrintedStoredAndFitted() {
    List<JsonNode> rows =
        Cli.run("gaps --model haldane-shastry --sites 4..16:2 --json --out", scratch).rows();
    assertEquals(
        Reference.haldaneShastry(16).get("fixed_node_gap").asDouble(),
        rows.get(6).get("fixed_node_gap").asDouble(),
        1e-6);
    assertEquals(
        Sql.number(scratch, "select regr_slope(ln(fixed_node_gap), ln(sites)) from {gaps}"),
        rows.get(0).get("exponent").asDouble(),
        1e-9);
    assertEquals(-0.7, rows.get(0).get("exponent").asDouble(), 0.03);
  }

  @Test
  @Tag("system")
  void theQuickReproductionJudgesEveryClaim() throws Exception {
    Path out = scratch.resolve("paper");
    for (JsonNode claim : Cli.run("reproduce --quick --seed 1 --json --out", out).rows()) {
      String text = claim.get("claim").asText();
      assertEquals(
          text.contains("printed")
              ? "refuted"
              : text.startsWith("Not in") ? "measured" : "confirmed",
          claim.get("verdict").asText(),
          claim.toString());
    }
    Browser.assertSound(out.resolve("report.html"), 19, scratch);
  }

  @Test
  void aReportIsRedrawnFromTheTablesAlone() throws Exception {
    Path out = scratch.resolve("<script>run");
    Cli.run(
            "run --sites 12 --sampler ctmc,mh-f --chains 2 --time 20 --steps 1e4 --observables zz:all,X0X1,energy --seed 4 --json --out",
            out)
        .rows();
    String page = Files.readString(out.resolve("report.html"));
    assertTrue(
        page.contains("too short to trust")
            && page.contains("./submit run --model haldane-shastry --sites 12"));
    Files.delete(out.resolve("report.html"));
    assertEquals(0, Cli.run("report", out).status());
    assertEquals(page, Files.readString(out.resolve("report.html")));
    assertTrue(Files.readString(out.resolve("figures/zz-residuals.svg")).startsWith("<svg"));
    Browser.assertSound(out.resolve("report.html"), 7, scratch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gaps --sites 40 | cannot fit",
        "gaps --sites 8,28 | --driver-memory",
        "draw --sites 8 --epsilon 2 | between 0 and 1",
        "draw --sites 8,10 | one size",
        "run --sites 8 --sampler mh-h --time 5 | give --steps",
        "run --sites 30 --noise 1 | at most 24 sites",
        "run --sites 8192 --sampler exact | no exact sampler"
      })
  void impossibleRequestsAreRefused(String command, String expected) {
    Cli.run(command, "--out", scratch.resolve("out")).assertRefused(expected);
  }
}
