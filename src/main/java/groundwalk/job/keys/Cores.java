package groundwalk.job.keys;

import java.util.function.IntSupplier;

/**
 * The number of cores for which a job's defaults are sized. It is part of the job, whatever machine
 * runs it.
 */
public record Cores(int count) {
  /** For a job that names none. */
  private static final int LAPTOP = 2;

  private static final int MOST = 100_000;

  public static Cores of(Settings settings) {
    if (settings.has(Keys.CORES) && !settings.text(Keys.CORES).matches("[\\d.e_]+")) {
      throw settings.refusal(Keys.CORES, "a number, or all");
    }
    return new Cores((int) settings.withDefault(Keys.CORES, LAPTOP).whole(Keys.CORES, 1, MOST));
  }

  /** Writes the number out, if the job asks for all that there are. */
  public static Settings counted(Settings settings, IntSupplier all) {
    return settings.has(Keys.CORES) && settings.is(Keys.CORES, "all")
        ? settings.with(Keys.CORES, all.getAsInt())
        : settings;
  }

  /** Gives a job that names no chains at least so many, and equally many on each core. */
  public static Settings withChains(Settings given, int fewest) {
    return given.withDefault(Keys.CHAINS, of(given).filled(fewest));
  }

  /** The fewest tasks from this number on that leave no core idle. */
  public int filled(int tasks) {
    return ((tasks - 1) / count + 1) * count;
  }

  /**
   * How many times a laptop's work these cores do. Fewer cores take longer, and lose no accuracy.
   */
  public double laptops() {
    return Math.max(1, (double) count / LAPTOP);
  }
}
