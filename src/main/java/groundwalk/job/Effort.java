package groundwalk.job;

import java.io.Serializable;

/**
 * What the measured stretch took.
 *
 * @param moves the paper's unit of cost: jumps, or steps of a discrete chain
 * @param jumps the changes of state
 */
public record Effort(double time, long moves, long jumps, double cpuSeconds)
    implements Serializable {
  public static final Effort NONE = new Effort(0, 0, 0, 0);

  public Effort at(double otherTime) {
    return new Effort(otherTime, moves, jumps, cpuSeconds);
  }

  public Effort plus(Effort other) {
    return new Effort(
        time + other.time,
        moves + other.moves,
        jumps + other.jumps, // In whole nanoseconds, so that the order of the sum does not matter.
        Math.rint(1e9 * (cpuSeconds + other.cpuSeconds)) / 1e9);
  }
}
