package groundwalk.spark;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/** How far a run has come: a checkpoint, the plan that it follows, and their census. */
record Position(Checkpoint checkpoint, Plan plan, Checkpoint.Census census) {
  /** From the newest checkpoint that is whole. The chains are deterministic, so any will do. */
  static Optional<Position> recover(
      SparkSession spark, StoredRun run, Consumer<Checkpoint> unreadable) {
    for (Checkpoint checkpoint : Checkpoint.all(run.folder)) {
      if (checkpoint.wasCommitted()) {
        try {
          JsonNode points = checkpoint.marker().orElseThrow().path("points");
          Plan plan = Plan.of(run.job(), run.settings, Plan.burnIns(points), points);
          return Optional.of(
              new Position(checkpoint, plan, checkpoint.census(spark, run.job(), plan)));
        } catch (Exception e) {
          // Scala throws checked exceptions that no signature declares.
          if (e instanceof BadInputException || spark.sparkContext().isStopped()) {
            throw e;
          }
          unreadable.accept(checkpoint);
        }
      }
    }
    return Optional.empty();
  }
}
