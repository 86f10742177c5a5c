package groundwalk.spark.loop;

import groundwalk.job.Effort;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A row of a checkpoint: a task, whose state is null until it starts; or else a block of its
 * samples.
 *
 * @param chain the task's number within its parameter point
 * @param effort with the task's clock as its time
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TaskState(
    int point,
    int chain,
    Effort effort,
    @Nullable String kernel,
    byte @Nullable [] state,
    byte @Nullable [] samples)
    implements Serializable {
  public static TaskState of(int point, int number, double time, byte @Nullable [] state) {
    return new TaskState(point, number, Effort.NONE.at(time), null, state, null);
  }

  /** Whether it is a task that has yet to reach this stage's target. */
  public boolean isUnfinished(Stage stage) {
    return samples == null && effort.time() < stage.target(point);
  }
}
