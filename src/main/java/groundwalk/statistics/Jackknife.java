package groundwalk.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A function of several means, turned into one series by Tukey's pseudo-values: each bin, and each
 * chain, gets the value that the function loses when it is left out. That series is then treated
 * like any other, so its error allows for correlations in time and between the parts.
 */
public final class Jackknife {
  /**
   * The relative step of a central difference, at which its rounding and its truncation are both
   * small.
   */
  private static final double STEP = 1e-6;

  /** The function must be smooth over so many errors of its parts, which chance seldom passes. */
  private static final int REACH_SIGMAS = 3;

  /** So many batches give the error of a part to 10%. */
  private static final int BATCHES = 64;

  private final ToDoubleFunction<double[]> function;
  private final List<List<Trace>> parts;
  private final double[] means;
  private final double value;
  private final double time;

  /** Takes each part's traces, for the same chains and with the same bins. */
  public Jackknife(ToDoubleFunction<double[]> function, List<List<Trace>> parts) {
    this.function = function;
    this.parts = parts;
    means = parts.stream().mapToDouble(part -> Estimate.weightedMean(part, Trace::mean)).toArray();
    value = function.applyAsDouble(means);
    time = parts.get(0).stream().mapToDouble(Trace::time).sum();
  }

  public double mean(int part) {
    return means[part];
  }

  /** The size of the function's derivative by one part. */
  public double slope(int part) {
    double step = STEP * Math.max(STEP, Math.abs(means[part]));
    return Math.abs(shifted(part, step) - shifted(part, -step)) / (2 * step);
  }

  /** How far the function bends within three errors of its parts; NaN if it ends there. */
  public double bend() {
    double bend = 0;
    for (int part = 0; part < means.length; part++) {
      double step = REACH_SIGMAS * error(part);
      bend += step > 0 ? (shifted(part, step) + shifted(part, -step)) / 2 - value : 0;
    }
    return Math.abs(bend);
  }

  /** The square of the number of errors by which the vaguest part differs from zero. */
  public double significance() {
    return IntStream.range(0, means.length)
        .mapToDouble(part -> Estimate.square(means[part] / error(part)))
        .filter(Double::isFinite)
        .min()
        .orElse(0);
  }

  private double error(int part) {
    return Batches.of(parts.get(part), time / BATCHES).error();
  }

  private double shifted(int part, double step) {
    double[] moved = means.clone();
    moved[part] += step;
    return function.applyAsDouble(moved);
  }

  /**
   * A function of means has no value at an instant. Its variance and its curve are those of the
   * part that moves it most, scaled as the bins are.
   */
  public List<Trace> traces() {
    double[] influence = new double[means.length];
    Arrays.setAll(
        influence,
        part ->
            Estimate.square(slope(part)) * Estimate.weightedMean(parts.get(part), Trace::variance));
    int leading =
        IntStream.range(0, influence.length)
            .boxed()
            .max(Comparator.comparingDouble(part -> influence[part]))
            .orElseThrow();
    List<Trace> lead = parts.get(leading);
    double[][] bins = new double[lead.size()][];
    Arrays.setAll(bins, this::pseudoBins);
    double scale =
        Series.variance(Arrays.stream(bins).flatMapToDouble(Arrays::stream).toArray())
            / Series.variance(
                lead.stream().flatMapToDouble(trace -> Arrays.stream(trace.means())).toArray());
    List<Trace> traces = new ArrayList<>();
    for (Trace own : lead) {
      int chain = traces.size();
      double mean =
          lead.size() == 1
              ? value
              : pseudoValue(own.time(), part -> parts.get(part).get(chain).mean());
      double variance =
          own.variance() * (Double.isFinite(scale) ? scale : Estimate.square(slope(leading)));
      traces.add(
          new Trace(
              own.time(),
              mean,
              variance,
              0,
              own.width(),
              bins[chain],
              own.firstLag(),
              own.rho(),
              ControlTrace.NONE));
    }
    return traces;
  }

  private double[] pseudoBins(int chain) {
    Trace first = parts.get(0).get(chain);
    double[] bins = new double[first.means().length];
    Arrays.setAll(
        bins, bin -> pseudoValue(first.width(), part -> parts.get(part).get(chain).means()[bin]));
    return bins;
  }

  private double pseudoValue(double length, IntToDoubleFunction own) {
    double odds = length / (time - length);
    double[] rest = new double[means.length];
    Arrays.setAll(rest, part -> means[part] + odds * (means[part] - own.applyAsDouble(part)));
    return length < time ? value + (value - function.applyAsDouble(rest)) / odds : value;
  }
}
