package groundwalk.app.catalogue.states;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.physics.state.NetworkState;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A network on a few strings of the job's sector, before anything relies on it. */
final class NetworkTrial {
  private static final int STRINGS = 15;

  /** Of the size of log psi, plus one: a thousand times the rounding of single precision. */
  private static final double ROUNDING = 1e-4;

  /** The time that is spent on finding the cost, unless two batches take longer. */
  private static final long TIMING_NANOS = 200_000_000;

  private final NetworkState state;
  private final List<byte[]> strings;

  /** Takes the number of ones, if the job has only one. */
  NetworkTrial(NetworkState state, OptionalInt ones) {
    this.state = state;
    RandomStream random = RandomStream.stream(0, "network");
    strings =
        Stream.generate(
                () ->
                    ones.isPresent()
                        ? Bits.random(state.sites(), ones.getAsInt(), random)
                        : Bits.random(state.sites(), random))
            .limit(STRINGS)
            .toList();
  }

  private ComplexArray logs(List<byte[]> batch) {
    ComplexArray logs = ComplexArray.zeros(batch.size(), true);
    state.logAmplitudes(batch, logs);
    return logs;
  }

  /** Refuses a network that is no function of one string. */
  void requireFunction() {
    ComplexArray first = logs(strings);
    ComplexArray second = logs(strings);
    if (!Arrays.equals(first.re, second.re) || !Arrays.equals(first.im, second.im)) {
      throw state
          .network()
          .refusal(
              "it answers differently when asked twice, as with dropout or random numbers; call eval() on it before the export");
    }
    // Rounding may change an amplitude that cancels, but not most of them.
    if (IntStream.range(0, STRINGS).filter(k -> differs(first, k)).count() > STRINGS / 2) {
      throw state
          .network()
          .refusal(
              "its answer for one string depends on the others in the batch; call eval() on it before the export, and check that nothing sums or stacks along the batch axis");
    }
  }

  private boolean differs(ComplexArray together, int k) {
    ComplexArray alone = logs(List.of(strings.get(k)));
    return Math.hypot(
            alone.re[0] - together.re[k],
            Math.IEEEremainder(alone.im(0) - together.im(k), 2 * Math.PI))
        > ROUNDING * (1 + Math.hypot(together.re[k], together.im(k)));
  }

  /** The least that an amplitude took, in batches of this size. */
  double microseconds(int size) {
    List<byte[]> batch = IntStream.range(0, size).mapToObj(k -> strings.get(k % STRINGS)).toList();
    long end = System.nanoTime() + TIMING_NANOS;
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 2 || System.nanoTime() < end; round++) {
      long began = System.nanoTime();
      logs(batch);
      least = Math.min(least, System.nanoTime() - began);
    }
    return 1e-3 * Math.max(1, least) / size;
  }
}
