package groundwalk.spark.loop;

import groundwalk.job.Task;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The work of one core in one round: it advances each of its tasks for a slice of wall time.
 * Samples leave in blocks as they come, so it never holds many.
 */
public final class Segment implements Iterator<Segment.Output> {

  /** A row of the next checkpoint, and what its task adds to the exchange. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Output(TaskState state, double[] sums, List<float[]> rows) {
    Output(TaskState state) {
      this(state, new double[0], List.of());
    }
  }

  /** The driver's side of a running round. */
  public interface Supervisor extends Serializable {
    /**
     * Hears how much work is done, in the stage's rough CPU seconds, and says whether to hand in.
     */
    boolean stopsAfter(double work);
  }

  private final Stage stage;
  private final long sliceNanos;
  private final Supervisor supervisor;
  private final Iterator<TaskState> input;
  private final Deque<Output> output = new ArrayDeque<>();

  private Stage.@Nullable Opener opener;
  private @Nullable Task task;
  private int point;
  private int number;
  private long began;
  private double reported;
  private double cost;

  public Segment(
      Stage stage, double sliceSeconds, Supervisor supervisor, Iterator<TaskState> input) {
    this.stage = stage;
    sliceNanos = (long) (1e9 * sliceSeconds);
    this.supervisor = supervisor;
    this.input = input;
  }

  @Override
  public boolean hasNext() {
    while (output.isEmpty() && (task != null || input.hasNext())) {
      if (task == null) {
        take(input.next());
      } else {
        advance(task);
      }
    }
    return !output.isEmpty();
  }

  @Override
  public Output next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return output.remove();
  }

  private void take(TaskState row) {
    if (!row.isUnfinished(stage) || (stage.mostSums() == 0 && supervisor.stopsAfter(0))) {
      output.add(new Output(row));
      return;
    }
    if (opener == null || point != row.point()) {
      point = row.point();
      opener = stage.open(point);
      cost = stage.cost(point);
    }
    number = row.chain();
    task = opener.task(number, row.state());
    reported = task.time();
    began = System.nanoTime();
  }

  private void advance(Task running) {
    boolean reached = running.advance(stage.target(point), () -> sliceIsOver(running));
    running
        .drainSamples()
        .ifPresent(block -> output.add(new Output(TaskState.ofSamples(point, number, block))));
    if (sliceIsOver(running) || reached) {
      output.add(new Output(TaskState.of(point, number, running), running.sums(), running.rows()));
      task = null;
    }
  }

  private boolean sliceIsOver(Task running) {
    double work = cost * (running.time() - reported);
    reported = running.time();
    return stage.mostSums() == 0
        && (supervisor.stopsAfter(work) || System.nanoTime() - began > sliceNanos);
  }
}
