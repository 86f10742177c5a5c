package groundwalk.physics.state;

import groundwalk.core.BadInputException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The search for a start in a state that may have zeros. */
final class Guesses {
  static final int TRIES = 1000;

  private Guesses() {}

  /**
   * The first guess at which the state is not zero. Takes the guess of each attempt, and the
   * refusal, with %d for their number.
   */
  static byte[] inSupport(State state, IntFunction<byte[]> guesses, String refusal) {
    return IntStream.range(0, TRIES)
        .mapToObj(guesses)
        .filter(
            bits ->
                state instanceof Symmetrised sum
                    ? sum.isClearOfRounding(bits)
                    : state.objectionTo(bits).isEmpty())
        .findFirst()
        .orElseThrow(() -> new BadInputException(refusal.formatted(TRIES)));
  }
}
