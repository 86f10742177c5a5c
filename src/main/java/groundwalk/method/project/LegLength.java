package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;

/**
 * The snapshots from one exchange between islands to the next. It follows the spread of the
 * islands' weights during the burn-in, and is then fixed.
 *
 * @param variance of the logs of those weights at the ends of the last legs, summed
 * @param span the snapshots of those legs
 */
record LegLength(int snapshots, double variance, double span) {
  /** At the end of a leg. On average a population is then as good as one with 13% fewer walkers. */
  private static final double WANTED_VARIANCE = 0.3;

  /** Each leg discounts the earlier ones by this, so that the unsettled start is forgotten. */
  private static final double MEMORY = 0.9;

  /**
   * By the rough cost. Building the walkers is then a small part of a leg, and a stop is still
   * answered soon.
   */
  private static final double MOST_SECONDS = 6;

  /** One island has no weights to watch. */
  static LegLength first(Projection projection, Timetable timetable) {
    return new LegLength(projection.parts() == 1 ? most(projection, timetable) : 1, 0, 0);
  }

  /** No more than the bins, so that a leg's report is no larger than they are. */
  private static int most(Projection projection, Timetable timetable) {
    return (int)
        Math.max(
            1,
            Math.min(
                projection.bins(), MOST_SECONDS / projection.pace().cost() / timetable.spacing()));
  }

  /** Takes the variance at the end of a leg of this length. It grows in proportion to the time. */
  LegLength after(double found, Projection projection, Timetable timetable) {
    double summed = MEMORY * variance + found;
    double longer = MEMORY * span + snapshots;
    double most = Math.min(2.0 * snapshots, most(projection, timetable));
    return new LegLength(
        (int) Math.max(1, Math.min(most, Math.rint(WANTED_VARIANCE * longer / summed))),
        summed,
        longer);
  }

  void save(Packer out) {
    out.putInt(snapshots).putDouble(variance).putDouble(span);
  }

  static LegLength restore(Unpacker in) {
    return new LegLength(in.getInt(), in.getDouble(), in.getDouble());
  }
}
