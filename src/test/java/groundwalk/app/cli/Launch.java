package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The real launcher, as a process of its own on loopback. */
final class Launch {
  /** CI has time only for project on each kind of cluster, which optimises, pilots and samples. */
  static final boolean EVERY_COMMAND = Boolean.getBoolean("everyCommand");

  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final List<Process> STARTED = new ArrayList<>();

  final Process process;
  private final Path out;
  private final Path err;

  Launch(Path scratch, Map<String, String> environment, Object... parts) throws IOException {
    out = scratch.resolve("out-" + COUNT.incrementAndGet());
    err = scratch.resolve("err-" + COUNT.get());
    ProcessBuilder builder =
        new ProcessBuilder(Cli.words(parts))
            .directory(scratch.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeAll(List.of("SPARK_HOME", "SPARK_LOCAL_IP"));
    builder.environment().putAll(environment);
    process = builder.start();
    STARTED.add(process);
  }

  static void killAll() {
    STARTED.forEach(Process::destroyForcibly);
  }

  Cli finish() throws Exception {
    assertTrue(process.waitFor(4, TimeUnit.MINUTES), "the command did not end");
    return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}
