package groundwalk.statistics;

import java.util.Arrays;
import java.util.List;

/**
 * What one chain measured of some series whose true means are zero.
 *
 * @param means each series over the whole chain
 * @param bins the means of the full bins, one series after another
 * @param grain above zero if the last series is no control, but the observable at their instants:
 *     what one rare event could add to its integral
 */
@SuppressWarnings("ArrayRecordComponent") // Boxing millions of bins would cost too much.
public record ControlTrace(double width, double[] means, double[] bins, double grain) {
  public static final ControlTrace NONE =
      new ControlTrace(Double.NaN, new double[0], new double[0], 0);

  /** From series of one chain with the same bins. */
  public static ControlTrace of(List<Trace> controls) {
    return new ControlTrace(
        controls.get(0).width(),
        controls.stream().mapToDouble(Trace::mean).toArray(),
        controls.stream().flatMapToDouble(control -> Arrays.stream(control.means())).toArray(),
        0);
  }

  boolean holdsObservable() {
    return grain > 0;
  }

  int controls() {
    return means.length - (holdsObservable() ? 1 : 0);
  }

  int binCount() {
    return bins.length / means.length;
  }

  /** One series as a trace of its own, as far as batches need. */
  Trace trace(int index, double time) {
    return Trace.ofBins(time, means[index], Double.NaN, width, series(index, width, binCount()));
  }

  /** The first {@code count} bins of one series, merged to a larger width. */
  double[] series(int index, double newWidth, int count) {
    return Series.coarsen(
        Arrays.copyOfRange(bins, index * binCount(), (index + 1) * binCount()),
        (int) (newWidth / width),
        count);
  }
}
