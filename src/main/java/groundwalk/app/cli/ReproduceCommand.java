package groundwalk.app.cli;

import groundwalk.app.report.Grid;
import groundwalk.app.study.Findings.ClaimRow;
import groundwalk.app.study.Paper;
import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import java.util.ArrayList;
import java.util.List;

final class ReproduceCommand extends Command {
  ReproduceCommand() {
    super("reproduce", "Run the paper's experiments and judge its claims.", Paper.KEYS);
    addSwitch("--quick", "Use smaller systems and shorter chains.");
  }

  @Override
  int run(Platform platform, Console console) {
    Settings settings = flags().seeded();
    Location folder = newFolder(platform, settings);
    Manifest manifest =
        Manifest.create(folder, "reproduce", settings).put("quick", isOn("--quick")).claim();
    List<ClaimRow> claims;
    try (ProgressBar progress = console.progressBar()) {
      progress.update("starting Spark", Double.NaN);
      claims = new Paper(platform.spark(), folder, settings, progress).reproduce(isOn("--quick"));
    }
    manifest.save(Manifest.Status.FINISHED);
    List<List<String>> lines = new ArrayList<>();
    for (ClaimRow claim : claims) {
      lines.add(List.of(claim.verdict(), claim.claim()));
      lines.add(List.of("", "  " + claim.evidence()));
    }
    console.rows(claims, new Grid(List.of("verdict", "claim"), lines));
    report(platform, folder, console);
    return Application.OK;
  }
}
