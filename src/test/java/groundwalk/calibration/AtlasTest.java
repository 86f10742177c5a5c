package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.cli.Cli;
import groundwalk.calibration.Atlas.Case;
import groundwalk.calibration.Atlas.Outcome;
import groundwalk.core.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Default projections across phase diagrams, at sizes that the product cannot diagonalise. With
 * honest Gaussian errors, the whole atlas has an estimate five errors off once in 10,000 seeds, and
 * too many tiny deviations at most once in 1,000.
 */
class AtlasTest {
  private static final double LEAST_SHARE_RIGHT = 0.9;

  @Test
  @Tag("calibration")
  void theQuickPoints(@TempDir Path folder) throws IOException {
    check(project(Case::quick, folder));
  }

  /** {@code mvn test -Dtests=atlas [-Dpoints=REGEX] [-Dseed=N]}; it is sought in "family: name". */
  @Test
  @Tag("atlas")
  void theWholeAtlas(@TempDir Path folder) throws IOException {
    Pattern chosen = Pattern.compile(System.getProperty("points", ""));
    Atlas atlas =
        project(point -> chosen.matcher(point.family() + ": " + point.name()).find(), folder);
    Files.writeString(Path.of("target/atlas.md"), atlas.table());
    check(atlas);
  }

  @Test
  void theChecksCanFail() {
    String doubt = "The finite population may leave a bias of 1.";
    check(oneAmong(9, outcome(6, "exact", doubt)));
    Map.of(
            "silently wrong", oneAmong(9, outcome(6, "exact", null)),
            "another sector", oneAmong(9, outcome(6, "exact", "--ones chooses another sector.")),
            "8 of 9 are right", oneAmong(8, outcome(1, "exact", doubt)),
            "7 of 8 are right", oneAmong(7, outcome(1, "upper bound", null)),
            "inflated", new Atlas(Collections.nCopies(10, outcome(0.1, "exact", null))),
            "failed", oneAmong(9, Outcome.of(madeUp(), new Cli(2, "", "refused"), 0)))
        .forEach(
            (expected, atlas) -> {
              String message = assertThrows(AssertionError.class, () -> check(atlas)).getMessage();
              assertTrue(message.contains(expected), message);
            });
  }

  private static Atlas project(Predicate<Case> chosen, Path folder) throws IOException {
    List<Outcome> outcomes = new ArrayList<>();
    for (Case point : Atlas.points().stream().filter(chosen).toList()) {
      Outcome outcome =
          point.project(Long.getLong("seed", 1), folder.resolve("point-" + outcomes.size()));
      System.out.println(outcome);
      outcomes.add(outcome);
    }
    assertFalse(outcomes.isEmpty(), "no point is chosen");
    Atlas atlas = new Atlas(outcomes);
    System.out.print(atlas.table());
    return atlas;
  }

  private static void check(Atlas atlas) {
    int points = atlas.outcomes().size();
    assertAll(
        () -> assertNone(atlas, outcome -> outcome.readings().isEmpty(), "without an estimate"),
        () -> assertNone(atlas, Outcome::silentlyWrong, "silently wrong"),
        () ->
            assertTrue(
                atlas.right() >= LEAST_SHARE_RIGHT * points,
                "only %d of %d are right, with no warning".formatted(atlas.right(), points)),
        () ->
            assertTrue(
                atlas.tinyDeviations() <= atlas.mostTinyDeviations(),
                "the errors are inflated: %d deviations are tiny, and chance explains %d"
                    .formatted(atlas.tinyDeviations(), atlas.mostTinyDeviations())));
  }

  private static void assertNone(Atlas atlas, Predicate<Outcome> faulty, String fault) {
    assertEquals(
        "",
        atlas.outcomes().stream()
            .filter(faulty)
            .map(Outcome::toString)
            .collect(Collectors.joining("\n")),
        fault);
  }

  private static Case madeUp() {
    return new Case("chains", "made up", 18, "", Map.of("energy", 0.0), "", false);
  }

  private static Outcome outcome(double deviation, String kind, String warning) {
    String row =
        Json.object()
            .put("observable", "energy")
            .put("mean", deviation)
            .put("error", 1)
            .put("kind", kind)
            .put("converged", true)
            .put("warning", warning)
            .toString();
    return Outcome.of(madeUp(), new Cli(0, row, warning == null ? "" : "warning: " + warning), 0);
  }

  private static Atlas oneAmong(int right, Outcome other) {
    return new Atlas(
        Stream.concat(
                Collections.nCopies(right, outcome(1, "exact", null)).stream(), Stream.of(other))
            .toList());
  }
}
