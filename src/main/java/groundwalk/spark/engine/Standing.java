package groundwalk.spark.engine;

import groundwalk.job.Job;
import groundwalk.spark.loop.Measuring;
import groundwalk.spark.loop.Plan;
import groundwalk.spark.loop.Shared;
import groundwalk.spark.store.Checkpoint;
import java.util.Optional;
import java.util.function.Consumer;

/** How far the sampling has come: a checkpoint, and the stage that it works towards. */
record Standing(Measuring stage, Checkpoints.Committed at, boolean isDone) {
  Checkpoint checkpoint() {
    return at.checkpoint();
  }

  Plan plan() {
    return stage.plan();
  }

  double fraction() {
    return at.summary().seconds() / stage.seconds();
  }

  static Optional<Standing> recover(
      Checkpoints checkpoints, Shared<Job> job, Consumer<Checkpoint> damaged) {
    return checkpoints
        .recover(
            Measuring.NAME,
            points ->
                new Measuring(
                    job,
                    Plan.of(
                        job.get(),
                        checkpoints.run().settings(),
                        Plan.equilibrations(points),
                        points)),
            damaged)
        .map(
            found ->
                new Standing(found.stage(), found.at(), found.at().summary().unfinished() == 0));
  }
}
