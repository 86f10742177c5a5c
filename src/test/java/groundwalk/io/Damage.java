package groundwalk.io;

import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import java.util.Arrays;
import java.util.function.Consumer;

/** Changes random bytes of a file, and requires a result or a one-line refusal that names it. */
final class Damage {
  private Damage() {}

  static void neverCrashes(
      byte[] original, RandomStream random, int trials, Consumer<Source> reader) {
    for (int trial = 0; trial < trials; trial++) {
      byte[] bytes =
          Arrays.copyOf(
              original, trial % 3 == 0 ? 1 + random.below(original.length) : original.length);
      bytes[random.below(trial % 2 == 0 ? bytes.length : Math.min(bytes.length, 130))] =
          (byte) random.below(256);
      try {
        reader.accept(Source.of("damaged", bytes));
      } catch (BadInputException e) {
        assertTrue(
            e.getMessage().startsWith("damaged") && e.getMessage().lines().count() == 1,
            e.getMessage());
      }
    }
  }
}
