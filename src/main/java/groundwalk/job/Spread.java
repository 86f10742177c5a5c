package groundwalk.job;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A simulation whose work can be spread over several tasks, its parts. The parts run one leg at a
 * time. Between two legs this object, which stays small, hears their reports and says what they
 * send each other. Its own {@link #advance} runs all parts in the calling thread instead, to the
 * same digits.
 */
public interface Spread extends Simulation {
  /** Nothing once the clock has reached the target. */
  Optional<Leg> nextLeg(double target);

  /** Takes the report of each part, in their order. */
  void endLeg(Leg leg, List<byte[]> reports);

  /** What the parts are to do next. It travels to each, and finds there the method that made it. */
  interface Leg extends Serializable {
    /** What one part sends before it runs, by the part that is to receive it. */
    Map<Integer, byte[]> send(Method method, int part, byte[] state);

    /** Takes no state for the first leg, and the arrivals in the order of their senders. */
    Outcome run(Method method, int part, byte[] state, List<byte[]> arrivals);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Outcome(byte[] state, byte[] report) {}
}
