package groundwalk.method.chain;

import java.util.function.BooleanSupplier;

/** Asks every few milliseconds whether to pause, whether a move takes nanoseconds or seconds. */
public final class Pacer {
  private static final long INTERVAL_NANOS = 5_000_000;

  private final BooleanSupplier pause;
  private int budget = 1;
  private int spent;
  private long lastAsked = System.nanoTime();

  public Pacer(BooleanSupplier pause) {
    this.pause = pause;
  }

  /** How many moves or stops may pass before the next question. */
  int budget() {
    return budget - spent;
  }

  public boolean pausesAfter(long work) {
    spent += (int) Math.min(work, budget());
    if (spent < budget) {
      return false;
    }
    long now = System.nanoTime();
    budget = now - lastAsked < INTERVAL_NANOS ? Math.min(2 * budget, 1 << 14) : (budget + 1) / 2;
    spent = 0;
    lastAsked = now;
    return pause.getAsBoolean();
  }
}
