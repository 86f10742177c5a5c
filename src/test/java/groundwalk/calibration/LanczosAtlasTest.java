package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.calibration.Atlas.Case;
import groundwalk.calibration.Atlas.Reading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Lanczos steps after a short optimisation, on the atlas's frustrated models and on every third of
 * the others. No step may lie below the ground state, and the extrapolation's error must cover it.
 * Honest errors put a step five errors too low less than once in 10,000 seeds.
 */
class LanczosAtlasTest {
  /** The systematic error is no standard deviation, so this is a demand and no test of chance. */
  private static final double LEAST_SHARE_COVERED = 0.9;

  /** A run's rows: the steps from 0, and then the extrapolation. */
  private record Outcome(Case point, List<JsonNode> rows) {
    Reading reading(int row) {
      return Reading.of(rows.get(row), point);
    }

    Reading extrapolated() {
      return reading(rows.size() - 1);
    }

    /** The share of the state's excess energy that the steps leave. */
    double left() {
      double exact = point.exact().get("energy");
      return (reading(rows.size() - 2).mean() - exact) / (reading(0).mean() - exact);
    }

    boolean breaksTheBound() {
      return IntStream.range(0, rows.size() - 1)
          .mapToObj(this::reading)
          .anyMatch(step -> !step.doubted() && !(step.deviation() > -Atlas.FAR));
    }

    @Override
    public String toString() {
      return point.name()
          + " | "
          + point.exact().get("energy")
          + rows.stream()
              .map(
                  row ->
                      " | %s %s %s %s"
                          .formatted(
                              row.get("mean"),
                              row.get("error"),
                              row.get("variance"),
                              row.get("variance_error")))
              .collect(Collectors.joining())
          + " | "
          + extrapolated()
          + " | "
          + rows.get(rows.size() - 1).get("warning");
    }
  }

  @Test
  @Tag("calibration")
  void theQuickPoint(@TempDir Path folder) throws IOException {
    check(Atlas.points("frustrated.json").stream().filter(Case::quick), folder);
  }

  @Test
  @Tag("atlas")
  void theWholeAtlas(@TempDir Path folder) throws IOException {
    List<Case> signFree = Atlas.points();
    Pattern chosen = Pattern.compile(System.getProperty("points", ""));
    check(
        Stream.concat(
                Atlas.points("frustrated.json").stream(),
                IntStream.range(0, signFree.size()).filter(k -> k % 3 == 0).mapToObj(signFree::get))
            .filter(point -> chosen.matcher(point.family() + ": " + point.name()).find()),
        folder);
  }

  private static void check(Stream<Case> points, Path folder) {
    List<Outcome> outcomes = new ArrayList<>();
    for (Case point : points.toList()) {
      outcomes.add(
          new Outcome(
              point,
              Cli.run(
                      "lanczos",
                      point.flags(),
                      "--iterations 100 --time 1024 --extend 4 --json --seed",
                      Long.getLong("seed", 1),
                      "--out",
                      folder.resolve("point-" + outcomes.size()))
                  .rows()));
      System.out.println(outcomes.get(outcomes.size() - 1));
    }
    outcomes.stream()
        .collect(Collectors.groupingBy(own -> own.point.family().equals("frustrated")))
        .forEach(LanczosAtlasTest::print);
    assertEquals(List.of(), outcomes.stream().filter(Outcome::breaksTheBound).toList());
    List<Reading> given = given(outcomes);
    assertTrue(covered(given, 2) >= LEAST_SHARE_COVERED * given.size(), given.toString());
  }

  private static List<Reading> given(List<Outcome> outcomes) {
    return outcomes.stream()
        .map(Outcome::extrapolated)
        .filter(line -> !Double.isNaN(line.mean()) && !line.doubted())
        .toList();
  }

  private static long covered(List<Reading> lines, double errors) {
    return lines.stream().filter(line -> Math.abs(line.deviation()) <= errors).count();
  }

  /** A row of the table in docs/lanczos.md. */
  private static void print(boolean frustrated, List<Outcome> outcomes) {
    List<Reading> given = given(outcomes);
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.0f%% | %d | %d | %d | %.1f |%n",
        frustrated ? "frustrated" : "without a sign problem",
        outcomes.size(),
        100
            * new Median()
                .evaluate(
                    outcomes.stream()
                        .mapToDouble(Outcome::left)
                        .filter(Double::isFinite)
                        .toArray()),
        given.size(),
        covered(given, 1),
        covered(given, 2),
        given.stream().mapToDouble(line -> Math.abs(line.deviation())).max().orElse(0));
  }
}
