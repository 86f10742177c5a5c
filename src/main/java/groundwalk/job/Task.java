package groundwalk.job;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the loop advances: anything with a clock that can save itself. Where it is paused or saved
 * must not change its path.
 */
public interface Task {
  /** Runs until the clock reads {@code target}, and says whether it does; it may pause before. */
  boolean advance(double target, BooleanSupplier pause);

  /** Everything but the samples and the sums; no bytes if it is to start afresh. */
  byte[] save();

  double time();

  default Effort effort() {
    return Effort.NONE;
  }

  /** The implementation, as results record it. */
  default @Nullable String kernel() {
    return null;
  }

  /** Hands over the block of {@link Samples} taken since the last call, if any. */
  default Optional<byte[]> drainSamples() {
    return Optional.empty();
  }

  /** Its term of a sum over all tasks of its parameter point, once it has reached the target. */
  default double[] sums() {
    return new double[0];
  }

  /** Its rows of a matrix that those tasks fill together, likewise. */
  default List<float[]> rows() {
    return List.of();
  }
}
