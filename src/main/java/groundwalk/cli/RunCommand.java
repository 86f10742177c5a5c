package groundwalk.cli;

import groundwalk.job.Job;
import groundwalk.job.Key;
import groundwalk.job.Settings;
import groundwalk.report.Estimates;
import groundwalk.spark.Folder;
import groundwalk.spark.Runner;

final class RunCommand extends Command {
  RunCommand() {
    super("run", "Sample a state and estimate observables.", Job.KEYS);
    addJobFileArgument();
  }

  @Override
  int run(Platform platform, Console console) {
    Settings settings = settings(platform);
    Folder folder = newFolder(platform, settings);
    Job job = Job.of(settings, platform.inputs());
    Runner.Outcome outcome;
    try (ProgressBar progress = console.progressBar()) {
      progress.update("starting Spark", Double.NaN);
      outcome = Runner.run(platform.spark(), job, folder, progress);
    }
    console.rows(outcome.estimates(), Estimates.grid(outcome.estimates()));
    Estimates.warnings(outcome.estimates()).forEach(console::warn);
    if (outcome.kernels().contains("scalar") && !job.settings().is(Key.KERNEL, "scalar")) {
      console.warn(
          "some chains ran on the scalar kernel, which gives the same numbers more slowly; start the"
              + " executors' JVMs with --add-modules=jdk.incubator.vector");
    }
    console.say(
        "Seed %s; kernel: %s."
            .formatted(job.settings().text(Key.SEED), String.join(", ", outcome.kernels())));
    report(platform, folder, console);
    return Main.OK;
  }
}
