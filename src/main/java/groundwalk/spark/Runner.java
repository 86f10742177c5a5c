package groundwalk.spark;

import groundwalk.job.Job;
import java.util.List;
import java.util.Set;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Takes a job from its first round to its tables. */
public final class Runner {
  private static final double ROUND_SECONDS = 180;

  private Runner() {}

  /** What a run gave, and which kernels its chains used. */
  public record Outcome(List<Row> estimates, Set<String> kernels) {}

  public static Outcome run(SparkSession spark, Job job, Folder folder, Progress progress) {

    Manifest manifest = Manifest.create(folder, "run", job.settings());
    manifest.save(Manifest.Status.RUNNING);
    Broadcast<Job> shared = Tasks.context(spark).broadcast(job);
    progress.update("finding the burn-in", Double.NaN);
    Plan plan =
        new Plan(
            BurnIns.find(spark, shared),
            job.points().stream().map(point -> point.ensemble().time()).toList());
    Checkpoint checkpoint = null;
    Checkpoint.Census census = new Checkpoint.Census(0, job.chainCount(), 0, Set.of());
    do {
      Checkpoint next =
          Checkpoint.numbered(folder, checkpoint == null ? 1 : checkpoint.number() + 1);
      double turns =
          Math.ceil((double) census.unfinished() / spark.sparkContext().defaultParallelism());
      double before = census.fraction();
      progress.update("sampling", before);
      try (ProgressListener listener =
          new ProgressListener(spark, work -> progress.update("sampling", before + work))) {
        Rounds.write(
            spark,
            shared,
            plan,
            checkpoint,
            next,
            (long) (1e9 * ROUND_SECONDS / turns),
            listener.work());
      }
      census = next.census(spark, job, plan);
      if (checkpoint != null) {
        checkpoint.folder().deleteTable();
      }
      checkpoint = next;
    } while (census.unfinished() > 0);
    progress.update("writing the tables", Double.NaN);
    List<Row> estimates = Publisher.publish(spark, shared, plan, checkpoint, folder);
    manifest.put("kernel", String.join(", ", census.kernels())).save(Manifest.Status.FINISHED);
    shared.destroy();
    return new Outcome(estimates, census.kernels());
  }
}
