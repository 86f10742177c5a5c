package groundwalk.app.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.job.Optimiser;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.StoredRun;
import groundwalk.support.Local;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The default length of a job is set anew by the state that its optimisation has found. */
class UsualLengthTest {
  private static final String JOB =
      "lattice=chain cells=20 ansatz=pair iterations=1 batch=16 seed=1";
  private static final Executors EXECUTORS =
      Executors.of(new SparkConf(false).setMaster("local[2]"), () -> null);

  /** The length at the end over that at first, if the job is resumed during its optimisation. */
  private static double change(Path scratch, byte[] state, boolean namesTheLength) {
    Location folder = Location.at(scratch.toString(), new Configuration());
    Settings first;
    try (StoredRun run =
        StoredRun.create(
            Calculations.ALL,
            Calculations.LANCZOS,
            folder,
            Local.settings(JOB),
            Local::file,
            EXECUTORS)) {
      first = run.settings();
    }
    Settings changes =
        namesTheLength ? Settings.NONE.with(Keys.TIME, first.text(Keys.TIME)) : Settings.NONE;
    try (StoredRun run = StoredRun.resume(Calculations.ALL, folder, changes, EXECUTORS)) {
      run.adopt(Map.of(run.optimisers().get(0).file(), state));
      return run.settings().positive(Keys.TIME) / first.positive(Keys.TIME);
    }
  }

  @Test
  void aCostlySumShortensTheRunUnlessResumeHasNamedItsLength(@TempDir Path scratch)
      throws IOException {
    Optimiser summed =
        Calculations.LANCZOS
            .begin(Local.settings(JOB + " momentum=1 spin-flip=even"), Local::file)
            .optimisers()
            .get(0);
    byte[] state;
    try (var in = Local.optimised(summed, step -> {}).open()) {
      state = in.readAllBytes();
    }
    assertTrue(change(scratch.resolve("default"), state, false) < 1);
    assertEquals(1, change(scratch.resolve("named"), state, true));
  }
}
