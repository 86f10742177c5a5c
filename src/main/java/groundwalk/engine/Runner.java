package groundwalk.engine;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.format.Inputs;
import groundwalk.job.Job;
import groundwalk.method.Recipe;
import groundwalk.method.Survey;
import groundwalk.settings.Key;
import groundwalk.settings.Limits;
import groundwalk.settings.Settings;
import groundwalk.spark.Executors;
import groundwalk.spark.Progress;
import groundwalk.spark.Tasks;
import groundwalk.store.Location;
import groundwalk.store.Manifest;
import groundwalk.store.PilotCheckpoint;
import groundwalk.store.Rows.EstimateRow;
import groundwalk.store.RunLock;
import groundwalk.store.Staging;
import groundwalk.store.StopSignal;
import groundwalk.store.StoredRun;
import groundwalk.store.Table;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Takes a job from wherever it stands to its tables. */
public final class Runner {
  /** Early rounds are short, so that status soon has something to show. */
  private static final double FIRST_ROUND_SECONDS = 20;

  /** Chains times observables: beyond this, estimates on the way would slow the run. */
  private static final int MOST_SHOWN = 4096;

  private final StoredRun run;
  private final Limits limits;
  private final Progress progress;
  private final long began;
  private final Set<String> kernels = new TreeSet<>();
  private @Nullable Analysis analysis;
  private boolean stopping;
  private boolean ended;

  /**
   * What a run gave.
   *
   * @param fraction of the planned work that is done
   * @param behind whether these are earlier estimates, which hold more than the checkpoints do
   */
  public record Outcome(
      List<EstimateRow> estimates,
      Set<String> kernels,
      boolean finished,
      double fraction,
      boolean behind) {}

  /** The wall time counts from {@code began}, in milliseconds since the epoch. */
  public Runner(StoredRun run, Progress progress, long began) {
    this.run = run;
    this.progress = progress;
    this.began = began;
    limits = Limits.of(run.settings());
  }

  /** Runs a job without interruption. */
  public static Outcome run(
      Recipe recipe,
      SparkSession spark,
      Location folder,
      Settings settings,
      Inputs inputs,
      Progress progress) {
    RunLock.awaitLapse(folder, progress);
    try (StoredRun run =
        StoredRun.create(
            recipe, folder, settings, inputs, Executors.of(spark.sparkContext().getConf()))) {
      return new Runner(run, progress, System.currentTimeMillis()).run(spark);
    }
  }

  /** The estimates so far, without writing anything. */
  public static Outcome inspect(SparkSession spark, StoredRun run, Progress progress) {
    if (run.isFinished()) {
      return new Outcome(Table.ESTIMATES.collect(spark, run.folder()), Set.of(), true, 1, false);
    }
    Standing at =
        Standing.recover(spark, run, damaged -> progress.warn(damaged.damage())).orElse(null);
    if (Publisher.wouldLose(spark, at, run.folder())) {
      return earlier(spark, run, at);
    }
    if (at == null) {
      return new Outcome(List.of(), Set.of(), false, 0, false);
    }
    try (Analysis analysis = new Analysis(spark, Tasks.context(spark).broadcast(run.job()), at)) {
      return new Outcome(
          analysis.estimates(), at.census().kernels(), false, at.fraction(run.job()), false);
    }
  }

  private static Outcome earlier(SparkSession spark, StoredRun run, @Nullable Standing at) {
    return new Outcome(
        Table.ESTIMATES.in(run.folder()).hasTable()
            ? Table.ESTIMATES.collect(spark, run.folder())
            : List.of(),
        Set.of(),
        at != null && at.isDone(),
        at == null ? 0 : at.fraction(run.job()),
        true);
  }

  /** Makes the run checkpoint and return soon. Any thread may call it. */
  public synchronized void stop() {
    if (!stopping && !ended && !run.isFinished()) {
      stopping = true;
      StopSignal.raise(run.folder());
    }
  }

  private synchronized boolean isStopping() {
    return stopping;
  }

  private synchronized void end() {
    ended = true;
    StopSignal.clear(run.folder());
  }

  private double secondsLeft() {
    return limits.wallSeconds() - (System.currentTimeMillis() - began) / 1e3;
  }

  public Outcome run(SparkSession spark) {
    if (run.isFinished()) {
      return inspect(spark, run, progress);
    }
    Timer deadline = new Timer("groundwalk-deadline", true);
    deadline.schedule(
        new TimerTask() {
          @Override
          public void run() {
            stop();
          }
        },
        (long) (1e3 * Math.max(0, Math.min(secondsLeft(), 1e9))));
    // Spark SQL takes seconds to load, which the pilot chains can use.
    CompletableFuture<Void> loading =
        Tasks.aside(() -> spark.range(1).groupBy("id").count().queryExecution().executedPlan());
    Broadcast<Job> job = null;
    try {
      if (!new Searches(spark, run, progress, this::isStopping).finish()) {
        run.manifest.save(Manifest.Status.STOPPED);
        return new Outcome(List.of(), kernels, false, 0, false);
      }
      job = Tasks.context(spark).broadcast(run.job());
      return sampleAndPublish(spark, job);
    } finally {
      deadline.cancel();
      end();
      Optional.ofNullable(analysis).ifPresent(Analysis::close);
      Optional.ofNullable(job).ifPresent(Broadcast::unpersist);
      loading.exceptionally(ignored -> null).join();
    }
  }

  private Outcome sampleAndPublish(SparkSession spark, Broadcast<Job> job) {
    StopSignal signal = new StopSignal(spark, run.folder());
    Standing at =
        Standing.recover(
                spark,
                run,
                damaged -> {
                  progress.warn(damaged.damage());
                  damaged.setAside();
                })
            .orElse(null);
    if (at != null && !limits.hasTarget()) {
      requireNoLonger(at.plan());
    }
    boolean behind = Publisher.wouldLose(spark, at, run.folder());
    if (behind) {
      progress.warn(
          "the stored tables hold more than any checkpoint; they stay until the chains have been sampled that far again");
    } else {
      run.begin();
    }
    Optional<Plan> first = at == null ? firstPlan(spark, job, signal) : Optional.of(at.plan());
    if (first.isEmpty()) {
      progress.warn("stopped in the search for the burn-in, which will go on from there");
      if (behind) {
        return earlier(spark, run, at);
      }
      run.manifest.save(Manifest.Status.STOPPED);
      return new Outcome(List.of(), kernels, false, 0, false);
    }
    Plan plan = first.get();
    if (at == null && !behind) {
      run.manifest.put("points", plan.toJson(job.value())).save(Manifest.Status.RUNNING);
      PilotCheckpoint.delete(run.folder());
    }
    Rounds rounds = new Rounds(spark, run, job, signal, progress);
    double seconds = FIRST_ROUND_SECONDS;
    boolean finished = false;
    while (!finished && (at == null || !isStopping())) {
      if (at == null || !at.isDone()) {
        at =
            rounds.advance(
                at,
                plan,
                Math.min(
                    Math.min(seconds, limits.checkpointSeconds()), Math.max(1, secondsLeft())));
        seconds *= 4;
      }
      if (behind && !Publisher.wouldLose(spark, at, run.folder())) {
        behind = false;
        run.begin();
      }
      kernels.addAll(at.census().kernels());
      if (at.isDone()) {
        plan = plan.towards(job.value(), analyse(spark, job, at).verdicts());
        finished = plan.equals(at.plan());
        at = at.under(plan, job.value());
      }
      if (!finished
          && !isStopping()
          && progress.isShown()
          && job.value().chainCount() * job.value().points().get(0).observables().size()
              <= MOST_SHOWN) {
        progress.soFar(summary(analyse(spark, job, at).estimates()));
      }
    }
    if (behind) {
      return earlier(spark, run, at);
    }
    progress.update("writing the tables", Double.NaN);
    run.verifyLock();
    Location next = Staging.in(run.folder());
    List<EstimateRow> estimates =
        Publisher.write(spark, job, analyse(spark, job, Objects.requireNonNull(at)), next);
    run.manifest.put("points", plan.toJson(job.value())).put("kernel", String.join(", ", kernels));
    run.manifest.put(
        "warnings",
        finished ? List.of() : List.of("This run was stopped before its end; resume finishes it."));
    run.verifyLock();
    run.manifest.save(finished ? Manifest.Status.FINISHED : Manifest.Status.STOPPED, next);
    Staging.moveIn(run.folder());
    return new Outcome(estimates, kernels, finished, at.fraction(run.job()), false);
  }

  /** The first few of the last point, which is the slowest. */
  private static String summary(List<EstimateRow> rows) {
    return rows.stream()
        .filter(row -> row.label().equals(rows.get(rows.size() - 1).label()))
        .limit(2)
        .map(row -> row.observable() + " " + Numbers.withError(row.mean(), row.error()))
        .collect(Collectors.joining(", "));
  }

  private Analysis analyse(SparkSession spark, Broadcast<Job> job, Standing at) {
    if (analysis == null || analysis.at.checkpoint().number() != at.checkpoint().number()) {
      Optional.ofNullable(analysis).ifPresent(Analysis::close);
      analysis = new Analysis(spark, job, at);
    }
    return analysis;
  }

  /** An extension that has not caught up with the tables is known only to its checkpoints. */
  private void requireNoLonger(Plan plan) {
    for (int point = 0; point < run.job().points().size(); point++) {
      Key length = run.job().points().get(point).pace().lengthKey();
      if (plan.target(point)
          > Math.max(
              run.settings().positive(length), run.job().points().get(point).pace().patience())) {
        throw new BadInputException(
            "the checkpoints in %s belong to a longer extension; give --%s %s, or remove them"
                .formatted(run.folder(), length, plan.target(point)));
      }
    }
  }

  /** Nothing if the run is stopped while it looks for the burn-in. */
  private Optional<Plan> firstPlan(SparkSession spark, Broadcast<Job> job, StopSignal signal) {
    List<Survey> surveys = Plan.surveys(run.manifest.get("points"));
    if (surveys.isEmpty()) {

      surveys =
          new Pilots(spark, run, job, signal, progress)
              .find(limits.checkpointSeconds(), this::isStopping);
    }
    if (surveys.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(Plan.of(job.value(), run.settings(), surveys, run.manifest.get("points")));
  }
}
