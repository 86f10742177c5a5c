package groundwalk.job;

/** A task that measures. Its clock starts at minus the burn-in, and measuring starts at 0. */
public interface Simulation extends Task {
  /** What it has found for its method's observable of this number. */
  Measured measured(int observable);
}
