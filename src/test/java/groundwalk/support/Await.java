package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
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

  /**
   * Until a checkpoint of the sampling with a number beyond this one is committed; returns its
   * number.
   */
  public static int checkpoint(Path run, int beyond) throws Exception {
    until("a checkpoint", () -> newestCheckpoint(run) > beyond);
    return newestCheckpoint(run);
  }

  public static int newestCheckpoint(Path run) {
    return newestCheckpoint(run, "sampling");
  }

  private static boolean isOf(String stage, File folder) {
    try {
      return Files.readString(folder.toPath().resolve("_checkpoint.json"))
          .contains("\"stage\":\"" + stage);
    } catch (IOException notCommitted) {
      return false;
    }
  }

  public static int newestCheckpoint(Path run, String stage) {
    File[] folders = run.resolve("checkpoints").toFile().listFiles(folder -> isOf(stage, folder));
    return folders == null
        ? 0
        : Arrays.stream(folders)
            .mapToInt(folder -> Integer.parseInt(folder.getName()))
            .max()
            .orElse(0);
  }
}
