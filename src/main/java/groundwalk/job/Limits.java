package groundwalk.job;

import java.util.List;

/** When a run checkpoints and when it stops. None of it changes a chain's path. */
public record Limits(double checkpointSeconds, double wallSeconds, double targetError) {
  public static final List<Key> KEYS =
      List.of(Key.CHECKPOINT_EVERY, Key.MAX_WALL_TIME, Key.TARGET_ERROR);

  public static Limits of(Settings settings) {
    return new Limits(
        settings.duration(Key.CHECKPOINT_EVERY),
        settings.has(Key.MAX_WALL_TIME)
            ? settings.duration(Key.MAX_WALL_TIME)
            : Double.POSITIVE_INFINITY,
        settings.has(Key.TARGET_ERROR)
            ? settings.positive(Key.TARGET_ERROR)
            : Double.POSITIVE_INFINITY);
  }

  public boolean hasTarget() {
    return Double.isFinite(targetError);
  }
}
