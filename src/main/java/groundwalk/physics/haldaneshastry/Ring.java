package groundwalk.physics.haldaneshastry;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What depends only on the ring's size. Shared by all chains of that size. */
final class Ring {
  final int sites;
  final Layout layout;

  /** s(d), log s(d), the hop kernel K(d) and 1 / s(d), for d from 0 to L - 1. */
  final double[] chord;

  final double[] logChord;
  final double[] hop;
  final double[] perChord;

  /** The first four tables again, not halved, for d from -L to L - 1. */
  final double[][] plainFactors = new double[4][];

  /** For a small ring, tables in the layout's form, numbered as below. */
  final double[] factors;

  // Table n ^ 1 is the reciprocal of table n. STEP is s(d - 1) / s(d): a hop one site up.
  static final int STEP = 0;
  static final int INVERSE_STEP = 1;
  static final int CHORD = 2;
  static final int INVERSE_CHORD = 3;
  static final int UNIT = 4;

  private final double[] correlators;
  private @Nullable Taper taper;
  private Potential.@Nullable Tables potential;

  Ring(int sites) {
    this.sites = sites;
    layout = new Layout(Math.min(sites, Layout.SITES));
    chord = new double[sites];
    logChord = new double[sites];
    hop = new double[sites];
    correlators = new double[sites];
    for (int d = 0; d < sites; d++) {
      chord[d] = d == 0 ? 1 : squaredChord(sites, d);
      logChord[d] = StrictMath.log(chord[d]);
      hop[d] = d % 2 * 2 * Math.PI * Math.PI / sites / sites / (chord[d] * chord[d]);
    }
    perChord = Arrays.stream(chord).map(value -> 1 / value).toArray();
    // Halved, because a sweep splits a weight into its two signs as q + |q| and q - |q|.
    factors = new double[sites <= Layout.SITES ? 5 * layout.tableSize : 0];
    Arrays.fill(factors, 0.5);
    tabulate(STEP, d -> chordAt(d - 1) / chordAt(d));
    tabulate(INVERSE_STEP, d -> chordAt(d) / chordAt(d - 1));
    tabulate(CHORD, this::chordAt);
    tabulate(INVERSE_CHORD, d -> 1 / chordAt(d));
  }

  private void tabulate(int table, IntToDoubleFunction factor) {
    plainFactors[table] = IntStream.range(-sites, sites).mapToDouble(factor).toArray();
    if (factors.length > 0) {
      layout.tabulate(factors, table, d -> factor.applyAsDouble(d) / 2);
    }
  }

  synchronized Taper taper() {
    if (taper == null) {
      taper = new Taper(logChord);
    }
    return taper;
  }

  synchronized Potential.Tables potential() {
    if (potential == null) {
      potential = new Potential.Tables(logChord);
    }
    return potential;
  }

  /** The ratio of amplitudes for any flips, from log P at their sites. */
  void ratio(byte[] bits, Flips flips, IntToDoubleFunction logProduct, MutableComplex result) {
    if (flips.weightChange(bits) != 0) {
      result.set(0, 0);
      return;
    }
    double log = 0;
    int sign = 1;
    for (int k = 0; k < flips.count(); k++) {
      int site = flips.site(k);
      int change = 1 - 2 * bits[site];
      sign *= 1 - 2 * (site & 1);
      log += change * logProduct.applyAsDouble(site);
      for (int m = 0; m < k; m++) {
        int other = flips.site(m);
        log += change * (1 - 2 * bits[other]) * logChord[Math.abs(site - other)];
      }
    }
    result.set(sign * StrictMath.exp(log), 0);
  }

  static double squaredChord(int sites, int distance) {
    double chord = 2 * StrictMath.sin(Math.PI * Math.min(distance, sites - distance) / sites);
    return chord * chord;
  }

  /** K(d) where the ring has pairs that far apart, or else zero. */
  double hopWithinRing(int distance) {
    return 2 * distance <= sites ? hop[distance] : 0;
  }

  /** The closed form of the mean of Z_0 Z_d, kept because a structure factor needs every d. */
  synchronized double correlator(int distance) {
    if (correlators[distance] == 0) {
      double angle = Math.PI * Math.min(distance, sites - distance) / sites;
      double sum = 0;
      for (int odd = 1; odd < sites; odd += 2) {
        sum += Math.sin(odd * angle) / odd;
      }
      correlators[distance] = (distance % 2 == 0 ? 2 : -2) * sum / (sites * Math.sin(angle));
    }
    return correlators[distance];
  }

  private double chordAt(int distance) {
    return chord[Math.floorMod(distance, sites)];
  }
}
