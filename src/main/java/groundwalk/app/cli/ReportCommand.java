package groundwalk.app.cli;

import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import java.util.List;

final class ReportCommand extends Command {
  ReportCommand() {
    super("report", "Draw report.html again from a folder's stored tables.", List.of());
    addArgument("DIR", "1", "The folder of an earlier command.");
  }

  @Override
  int run(Platform platform, Console console) {
    Location folder = platform.folder(argument().orElseThrow());
    Manifest.open(folder);
    report(platform, folder, console);
    return Application.OK;
  }
}
