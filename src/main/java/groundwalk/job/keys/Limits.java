package groundwalk.job.keys;

/** When a run checkpoints and when it stops. None of it changes a chain's path. */
public record Limits(double checkpointSeconds, double wallSeconds, double targetError) {

  public static Limits of(Settings settings) {
    return new Limits(
        settings.duration(Keys.CHECKPOINT_EVERY),
        settings.has(Keys.MAX_WALL_TIME)
            ? settings.duration(Keys.MAX_WALL_TIME)
            : Double.POSITIVE_INFINITY,
        settings.has(Keys.TARGET_ERROR)
            ? settings.positive(Keys.TARGET_ERROR)
            : Double.POSITIVE_INFINITY);
  }

  /** The time up to which estimates that fail a check get more. */
  public static double patience(Settings settings) {
    return settings.positive(Keys.TIME)
        * settings.withDefault(Keys.EXTEND, 1).whole(Keys.EXTEND, 1, 1024);
  }

  public boolean hasTarget() {
    return Double.isFinite(targetError);
  }
}
