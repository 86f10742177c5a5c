package groundwalk.spark.engine;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Numbers;
import groundwalk.job.Calculation;
import groundwalk.job.Catalogue;
import groundwalk.job.Equilibration;
import groundwalk.job.Job;
import groundwalk.job.Optimiser;
import groundwalk.job.Progress;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Loop;
import groundwalk.spark.loop.Measuring;
import groundwalk.spark.loop.Plan;
import groundwalk.spark.loop.Shared;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.RunLock;
import groundwalk.spark.store.Staging;
import groundwalk.spark.store.StopSignal;
import groundwalk.spark.store.StoredRun;
import groundwalk.spark.store.Table;
import java.util.LinkedHashMap;
import java.util.List;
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
  /** Chains times observables: beyond this, estimates on the way would slow the run. */
  private static final int MOST_SHOWN = 4096;

  private final StoredRun run;
  private final Limits limits;
  private final Progress progress;
  private final long began;
  private final Set<String> kernels = new TreeSet<>();

  /** Whether the stored tables hold more than the checkpoints do. */
  private boolean behind;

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
      Catalogue catalogue,
      Calculation calculation,
      SparkSession spark,
      Location folder,
      Settings settings,
      Inputs inputs,
      Progress progress) {
    RunLock.awaitLapse(folder, progress);
    try (StoredRun run =
        StoredRun.create(
            catalogue, calculation, folder, settings, inputs, Executors.of(spark.sparkContext()))) {
      return new Runner(run, progress, System.currentTimeMillis()).run(spark);
    }
  }

  /** The estimates so far, without writing anything. */
  public static Outcome inspect(SparkSession spark, StoredRun run, Progress progress) {
    if (run.isFinished()) {
      return new Outcome(Table.ESTIMATES.collect(spark, run.folder()), Set.of(), true, 1, false);
    }
    Broadcast<Job> job = Tasks.context(spark).broadcast(run.job());
    Standing at =
        Standing.recover(
                new Checkpoints(spark, run), job::value, damaged -> progress.warn(damaged.damage()))
            .orElse(null);
    if (Publisher.wouldLose(spark, at, run.folder())) {
      return earlier(spark, run, at);
    }
    if (at == null) {
      return new Outcome(List.of(), Set.of(), false, 0, false);
    }
    try (Analysis analysis = new Analysis(spark, at)) {
      return new Outcome(
          analysis.estimates(), at.at().summary().kernels(), false, at.fraction(), false);
    }
  }

  /** The last stored step of the run's optimisation, if it has one. */
  public static Optional<Optimiser.Iteration> latestStep(SparkSession spark, StoredRun run) {
    return Preparation.latestStep(spark, run);
  }

  private static Outcome earlier(SparkSession spark, StoredRun run, @Nullable Standing at) {
    return new Outcome(
        Table.ESTIMATES.in(run.folder()).hasTable()
            ? Table.ESTIMATES.collect(spark, run.folder())
            : List.of(),
        Set.of(),
        at != null && at.isDone(),
        at == null ? 0 : at.fraction(),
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
      run.folder().requireShared(spark);
      IdleCores idle = new IdleCores(run, Executors.of(spark.sparkContext()), progress);
      idle.check();
      Preparation preparation =
          new Preparation(
              new Checkpoints(spark, run),
              new Loop(limits.checkpointSeconds(), this::secondsLeft, this::isStopping),
              StopSignal.of(spark, run.folder()),
              progress,
              idle);
      if (!preparation.optimise()) {
        run.manifest.save(Manifest.Status.STOPPED);
        return new Outcome(List.of(), kernels, false, 0, false);
      }
      job = Tasks.context(spark).broadcast(run.job());
      return sampleAndPublish(preparation, job::value);
    } finally {
      deadline.cancel();
      end();
      Optional.ofNullable(analysis).ifPresent(Analysis::close);
      Optional.ofNullable(job).ifPresent(Broadcast::unpersist);
      loading.exceptionally(ignored -> null).join();
    }
  }

  private Outcome sampleAndPublish(Preparation preparation, Shared<Job> job) {
    Checkpoints checkpoints = preparation.checkpoints();
    SparkSession spark = checkpoints.spark();
    Standing from =
        Standing.recover(checkpoints, job, damaged -> Preparation.setAside(damaged, progress))
            .orElse(null);
    if (from != null && !limits.hasTarget()) {
      requireNoLonger(from.plan());
    }
    behind = Publisher.wouldLose(spark, from, run.folder());
    if (behind) {
      progress.warn(
          "the stored tables hold more than any checkpoint; they stay until the chains have been sampled that far again");
    } else {
      run.begin();
    }
    Measuring first = from == null ? firstStage(preparation, job).orElse(null) : from.stage();
    if (first == null) {
      progress.warn("stopped in the search for the burn-in, which will go on from there");
      if (behind) {
        return earlier(spark, run, null);
      }
      run.manifest.save(Manifest.Status.STOPPED);
      return new Outcome(List.of(), kernels, false, 0, false);
    }
    if (from == null && !behind) {
      run.manifest.put("points", first.toJson()).save(Manifest.Status.RUNNING);
    }
    preparation.idle().check();
    StoredPool pool =
        new StoredPool(
            checkpoints, preparation.stop(), progress, first, from == null ? null : from.at());
    Loop.End<Measuring> end =
        preparation
            .loop()
            .run(
                first,
                pool,
                stage -> stage.exchange(analyse(spark, standing(spark, pool, stage)).results()),
                stage -> {
                  preparation.idle().check();
                  showSoFar(spark, standing(spark, pool, stage));
                });
    Standing at = standing(spark, pool, end.stage());
    return behind ? earlier(spark, run, at) : publish(spark, at);
  }

  /** Also notes what the last round has changed. */
  private Standing standing(SparkSession spark, StoredPool pool, Measuring stage) {
    Standing at = new Standing(stage, pool.last(), pool.unfinished(stage) == 0);
    kernels.addAll(at.at().summary().kernels());
    if (behind && !Publisher.wouldLose(spark, at, run.folder())) {
      behind = false;
      run.begin();
    }
    return at;
  }

  private void showSoFar(SparkSession spark, Standing at) {
    if (progress.isShown()
        && run.job().chainCount() * run.job().points().get(0).observables().size() <= MOST_SHOWN) {
      progress.soFar(summary(analyse(spark, at).estimates()));
    }
  }

  private Outcome publish(SparkSession spark, Standing at) {
    progress.update("writing the tables", Double.NaN);
    run.verifyLock();
    Location next = Staging.in(run.folder());
    List<EstimateRow> estimates = Publisher.write(spark, analyse(spark, at), next);
    run.manifest.put("points", at.stage().toJson()).put("kernel", String.join(", ", kernels));
    run.manifest.put(
        "warnings",
        at.isDone()
            ? List.of()
            : List.of("This run was stopped before its end; resume finishes it."));
    run.verifyLock();
    run.manifest.save(at.isDone() ? Manifest.Status.FINISHED : Manifest.Status.STOPPED, next);
    Staging.moveIn(run.folder());
    return new Outcome(estimates, kernels, at.isDone(), at.fraction(), false);
  }

  /** The first few observables of the last point, which is the slowest, each by its last row. */
  private static String summary(List<EstimateRow> rows) {
    return rows.stream()
        .filter(row -> row.label().equals(rows.get(rows.size() - 1).label()))
        .filter(row -> !row.projected().isExtrapolated())
        .collect(
            Collectors.toMap(
                EstimateRow::observable, row -> row, (earlier, later) -> later, LinkedHashMap::new))
        .values()
        .stream()
        .limit(2)
        .map(row -> row.observable() + " " + Numbers.withError(row.mean(), row.error()))
        .collect(Collectors.joining(", "));
  }

  private Analysis analyse(SparkSession spark, Standing at) {
    if (analysis == null || analysis.at.checkpoint().number() != at.checkpoint().number()) {
      Optional.ofNullable(analysis).ifPresent(Analysis::close);
      analysis = new Analysis(spark, at);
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
  private Optional<Measuring> firstStage(Preparation preparation, Shared<Job> job) {
    JsonNode stored = run.manifest.get("points");
    List<Equilibration> found =
        stored.isEmpty() ? preparation.equilibrate(job) : Plan.equilibrations(stored);
    return found.isEmpty()
        ? Optional.empty()
        : Optional.of(new Measuring(job, Plan.of(job.get(), run.settings(), found, stored)));
  }
}
