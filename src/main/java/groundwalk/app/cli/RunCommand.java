package groundwalk.app.cli;

import groundwalk.app.catalogue.SpinModels;
import groundwalk.app.catalogue.states.OnnxNetwork;
import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.app.command.Calculations;
import groundwalk.app.report.Estimates;
import groundwalk.app.report.ExcitationFigures;
import groundwalk.app.report.LanczosFigures;
import groundwalk.app.report.Races;
import groundwalk.app.report.Report;
import groundwalk.app.study.Excitations;
import groundwalk.app.study.Findings;
import groundwalk.core.Numbers;
import groundwalk.core.Simd;
import groundwalk.job.Calculation;
import groundwalk.job.Job;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.engine.Runner;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.RunLock;
import groundwalk.spark.store.StoredRun;
import groundwalk.spark.store.Table;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A recipe's command and resume, which differ only in where the job comes from. */
final class RunCommand extends Command {
  /** Of CPU time: ten minutes on a laptop. */
  private static final double LONG_SECONDS = 1200;

  /** Null for resume, which finds it in the folder. */
  private final @Nullable Calculation calculation;

  RunCommand(@Nullable Calculation calculation) {
    super(
        calculation == null ? "resume" : calculation.command(),
        calculation == null
            ? "Finish a stopped run, or extend a finished one: --time and --steps give the new total per chain, not an amount to add."
            : calculation.description(),
        calculation == null
            ? Calculations.ALL.keys().stream().filter(key -> !key.equals(Keys.OUT)).toList()
            : calculation.keys(),
        key -> calculation != null || Job.LENGTHS.contains(key) || Keys.OF_LIMITS.contains(key));
    this.calculation = calculation;
    if (calculation == null) {
      addArgument("DIR", "1", "The folder of an earlier run.");
    } else {
      spec.aliases(calculation.aliases().toArray(String[]::new));
      addJobFileArgument();
    }
  }

  @Override
  int run(Platform platform, Console console) {
    try (StoredRun run = open(platform, console)) {
      Report.prepare();
      if (calculation != null && !run.isFinished() && OnnxNetwork.isGiven(run.settings())) {
        warnOfLength(run.job(), console);
      }
      Runner.Outcome outcome;
      boolean interrupted;
      try (ProgressBar progress = console.progressBar()) {
        Runner runner = new Runner(run, progress, platform.began());
        Runnable stop =
            () -> {
              progress.warn("stopping at a checkpoint; interrupt again to quit at once");
              runner.stop();
            };
        try (Interrupts interrupts = new Interrupts(stop)) {
          progress.update("starting Spark", Double.NaN);
          outcome = runner.run(platform.spark());
          interrupted = interrupts.received();
        }
      }
      print(run, outcome, console);
      if (!outcome.estimates().isEmpty()) {
        conclude(platform.spark(), run, outcome, console);
      }
      if (!interrupted
          && outcome.kernels().contains("scalar")
          && !run.settings().is(Keys.KERNEL, "scalar")) {
        explainScalar(platform.spark(), console);
      }
      if (outcome.kernels().contains("generic")
          && SpinModels.namesAGraph(run.settings())
          && !hasAnExactState(run)
          && !OnnxNetwork.isGiven(run.settings())
          && !run.settings().is(Keys.KERNEL, "generic")) {
        console.say(
            "The chains fell back to the generic kernel, which is slower. The tuned ones need real terms, and an optimised or NetKet state with real amplitudes.");
      }
      if (!outcome.estimates().isEmpty()
          && !outcome.behind()
          && !(run.isFinished() && run.folder().child(Report.FILE).exists())) {
        report(platform, run.folder(), console);
      }
      if (outcome.behind()) {
        console.warn(
            "these are the earlier estimates, since the new ones hold less"
                + (outcome.finished() ? "" : " so far; repeat this command to go on"));
      } else if (!outcome.finished()) {
        console.warn(
            "stopped at %.0f%% of the planned work; go on with: submit resume %s"
                .formatted(100 * outcome.fraction(), Settings.shellWord(run.folder().toString())));
      } else if (!run.isFinished()) {
        run.advice().ifPresent(console::say);
      }
      return interrupted && !outcome.finished() ? Application.INTERRUPTED : Application.OK;
    }
  }

  private StoredRun open(Platform platform, Console console) {
    Settings settings = calculation == null ? flags() : settings(platform);
    Location folder =
        platform.folder(calculation == null ? argument().orElseThrow() : out(settings));
    RunLock.awaitLapse(folder, console::warn);
    return calculation == null
        ? StoredRun.resume(Calculations.ALL, folder, settings, platform.executors())
        : StoredRun.create(
            Calculations.ALL,
            calculation,
            folder,
            settings,
            platform.inputs(),
            platform.executors());
  }

  /** A costly network can make even the shortest sound job a long one. */
  private static void warnOfLength(Job job, Console console) {
    double burnIn = Objects.requireNonNullElse(job.settings().burnIn(), 0.0);
    double seconds =
        job.points().stream()
            .mapToDouble(
                point ->
                    point.pace().cost()
                        * (point.length(job.settings()) + burnIn)
                        * point.parts()
                        * job.chains())
            .sum();
    if (seconds > LONG_SECONDS) {
      console.warn(
          "with this network the job will take about %s hours of CPU time, in %d tasks; --max-wall-time stops it at a checkpoint"
              .formatted(Numbers.round(seconds / 3600, 2), job.taskCount()));
    }
  }

  /** Only the executors know why. A stored chain may have run elsewhere, and then none does. */
  private static void explainScalar(SparkSession spark, Console console) {
    int slots = spark.sparkContext().defaultParallelism();
    List<Simd.Obstacle> obstacles =
        Tasks.collect(
            Tasks.context(spark)
                .parallelize(Collections.nCopies(slots, 0), slots)
                .flatMap(slot -> Simd.OBSTACLE.stream().iterator()));
    String slow =
        "some chains ran on the scalar kernel, which gives the same numbers more slowly; ";
    if (obstacles.contains(Simd.Obstacle.COMPILER)) {
      console.warn(
          slow
              + "their JVM needs OpenJDK's C2 compiler, which options such as -Xint and -XX:TieredStopAtLevel turn off");
    }
    if (obstacles.contains(Simd.Obstacle.MODULE)) {
      console.warn(
          slow
              + "their JVM needs --add-modules=jdk.incubator.vector (in local mode, through --driver-java-options)");
    }
    if (obstacles.contains(Simd.Obstacle.PROCESSOR)) {
      // There may be nothing to mend, so it is no warning.
      console.say(
          "The vector kernel needs an x86 or ARM processor with vectors and fused multiply-adds, and a JVM that is allowed to use them.");
    }
  }

  /** Says who won the races of a state with signs to find, or stores and prints the gaps. */
  private static void conclude(
      SparkSession spark, StoredRun run, Runner.Outcome outcome, Console console) {
    List<EstimateRow> estimates = outcome.estimates();
    if (givesGaps(run) && !outcome.finished()) {
      console.say(ExcitationFigures.UNFINISHED);
    } else if (givesGaps(run)) {
      List<Findings.ExcitationRow> gaps = Excitations.of(estimates);
      if (!run.isFinished() || !Findings.EXCITATIONS.in(run.folder()).hasTable()) {
        Findings.EXCITATIONS.store(spark, run.folder(), gaps);
      }
      console.rows(gaps, ExcitationFigures.grid(gaps));
      ExcitationFigures.warnings(gaps).forEach(console::warn);
      console.say(ExcitationFigures.CAVEAT);
    } else if (run.hasStates() && Table.ITERATIONS.in(run.folder()).hasTable()) {
      Races.outcomes(Table.ITERATIONS.collect(spark, run.folder()), Races.names(estimates))
          .forEach(console::say);
    }
  }

  private static boolean givesGaps(StoredRun run) {
    return run.manifest.command().equals(Calculations.EXCITATIONS.command());
  }

  private static void print(StoredRun run, Runner.Outcome outcome, Console console) {
    Settings settings = run.settings();
    if (!givesGaps(run)) {
      console.rows(outcome.estimates(), Estimates.grid(outcome.estimates()));
    } else if (!console.json()) {
      console.rows(
          outcome.estimates(), Estimates.grid(LanczosFigures.lastSteps(outcome.estimates())));
    }
    Estimates.warnings(outcome.estimates()).forEach(console::warn);
    double target = Limits.of(settings).targetError();
    if (outcome.finished()
        && Double.isFinite(target)
        && !outcome.estimates().stream()
            .filter(row -> !row.projected().isExtrapolated())
            .allMatch(row -> row.error() <= target && row.converged())) {
      console.warn(
          "the target error was not reached; see the warnings, or give a longer first look or more chains");
    }
    console.say(
        "Seed "
            + settings.text(Keys.SEED)
            + (outcome.kernels().isEmpty()
                ? ""
                : "; kernel: " + String.join(", ", outcome.kernels()))
            + ".");
  }

  /** Such a state is a table for a small model, which no tuned kernel is meant for. */
  private static boolean hasAnExactState(StoredRun run) {
    return run.settings().has(StateRequest.STATE)
        ? run.settings().is(StateRequest.STATE, "exact")
        : run.optimisers().isEmpty();
  }
}
