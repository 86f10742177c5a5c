package groundwalk.spark.loop;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.job.Task;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the tasks of a job have in common between two exchanges. Each task advances its own clock to
 * its parameter point's target. An exchange then gives the next stage, and the work is over once no
 * target has risen. Immutable, and small, since it travels with every round.
 */
public interface Stage extends Serializable {
  /** As checkpoints record it. */
  String name();

  int points();

  /** None while a point waits for its turn, and once it needs no more. */
  int tasks(int point);

  /** Over how many Spark tasks each task is spread. */
  default int parts() {
    return 1;
  }

  /** Where the clock of a new task stands. */
  default double origin(int point) {
    return 0;
  }

  double target(int point);

  /** Very roughly, the CPU seconds of one task, or of one of its parts, in a unit of its time. */
  double cost(int point);

  /**
   * The most numbers in a task's {@link Task#sums}. Tasks with sums are never paused, since no
   * checkpoint keeps sums.
   */
  default int mostSums() {
    return 0;
  }

  /** The most numbers in the {@link Task#rows} of one point's tasks together. */
  default long mostRows() {
    return 0;
  }

  /** Called where the tasks run. */
  Opener open(int point);

  /** For a checkpoint: an entry for each point. */
  JsonNode toJson();

  interface Opener {
    /** Starts the task of this number, or restores it. */
    Task task(int number, byte @Nullable [] saved);
  }

  default long taskCount() {
    return IntStream.range(0, points()).mapToLong(this::tasks).sum();
  }

  /** A rough estimate of the CPU time from the origins to the targets. */
  default double seconds() {
    return IntStream.range(0, points())
        .mapToDouble(
            point -> parts() * cost(point) * tasks(point) * (target(point) - origin(point)))
        .sum();
  }
}
