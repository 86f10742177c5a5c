package groundwalk.method.project;

import groundwalk.core.Numbers;
import java.io.Serializable;

/**
 * How a population's imaginary time is divided. Its walkers are resampled at each step, and
 * measured at each snapshot.
 *
 * @param stride the steps from one snapshot to the next
 * @param discarded the snapshots of the burn-in
 */
record Timetable(double step, int stride, int discarded) implements Serializable {
  /** The longest window then fits into the burn-in. */
  static Timetable of(double step, double burnIn) {
    double spacing = Math.max(step, Numbers.powerOfTwoAtMost(burnIn / 2 / Lags.LONGEST));
    return new Timetable(
        step,
        (int) (spacing / step),
        (int) Math.max(2 * Lags.LONGEST, Math.ceil(burnIn / spacing)));
  }

  double spacing() {
    return stride * step;
  }

  /** The clock after so many snapshots. */
  double time(long snapshots) {
    return (snapshots - discarded) * spacing();
  }

  /** The fewest snapshots after which the clock has reached this time. */
  long snapshots(double time) {
    return discarded + (long) Math.ceil(time / spacing());
  }
}
