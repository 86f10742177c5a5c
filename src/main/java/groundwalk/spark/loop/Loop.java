package groundwalk.spark.loop;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;

/**
 * Takes a stage to its end. An optimisation, the pilot and the sampling all run through here.
 *
 * @param checkpointSeconds the longest wall time between checkpoints
 * @param secondsLeft until the run is stopped
 */
public record Loop(double checkpointSeconds, DoubleSupplier secondsLeft, BooleanSupplier stopping) {
  /** Early checkpoints come soon, so that status has something to show. */
  private static final double FIRST_SECONDS = 20;

  private static final int GROWTH = 4;

  /** The stage at which it ended, and whether all its work is done. */
  public record End<S>(S stage, boolean finished) {}

  /**
   * Runs at least one round, so that a stopped run always has a checkpoint.
   *
   * @param exchange gives the next stage, whenever every task has reached its target
   * @param watcher hears of the stage after each round that leaves work to do
   */
  public <S extends Stage> End<S> run(
      S first, TaskPool pool, UnaryOperator<S> exchange, Consumer<S> watcher) {
    S stage = first;
    double interval = FIRST_SECONDS;
    long saved = System.nanoTime();
    while (true) {
      double seconds =
          Math.min(Math.min(interval, checkpointSeconds), Math.max(1, secondsLeft.getAsDouble()));
      if (pool.unfinished(stage) > 0) {
        pool.advance(stage, seconds);
      }
      if (pool.unfinished(stage) == 0) {
        stage = exchange.apply(stage);
      }
      if (pool.unfinished(stage) == 0) {
        return new End<>(stage, true);
      }
      boolean stopped = stopping.getAsBoolean();
      // The next round may take the whole interval, so half of one is enough to be due.
      if (stopped || System.nanoTime() - saved > 0.5e9 * seconds) {
        pool.checkpoint(stage);
        saved = System.nanoTime();
        interval *= GROWTH;
      }
      if (stopped) {
        return new End<>(stage, false);
      }
      watcher.accept(stage);
    }
  }
}
