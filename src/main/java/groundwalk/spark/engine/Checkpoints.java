package groundwalk.spark.engine;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import groundwalk.spark.loop.Stage;
import groundwalk.spark.loop.TaskState;
import groundwalk.spark.store.Checkpoint;
import groundwalk.spark.store.StoredRun;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Writes and finds a run's checkpoints, for every stage alike. */
record Checkpoints(SparkSession spark, StoredRun run) {
  /** One that has been read back whole. */
  record Committed(Checkpoint checkpoint, CheckpointSummary summary) {}

  /**
   * Computes the rows into a new checkpoint. The one before stays, in case this one is damaged
   * later.
   */
  Committed commit(Stage stage, JavaRDD<TaskState> rows, @Nullable Committed before) {
    Checkpoint next = Checkpoint.next(run.folder());
    run.verifyLock();
    next.write(spark, rows);
    CheckpointSummary summary = CheckpointSummary.of(spark, next, stage);
    run.verifyLock();
    next.commit(stage, summary.rows());
    for (Checkpoint old : Checkpoint.all(run.folder())) {
      if (old.number() != next.number()
          && (before == null || old.number() != before.checkpoint.number())) {
        old.delete();
      }
    }
    return new Committed(next, summary);
  }

  record Found<S>(S stage, Committed at) {}

  /**
   * The newest checkpoint of one stage that is whole. The tasks are deterministic, so any will do.
   */
  <S extends Stage> Optional<Found<S>> recover(
      String name, Function<JsonNode, S> reader, Consumer<Checkpoint> damaged) {
    for (Checkpoint checkpoint : Checkpoint.all(run.folder())) {
      try {
        S stage =
            checkpoint.wasCommitted() ? checkpoint.points(name).map(reader).orElse(null) : null;
        if (stage != null) {
          return Optional.of(
              new Found<>(
                  stage,
                  new Committed(checkpoint, CheckpointSummary.of(spark, checkpoint, stage))));
        }
      } catch (Exception e) {
        // Scala throws checked exceptions that no signature declares.
        if (e instanceof BadInputException || spark.sparkContext().isStopped()) {
          throw e;
        }
        if (!Checkpoint.provesDamage(e)) {
          IOException failure =
              new IOException(
                  "cannot read the checkpoint %s (%s), which is left as it is"
                      .formatted(
                          checkpoint.folder(),
                          ExceptionUtils.getRootCauseMessage(e).lines().findFirst().orElse("")));
          failure.addSuppressed(e);
          throw new UncheckedIOException(failure);
        }
        damaged.accept(checkpoint);
      }
    }
    return Optional.empty();
  }
}
