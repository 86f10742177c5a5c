package groundwalk.app.cli;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Turns the first Ctrl-C or SIGTERM into a request to stop, and a second into an exit. A shutdown
 * hook would come too late: Spark refuses work once the JVM is shutting down.
 */
final class Interrupts implements AutoCloseable {
  /** Signals this close are one request: timeout(1) signals its child, and then their group. */
  private static final long ECHO_NANOSECONDS = 500_000_000;

  private static volatile boolean quitting;

  /** When the first signal came. */
  private final AtomicReference<@Nullable Long> received = new AtomicReference<>();

  private final Map<Object, Object> previous = new HashMap<>();
  private @Nullable Method install;

  /** By reflection, because javac cannot be told not to warn about sun.misc. */
  Interrupts(Runnable stop) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      install = signal.getMethod("handle", signal, handler);
      Object ours =
          Proxy.newProxyInstance(
              Interrupts.class.getClassLoader(),
              new Class<?>[] {handler},
              (proxy, method, arguments) -> {
                Long first = received.compareAndExchange(null, System.nanoTime());
                if (first == null) {
                  stop.run();
                } else if (System.nanoTime() - first > ECHO_NANOSECONDS) {
                  quit();
                }
                return null;
              });
      for (String name : List.of("INT", "TERM")) {
        Object which = signal.getConstructor(String.class).newInstance(name);
        previous.put(which, install.invoke(null, which, ours));
      }
    } catch (ReflectiveOperationException e) {
      // Signals then end the JVM as usual, and the last checkpoint stands.
    }
  }

  boolean received() {
    return received.get() != null;
  }

  private static void quit() {
    quitting = true;
    System.exit(Application.INTERRUPTED);
  }

  /** Whether a second signal is ending the JVM, so that Spark fails for no fault of its own. */
  static boolean isQuitting() {
    return quitting;
  }

  @Override
  public void close() {
    try {
      for (Map.Entry<Object, Object> entry : previous.entrySet()) {
        Objects.requireNonNull(install).invoke(null, entry.getKey(), entry.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot restore a signal's handler", e);
    }
  }
}
