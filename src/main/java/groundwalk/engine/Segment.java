package groundwalk.engine;

import groundwalk.job.Job;
import groundwalk.method.Effort;
import groundwalk.method.Method;
import groundwalk.method.Simulation;
import groundwalk.store.Rows.CheckpointRow;
import groundwalk.store.StopSignal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.util.DoubleAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * The work of one task: it advances each of its chains for a slice of wall time, and yields their
 * new rows. Samples leave in blocks as they come, so a task never holds many.
 */
final class Segment implements Iterator<CheckpointRow> {
  private final Job job;
  private final Plan plan;

  private final long sliceNanos;
  private final StopSignal stop;
  private final DoubleAccumulator work;
  private final Iterator<CheckpointRow> input;
  private final Deque<CheckpointRow> output = new ArrayDeque<>();

  private @Nullable Simulation chain;
  private int point;
  private int number;
  private long began;
  private double reported;
  private double cost;

  Segment(
      Job job,
      Plan plan,
      long sliceNanos,
      StopSignal stop,
      DoubleAccumulator work,
      Iterator<CheckpointRow> input) {
    this.job = job;
    this.plan = plan;
    this.sliceNanos = sliceNanos;
    this.stop = stop;
    this.work = work;
    this.input = input;
  }

  @Override
  public boolean hasNext() {
    while (output.isEmpty() && (chain != null || input.hasNext())) {
      if (chain == null) {
        take(input.next());
      } else {
        advance(chain);
      }
    }
    return !output.isEmpty();
  }

  @Override
  public CheckpointRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return output.remove();
  }

  private void take(CheckpointRow row) {
    point = row.point();
    number = row.chain();
    if (row.samples() != null || row.effort().time() >= plan.target(point) || stop.isRaised()) {
      output.add(row);
      return;
    }
    Method method = job.points().get(point);
    byte[] state = row.state();
    cost = method.pace().cost();
    chain =
        state == null
            ? method.start(number, plan.surveys().get(point))
            : method.restore(number, state);
    reported = chain.time();
    began = System.nanoTime();
  }

  private void advance(Simulation running) {
    boolean reached = running.advance(plan.target(point), () -> sliceIsOver(running));
    running
        .drainSamples()
        .ifPresent(
            block ->
                output.add(
                    new CheckpointRow(
                        point, number, Effort.NONE.at(Double.NaN), null, null, block)));
    if (sliceIsOver(running) || reached) {
      output.add(
          new CheckpointRow(
              point,
              number,
              running.effort().at(running.time()),
              running.kernel(),
              running.save(),
              null));
      chain = null;
    }
  }

  private boolean sliceIsOver(Simulation running) {

    work.add(cost * (running.time() - reported));
    reported = running.time();
    return stop.isRaised() || System.nanoTime() - began > sliceNanos;
  }
}
