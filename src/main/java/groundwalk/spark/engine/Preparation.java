package groundwalk.spark.engine;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import groundwalk.core.Numbers;
import groundwalk.job.Equilibration;
import groundwalk.job.Job;
import groundwalk.job.Optimiser;
import groundwalk.job.Progress;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Equilibrating;
import groundwalk.spark.loop.GatheredPool;
import groundwalk.spark.loop.Loop;
import groundwalk.spark.loop.Optimising;
import groundwalk.spark.loop.Shared;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.Checkpoint;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.OldCheckpoints;
import groundwalk.spark.store.Retry;
import groundwalk.spark.store.Rows.IterationRow;
import groundwalk.spark.store.StopSignal;
import groundwalk.spark.store.StoredRun;
import groundwalk.spark.store.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/** The two stages before the sampling: the optimisation of the states, and the pilot. */
record Preparation(
    Checkpoints checkpoints, Loop loop, StopSignal stop, Progress progress, IdleCores idle) {
  /** Stores the states that the job asks for, if any; false if it is stopped first. */
  boolean optimise() {
    StoredRun run = checkpoints.run();
    List<Optimiser> optimisers = run.optimisers();
    if (optimisers.isEmpty()) {
      return true;
    }
    Broadcast<List<Optimiser>> broadcast = Tasks.context(checkpoints.spark()).broadcast(optimisers);
    Loop.End<Optimising> end =
        run(
            Optimising.NAME,
            saved -> Optimising.of(broadcast::value, saved),
            OldCheckpoints::optimisation,
            (stage, pool) -> shown(stage, stage.exchange(pool), optimisers));
    List<IterationRow> rows = new ArrayList<>();
    for (int point = 0; point < optimisers.size(); point++) {
      for (Optimiser.Iteration step : end.stage().points.get(point).iterations()) {
        rows.add(new IterationRow(point, optimisers.get(point).sites(), step));
      }
    }
    run.verifyLock();
    Table.ITERATIONS.store(checkpoints.spark(), run.folder(), rows);
    if (end.finished()) {
      run.adopt(end.stage().results());
    }
    broadcast.unpersist();
    return end.finished();
  }

  /** Tells every note of a step, and the energy of the largest system that took it. */
  private Optimising shown(Optimising before, Optimising after, List<Optimiser> optimisers) {
    int[] moved =
        IntStream.range(0, optimisers.size()).filter(point -> before.tasks(point) > 0).toArray();
    for (int point : moved) {
      List<Optimiser.Iteration> steps = after.points.get(point).iterations();
      Optimiser.Iteration step = steps.get(steps.size() - 1);
      Optional.ofNullable(step.note())
          .ifPresent(
              note ->
                  progress.warn(
                      optimisers.size() > 1 ? optimisers.get(point).file() + ": " + note : note));
      int sites = optimisers.get(point).sites();
      if (point == moved[moved.length - 1]) {
        progress.show(
            "optimising " + sites + " sites",
            "step %d, energy per site %s"
                .formatted(
                    step.iteration(),
                    Numbers.withError(step.energy() / sites, step.error() / sites)));
      }
    }
    return after;
  }

  /** Each point's burn-in; none if it is stopped first. */
  List<Equilibration> equilibrate(Shared<Job> job) {
    Loop.End<Equilibrating> end =
        run(
            Equilibrating.NAME,
            saved -> announced(Equilibrating.of(job, saved)),
            OldCheckpoints::pilot,
            (stage, pool) -> announced(stage.exchange(pool)));
    return end.finished() ? end.stage().results() : List.of();
  }

  private Equilibrating announced(Equilibrating stage) {
    IntStream.range(0, stage.points())
        .filter(point -> stage.tasks(point) > 0)
        .mapToDouble(stage::target)
        .max()
        .ifPresent(
            length ->
                progress.update(
                    "running pilot chains of length " + Numbers.round(length, 3), Double.NaN));
    return stage;
  }

  /** From the stage's last checkpoint, or from one of an old format, or else afresh. */
  private <S extends Stage> Loop.End<S> run(
      String name,
      Function<JsonNode, S> reader,
      BiFunction<Location, Progress, OldCheckpoints.Saved> old,
      BiFunction<S, GatheredPool, S> exchange) {
    Checkpoints.Found<S> found =
        checkpoints.recover(name, reader, damaged -> setAside(damaged, progress)).orElse(null);
    S first;
    List<TaskState> tasks;
    if (found == null) {
      OldCheckpoints.Saved saved = old.apply(checkpoints.run().folder(), progress);
      first = reader.apply(saved.points());
      tasks = saved.tasks();
    } else {
      first = found.stage();
      tasks = Retry.of(() -> Tasks.collect(found.at().checkpoint().rows(checkpoints.spark())));
    }
    DriverPool pool =
        new DriverPool(checkpoints, stop, first, tasks, found == null ? null : found.at());
    return loop.run(first, pool, stage -> exchange.apply(stage, pool), stage -> idle.check());
  }

  static void setAside(Checkpoint damaged, Progress progress) {
    progress.warn(damaged.damage());
    damaged.setAside();
  }

  /** The last stored step of a run's optimisation, if it has one. */
  static Optional<Optimiser.Iteration> latestStep(SparkSession spark, StoredRun run) {
    if (run.hasStates()) {
      return Table.ITERATIONS.in(run.folder()).hasTable()
          ? Table.ITERATIONS.collect(spark, run.folder()).stream()
              .map(IterationRow::step)
              .reduce((earlier, later) -> later)
          : Optional.empty();
    }
    JsonNode points =
        Checkpoint.all(run.folder()).stream()
            .filter(Checkpoint::wasCommitted)
            .filter(Checkpoint::hasSoundMarker)
            .flatMap(checkpoint -> checkpoint.points(Optimising.NAME).stream())
            .findFirst()
            .orElseGet(() -> OldCheckpoints.optimisation(run.folder(), Progress.SILENT).points());
    return StreamSupport.stream(points.spliterator(), false)
        .flatMap(point -> Json.as(Optimising.Point.class, point).iterations().stream())
        .max(Comparator.comparingInt(Optimiser.Iteration::iteration));
  }
}
