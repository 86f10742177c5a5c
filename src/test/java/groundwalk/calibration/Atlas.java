package groundwalk.calibration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import groundwalk.app.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Projections with default settings, against the answers that scripts/atlas-answers stores. */
record Atlas(List<Outcome> outcomes) {
  /** Honest Gaussian errors pass this once in 1.7 million estimates. */
  static final double FAR = 5;

  /** A deviation below half an error is tiny, and an honest error gives one with this chance. */
  private static final double TINY = 0.5;

  private static final double CHANCE_OF_TINY = 0.383;
  private static final double FALSE_ALARM_OF_INFLATION = 1e-3;

  /**
   * Warnings that doubt the number although its chains have converged. A note about the state or
   * its sector excuses nothing, nor does any other wording until it is listed here.
   */
  private static final Pattern DOUBT =
      Pattern.compile(
          "may be wrong|may be too small|may leave a bias|may be stuck|too poor to project"
              + "|not reached a plateau|keeps the walkers from|to forget their starts"
              + "|ground state may lie in another|rules out another valley");

  /** The exact values are by observable, with the energy first. */
  record Case(
      String family,
      String name,
      int sites,
      String flags,
      Map<String, Double> exact,
      String method,
      boolean quick) {

    Outcome project(long seed, Path out) {
      String observables = String.join(",", exact.keySet());
      long start = System.nanoTime();
      Cli run =
          Cli.run(
              "project", flags, "--observables", observables, "--json --seed", seed, "--out", out);
      return Outcome.of(this, run, (System.nanoTime() - start) / 1e9);
    }
  }

  /** One row of a run. */
  record Reading(
      String observable, double mean, double error, double exact, String kind, boolean doubted) {
    static Reading of(JsonNode row, Case point) {
      String observable = row.get("observable").asText();
      return new Reading(
          observable,
          row.get("mean").asDouble(Double.NaN),
          row.get("error").asDouble(Double.NaN),
          point.exact.get(observable),
          row.get("kind").asText(),
          !row.get("converged").asBoolean() || DOUBT.matcher(row.get("warning").asText()).find());
    }

    /** The stored answer is good to this. */
    double rounding() {
      return 2e-8 * (1 + Math.abs(exact));
    }

    double deviation() {
      return (mean - exact) / Math.max(error, rounding());
    }

    boolean near() {
      return Math.abs(deviation()) <= FAR;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%s %.6f +- %.1e, exact %.6f, %+.1f errors, %s",
          observable,
          mean,
          error,
          exact,
          deviation(),
          kind);
    }
  }

  /** A run that failed has no readings, and its message in place of the warnings. */
  record Outcome(Case point, List<Reading> readings, String warnings, double seconds) {
    static Outcome of(Case point, Cli run, double seconds) {
      if (run.status() != 0) {
        return new Outcome(point, List.of(), "failed: " + run.err().strip(), seconds);
      }
      return new Outcome(
          point,
          run.rows().stream().map(row -> Reading.of(row, point)).toList(),
          run.err()
              .lines()
              .filter(line -> line.startsWith("warning:"))
              .collect(Collectors.joining(" ")),
          seconds);
    }

    Reading energy() {
      return readings.get(0);
    }

    boolean warned() {
      return !warnings.isEmpty();
    }

    boolean silentlyWrong() {
      return readings.stream().anyMatch(reading -> !reading.near() && !reading.doubted);
    }

    boolean right() {
      return !warned()
          && energy().kind.equals("exact")
          && readings.stream().allMatch(Reading::near);
    }

    @Override
    public String toString() {
      String numbers = readings.stream().map(Reading::toString).collect(Collectors.joining(" | "));
      return String.format(
          Locale.ROOT, "%s | %s | %.0f s | %s", point.name, numbers, seconds, warnings);
    }
  }

  static List<Case> points() throws IOException {
    return points("points.json");
  }

  static List<Case> points(String name) throws IOException {
    Path file = Path.of("src/test/resources/atlas", name);
    return List.of(new ObjectMapper().readValue(file.toFile(), Case[].class));
  }

  long right() {
    return outcomes.stream().filter(Outcome::right).count();
  }

  private List<Outcome> unwarned() {
    return outcomes.stream().filter(outcome -> !outcome.warned()).toList();
  }

  /** Only energies, since a run's rows are correlated, and not those of exact guides. */
  private List<Reading> noisyEnergies() {
    return unwarned().stream()
        .map(Outcome::energy)
        .filter(energy -> energy.error > energy.rounding())
        .toList();
  }

  long tinyDeviations() {
    return noisyEnergies().stream().filter(energy -> Math.abs(energy.deviation()) < TINY).count();
  }

  int mostTinyDeviations() {
    return new BinomialDistribution(noisyEnergies().size(), CHANCE_OF_TINY)
        .inverseCumulativeProbability(1 - FALSE_ALARM_OF_INFLATION);
  }

  /** In Markdown. The deviation is in errors, and the typical error is the energy's median. */
  String table() {
    StringBuilder table =
        new StringBuilder(
            """
            | family | points | sites | right, with no warning | warned | worst unwarned deviation | typical relative error |
            | --- | --- | --- | --- | --- | --- | --- |
            """);
    outcomes.stream()
        .collect(
            Collectors.groupingBy(
                outcome -> outcome.point.family, LinkedHashMap::new, Collectors.toList()))
        .forEach((family, own) -> table.append(new Atlas(own).row(family)));
    return table + row("all");
  }

  private String row(String name) {
    var sites = outcomes.stream().mapToInt(outcome -> outcome.point.sites).summaryStatistics();
    double[] relativeErrors =
        outcomes.stream()
            .filter(outcome -> !outcome.readings.isEmpty())
            .mapToDouble(outcome -> Math.abs(outcome.energy().error / outcome.energy().exact))
            .toArray();
    double worst =
        unwarned().stream()
            .flatMap(outcome -> outcome.readings.stream())
            .mapToDouble(reading -> Math.abs(reading.deviation()))
            .max()
            .orElse(Double.NaN);
    return String.format(
            Locale.ROOT,
            "| %s | %d | %s | %d | %d | %.1f | %.0e |%n",
            name,
            outcomes.size(),
            sites.getMin() + (sites.getMax() > sites.getMin() ? " to " + sites.getMax() : ""),
            right(),
            outcomes.size() - unwarned().size(),
            worst,
            new Median().evaluate(relativeErrors))
        .replace("NaN", "none")
        .replace("e-0", "e-");
  }
}
