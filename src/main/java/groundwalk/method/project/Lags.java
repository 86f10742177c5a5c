package groundwalk.method.project;

import java.util.List;

/**
 * The lags at which a population keeps its sums. Elsewhere a lag is given by its number in this
 * list. The sums of lag L are weighted over a window of 2 L: the lag itself, and as long again
 * before the measurement.
 */
final class Lags {
  /**
   * In snapshots. Beyond the first few, each is at most 1.5 times the one before, which resolves a
   * plateau.
   */
  private static final List<Integer> SNAPSHOTS = List.of(0, 1, 2, 4, 6, 8, 12, 16, 24, 32);

  static final int COUNT = SNAPSHOTS.size();

  /** In snapshots. */
  static final int LONGEST = SNAPSHOTS.get(COUNT - 1);

  /** With fewer usable lags than this, no two beyond zero can be compared. */
  static final int FEWEST = 3;

  private Lags() {}

  static int snapshots(int lag) {
    return SNAPSHOTS.get(lag);
  }

  /** The lag of so many snapshots, or -1 if it is not kept. */
  static int of(int snapshots) {
    return SNAPSHOTS.indexOf(snapshots);
  }

  /** In snapshots. */
  static int window(int lag) {
    return 2 * snapshots(lag);
  }

  /** Takes the time between snapshots. */
  static double time(int lag, double spacing) {
    return snapshots(lag) * spacing;
  }

  /** The longest lag that is at most half of this one. */
  static int half(int lag) {
    return (int) SNAPSHOTS.stream().filter(shorter -> 2 * shorter <= snapshots(lag)).count() - 1;
  }
}
