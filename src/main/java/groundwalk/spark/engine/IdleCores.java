package groundwalk.spark.engine;

import groundwalk.job.Optimiser;
import groundwalk.job.Progress;
import groundwalk.job.keys.Keys;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.store.StoredRun;

/** Tells the user once if a job's tasks leave most of the cores idle. */
final class IdleCores {
  private final Executors executors;
  private final Progress progress;

  /** Of the stage that has the fewest. */
  private final long tasks;

  private final boolean sized;
  private boolean settled;

  IdleCores(StoredRun run, Executors executors, Progress progress) {
    this.executors = executors;
    this.progress = progress;
    long workers = run.optimisers().stream().mapToLong(Optimiser::workers).sum();
    tasks = Math.min(run.job().taskCount(), workers == 0 ? Long.MAX_VALUE : workers);
    sized = run.settings().has(Keys.CORES);
  }

  /** Call it again as the job goes on, since executors may come late. */
  void check() {
    int cores = settled ? 0 : executors.cores();
    if (2 * tasks < cores) {
      settled = true;
      progress.warn(
          "this job keeps only %d of %d cores busy; %s"
              .formatted(
                  tasks,
                  cores,
                  sized
                      ? "a new one needs a larger --cores, --chains or --batch to fill them"
                      : "a new one with --cores all sizes its defaults for them"));
    }
  }
}
