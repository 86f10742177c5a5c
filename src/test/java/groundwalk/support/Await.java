package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** Waits for a condition, for at most two minutes. */
public final class Await {
  private Await() {}

  public static void until(String what, Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertTrue(tries < 6000, "gave up waiting until " + what);
      Thread.sleep(20);
    }
  }

  /** Until a checkpoint with a number beyond this one is committed; returns its number. */
  public static int checkpoint(Path run, int beyond) throws Exception {
    until("a checkpoint", () -> newestCheckpoint(run) > beyond);
    return newestCheckpoint(run);
  }

  public static int newestCheckpoint(Path run) {
    File[] folders =
        run.resolve("checkpoints")
            .toFile()
            .listFiles(folder -> new File(folder, "_checkpoint.json").exists());
    return folders == null
        ? 0
        : Arrays.stream(folders)
            .mapToInt(folder -> Integer.parseInt(folder.getName()))
            .max()
            .orElse(0);
  }
}
