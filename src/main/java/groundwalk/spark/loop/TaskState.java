package groundwalk.spark.loop;

import groundwalk.job.Effort;
import groundwalk.job.Task;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A row of a checkpoint: a task, whose state is null until it starts; or else a block of its
 * samples, or one of its parts.
 *
 * @param chain the task's number within its parameter point
 * @param part from 1 for a part of a spread task, and else 0
 * @param effort with the task's clock as its time
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TaskState(
    int point,
    int chain,
    Effort effort,
    @Nullable String kernel,
    byte @Nullable [] state,
    byte @Nullable [] samples,
    int part)
    implements Serializable {
  public static TaskState of(int point, int number, double time, byte @Nullable [] state) {
    return new TaskState(point, number, Effort.NONE.at(time), null, state, null, 0);
  }

  public static TaskState of(int point, int number, Task task) {
    byte[] saved = task.save();
    return new TaskState(
        point,
        number,
        task.effort().at(task.time()),
        task.kernel(),
        saved.length == 0 ? null : saved,
        null,
        0);
  }

  public static TaskState ofSamples(int point, int number, byte[] block) {
    return new TaskState(point, number, Effort.NONE.at(Double.NaN), null, null, block, 0);
  }

  /** Takes the part's number from 0. */
  public static TaskState ofPart(int point, int number, int part, byte[] state) {
    return new TaskState(point, number, Effort.NONE.at(Double.NaN), null, state, null, part + 1);
  }

  public boolean isTask() {
    return samples == null && part == 0;
  }

  /** Whether it is a task that has yet to reach this stage's target. */
  public boolean isUnfinished(Stage stage) {
    return isTask() && effort.time() < stage.target(point);
  }
}
