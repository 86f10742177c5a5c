package groundwalk.method.lanczos;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.krylov.Neighbourhood;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Bins;
import groundwalk.statistics.Trace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * One chain's sums of products of two Krylov vectors over the weight, in bins of sweeps. Each block
 * of channels is a symmetric matrix, whose mean is a matrix element between phi_a and phi_b, up to
 * one factor.
 */
final class Products {
  /** The blocks: the overlaps, and the entries of H - shift from the proposed pairs. */
  static final String OVERLAP = "overlap";

  static final String PAIRS = "pairs";

  /** The overlaps with one more vector, at the few strings where that is evaluated. */
  static final String WIDE = "wide overlap";

  /** The overlaps at the strings where observables are evaluated. */
  static final String OBSERVED = "observed overlap";

  private final int vectors;
  private final List<Estimator> estimators;
  private final Map<String, Integer> firstChannels = new HashMap<>();
  private final Bins bins;

  /** Of the present sweep, of the open bin, and of the squares since the start. */
  private final double[] values;

  private final double[] sums;
  private final double[] squares;

  /** Takes the diagonal estimators. */
  Products(int steps, List<Estimator> estimators, int capacity) {
    vectors = steps + 1;
    this.estimators = estimators;
    int channels = 0;
    for (String block :
        Stream.concat(
                Stream.of(OVERLAP, PAIRS, WIDE, OBSERVED), estimators.stream().map(Products::block))
            .toList()) {
      firstChannels.put(block, channels);
      channels += entries(size(block));
    }
    values = new double[channels];
    sums = new double[channels];
    squares = new double[channels];
    bins = new Bins(channels, capacity, 1, true);
  }

  /** The block of an estimator's own matrix elements. */
  static String block(Estimator estimator) {
    return "of " + estimator.name();
  }

  static String series(String block, int a, int b) {
    return block + " " + a + " " + b;
  }

  /** A symmetric matrix is kept as its lower triangle, row by row. */
  static int entries(int size) {
    return size * (size + 1) / 2;
  }

  private int size(String block) {
    return vectors + (block.equals(WIDE) ? 1 : 0);
  }

  private int first(String block) {
    return Objects.requireNonNull(firstChannels.get(block));
  }

  /** Adds a multiple of the products of the vectors at one string. */
  void add(String block, Neighbourhood at, double factor) {
    add(first(block), size(block), at.krylov, factor);
  }

  private void add(int first, int size, ComplexArray krylov, double factor) {
    for (int a = 0, channel = first; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        values[channel++] += factor * krylov.overlap(a, krylov, b);
      }
    }
  }

  /**
   * Adds the products of the vectors at two strings, with the {@link KrylovChain#link} between
   * them.
   */
  void addPair(Neighbourhood here, Neighbourhood there, MutableComplex link) {
    ComplexArray x = here.krylov, y = there.krylov;
    for (int a = 0, channel = first(PAIRS); a < vectors; a++) {
      for (int b = 0; b <= a; b++) {
        double re = x.overlap(a, y, b) + x.overlap(b, y, a);
        double im = x.re[a] * y.im(b) - x.im(a) * y.re[b] + x.re[b] * y.im(a) - x.im(b) * y.re[a];
        values[channel++] += (link.re * re - link.im * im) / 2;
      }
    }
  }

  void observe(Neighbourhood at, double factor, List<Walker> position) {
    int channel = first(OBSERVED);
    add(channel, vectors, at.krylov, factor);
    for (Estimator estimator : estimators) {
      channel += entries(vectors);
      add(channel, vectors, at.krylov, factor * estimator.value(position));
    }
  }

  /** Ends the sweep that reaches up to this time. */
  void close(double time) {
    for (int channel = 0; channel < values.length; channel++) {
      sums[channel] += values[channel];
      squares[channel] += values[channel] * values[channel];
    }
    Arrays.fill(values, 0);
    if (time == bins.openUntil()) {
      bins.fill(0, sums, squares);
      bins.close();
      Arrays.fill(sums, 0);
    }
  }

  Trace trace(String block, int a, int b, double time) {
    int channel = first(block) + entries(a) + b;
    return bins.trace(channel, time, sums[channel], squares[channel]);
  }

  void report(String block, double time, Map<String, Trace> traces) {
    for (int a = 0; a < size(block); a++) {
      for (int b = 0; b <= a; b++) {
        traces.put(series(block, a, b), trace(block, a, b, time));
      }
    }
  }

  void save(Packer out) {
    bins.save(out.putDoubles(values).putDoubles(sums).putDoubles(squares));
  }

  void restore(Unpacker in) {
    Stream.of(values, sums, squares).forEach(in::getDoubles);
    bins.restore(in);
  }
}
