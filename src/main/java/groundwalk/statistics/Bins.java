package groundwalk.statistics;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Time integrals of several series in a bounded number of equal bins. When they are full, pairs
 * merge and the width doubles. Each merge first notes the autocovariance at a few short lags, so
 * that the fine end of the autocorrelation curve outlives the fine bins.
 */
public final class Bins {
  /** Lags 1 to 7 of the finest bins; later levels add 4 to 7, an octave each. */
  private static final int LAGS = 7;

  private static final int NOTE_SIZE = 2 + LAGS;

  /** The curve then spans seven decades of lag, and its notes stay small. */
  private static final int MAX_LEVELS = 24;

  private final int channels;
  private final double finest;
  private final boolean keepsCurve;
  private final double[] squares;

  /** For each level and channel: the mean, the variance and the autocovariances. */
  private final List<double[]> notes = new ArrayList<>();

  private double[] sums;
  private int capacity;
  private int count;
  private double width;

  public Bins(int channels, int capacity, double finest, boolean keepsCurve) {
    this.keepsCurve = keepsCurve;
    this.channels = channels;
    this.capacity = capacity;
    this.finest = finest;
    width = finest;
    sums = new double[channels * capacity];
    squares = new double[channels];
  }

  /** The lags of an autocorrelation curve, in finest bins: 1 to 7, then four to an octave. */
  static double lag(int index) {
    return index < 3 ? index + 1 : Math.scalb(4.0 + (index - 3) % 4, (index - 3) / 4);
  }

  public double openUntil() {
    return (count + 1) * width;
  }

  /** Gives some channels their integrals: over the open bin, and of the square over all time. */
  public void fill(int firstChannel, double[] binSums, double[] totalSquares) {
    System.arraycopy(binSums, 0, sums, count * channels + firstChannel, binSums.length);
    System.arraycopy(totalSquares, 0, squares, firstChannel, totalSquares.length);
  }

  public void close() {
    if (++count < capacity) {
      return;
    }
    if (keepsCurve && notes.size() < MAX_LEVELS) {
      notes.add(note());
    }
    count /= 2;
    width *= 2;
    for (int bin = 0; bin < count; bin++) {
      for (int channel = 0; channel < channels; channel++) {
        int pair = 2 * bin * channels + channel;
        sums[bin * channels + channel] = sums[pair] + sums[pair + channels];
      }
    }
  }

  private double[] note() {
    double[] note = new double[channels * NOTE_SIZE];
    for (int channel = 0; channel < channels; channel++) {
      double[] centred = means(channel);
      double mean = Series.centre(centred);
      int at = channel * NOTE_SIZE;
      note[at] = mean;
      note[at + 1] = squares[channel] / (count * width) - mean * mean;
      for (int lag = notes.isEmpty() ? 1 : 4; lag <= LAGS; lag++) {
        note[at + 1 + lag] = Series.lagSum(centred, lag) / (count - lag);
      }
    }
    return note;
  }

  /** One channel up to {@code time}, given its integrals as {@link #fill} takes them. */
  public Trace trace(int channel, double time, double openSum, double totalSquare) {
    double[] means = means(channel);
    double mean = (Series.sum(means) * width + openSum) / time;
    double variance = Math.max(0, totalSquare / time - mean * mean);
    DoubleStream.Builder rho = DoubleStream.builder();
    int index = 0;
    for (int level = 0; level < notes.size(); level++) {
      double[] note = notes.get(level);
      int at = channel * NOTE_SIZE;
      double offset = (note[at] - mean) * (note[at] - mean);
      for (int lag = level == 0 ? 1 : 4; lag <= LAGS; lag++, index++) {
        rho.add(quotient(note[at + 1 + lag] + offset, note[at + 1] + offset));
      }
    }
    double[] centred = means.clone();
    Arrays.setAll(centred, bin -> means[bin] - mean);
    for (; notes.size() < MAX_LEVELS && lag(index) * finest <= count * width / 2; index++) {
      int lag = (int) (lag(index) * finest / width);
      rho.add(quotient(Series.lagSum(centred, lag) / (count - lag), variance));
    }
    return new Trace(
        time, mean, variance, 0, width, means, finest, rho.build().toArray(), ControlTrace.NONE);
  }

  private static double quotient(double covariance, double variance) {
    return variance > 0 ? covariance / variance : 0;
  }

  public double width() {
    return width;
  }

  public double[] means(int channel) {
    double[] means = new double[count];
    double perTime = 1 / width;
    for (int bin = 0; bin < count; bin++) {
      means[bin] = sums[bin * channels + channel] * perTime;
    }
    return means;
  }

  public void save(Packer out) {
    out.putInt(capacity)
        .putDouble(width)
        .putInt(count)
        .putDoubles(sums, count * channels)
        .putInt(notes.size());
    notes.forEach(out::putDoubles);
  }

  public void restore(Unpacker in) {
    capacity = in.getInt();
    width = in.getDouble();
    count = in.getInt();
    sums = Arrays.copyOf(in.getDoubles(), channels * capacity);
    for (int levels = in.getInt(); levels > 0; levels--) {
      notes.add(in.getDoubles());
    }
  }
}
