package groundwalk.spark.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Repeats work that fails in the storage, since shared storage has passing faults. */
public final class Retry {
  private static final List<Duration> PAUSES =
      List.of(Duration.ofMillis(200), Duration.ofSeconds(1));

  private Retry() {}

  @FunctionalInterface
  public interface Io<T> {
    T call() throws IOException;
  }

  public static <T> T of(Io<T> work) {
    for (Duration pause : PAUSES) {
      try {
        return work.call();
      } catch (Exception e) {
        // Scala throws checked exceptions that no signature declares.
        if (ExceptionUtils.indexOfType(e, IOException.class) < 0) {
          return ExceptionUtils.rethrow(e);
        }
        LockSupport.parkNanos(pause.toNanos());
      }
    }
    return once(work);
  }

  static <T> T once(Io<T> work) {
    try {
      return work.call();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
