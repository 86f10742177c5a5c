package groundwalk.app.cli;

import groundwalk.app.catalogue.Models;
import groundwalk.app.report.Grid;
import groundwalk.app.study.Findings;
import groundwalk.app.study.Findings.GapRow;
import groundwalk.app.study.Gaps;
import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import java.util.List;

final class GapsCommand extends Command {
  GapsCommand() {
    super("gaps", "Compute the gaps of H and of the chain, and fit their exponents.", Gaps.KEYS);
    addJobFileArgument();
  }

  @Override
  int run(Platform platform, Console console) {
    Settings settings = Models.withDefaults(settings(platform), Gaps.KEYS, platform.inputs());
    Location folder = newFolder(platform, settings);
    Gaps gaps = new Gaps(settings, platform.inputs());
    Manifest manifest = Manifest.create(folder, "gaps", settings).claim();
    List<GapRow> rows;
    try (ProgressBar progress = console.progressBar()) {
      rows = gaps.compute(progress);
    }
    Grid grid = Grid.of(rows, 9);
    console.rows(
        rows,
        rows.get(0).coupling() == null
            ? new Grid(grid.header().subList(0, 5), grid.rows())
            : grid.compact());
    double exponent = rows.get(0).exponent();
    if (!Double.isNaN(exponent) && rows.get(0).coupling() == null) {
      console.say(
          "Fit: fixed_node_gap = %.3f L^%.3f, and gap ~ L^%.3f"
              .formatted(rows.get(0).prefactor(), exponent, rows.get(0).gapExponent()));
    }
    Findings.GAPS.store(platform.spark(), folder, rows);
    List<String> caveats = gaps.caveats();
    caveats.forEach(console::warn);
    manifest.put("warnings", caveats).save(Manifest.Status.FINISHED);
    report(platform, folder, console);
    return Application.OK;
  }
}
