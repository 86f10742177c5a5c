package groundwalk.app.cli;

import groundwalk.app.report.Grid;
import groundwalk.app.study.Findings;
import groundwalk.app.study.Findings.DrawRow;
import groundwalk.app.study.Findings.TheoremRow;
import groundwalk.app.study.Theorem;
import groundwalk.core.Numbers;
import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The commands draw and check-start, which make the same runs and print different rows. */
final class TheoremCommand extends Command {
  private static final int SHOWN_DRAWS = 20;

  private final boolean drawing;

  TheoremCommand(boolean drawing) {
    super(
        drawing ? "draw" : "check-start",
        drawing
            ? "Draw bit strings within epsilon of |psi|^2, each from its own truncated run."
            : "Estimate a start's error probability, and say whether it lies in the paper's good set.",
        Theorem.KEYS);
    this.drawing = drawing;
    addJobFileArgument();
  }

  @Override
  int run(Platform platform, Console console) {
    Settings settings = settings(platform);
    Location folder = newFolder(platform, settings);
    Theorem theorem = new Theorem(settings, platform.inputs(), !drawing);
    Manifest manifest = Manifest.create(folder, spec.name(), theorem.settings()).claim();
    TheoremRow summary;
    try (ProgressBar progress = console.progressBar()) {
      progress.update("starting Spark", Double.NaN);
      summary = theorem.run(platform.spark(), folder, progress);
    }
    List<String> warnings = new ArrayList<>(theorem.caveats());
    if (summary.errors() > 0) {
      warnings.add(
          "%s of %s runs reached the flip cutoff and declared an error, so they have no bit string. The guarantee needs a start that errs at most epsilon / 4 of the time; try a likelier one."
              .formatted(summary.errors(), summary.draws()));
    }
    manifest.put("warnings", warnings).save(Manifest.Status.FINISHED);
    if (drawing) {
      printDraws(Findings.DRAWS.read(platform.spark(), folder).orderBy("draw"), console);
      console.say(
          "Each run lasted a time of %s, with at most %s flips; %s declared an error."
              .formatted(Numbers.round(summary.time(), 4), summary.maxFlips(), summary.errors()));
    } else {
      console.rows(List.of(summary), Grid.of(List.of(summary), 6).transposed());
    }
    console.say(
        "In the good set: %s. The error probability lies in [%s, %s] with 95%% confidence, and may be at most %s."
            .formatted(
                summary.goodStart(),
                Numbers.round(summary.lower(), 2),
                Numbers.round(summary.upper(), 2),
                Numbers.round(summary.epsilon() / 4, 3)));
    warnings.forEach(console::warn);
    report(platform, folder, console);
    return Application.OK;
  }

  private static void printDraws(Dataset<Row> draws, Console console) {
    if (console.json()) {
      draws.toLocalIterator().forEachRemaining(row -> console.json(Findings.DRAWS.record(row)));
    } else {
      List<DrawRow> first =
          draws.takeAsList(SHOWN_DRAWS).stream().map(Findings.DRAWS::record).toList();
      console.rows(first, Grid.of(first, 6));
    }
  }
}
