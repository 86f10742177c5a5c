package groundwalk.physics.haldaneshastry;

import groundwalk.core.Simd;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * log P up to a constant, afresh from the bits: one site by a sum, or all by a Fourier transform.
 * The terms are whole multiples of a tiny unit, so both ways give the same bits.
 */
final class Potential {
  private static final double UNIT = 0x1p-37;

  /** About as many sums as one transform costs. */
  private static final int SUMS = 32;

  private final Tables tables;

  /** 1 if filled, and -1 if empty. */
  private final double[] charges;

  private final double[] logs;
  private int asked;

  /** Half of log s(d) for d from -L on, and its transform. */
  static final class Tables {
    private final double[] halves;
    private final DoubleFFT_1D fourier;
    private final double[] spectrum;

    static {
      // A task has one core.
      ConcurrencyUtils.setNumberOfThreads(1);
    }

    Tables(double[] logChord) {
      int sites = logChord.length;
      halves = new double[2 * sites];
      Arrays.setAll(halves, at -> UNIT * Math.rint(logChord[at % sites] / 2 / UNIT));
      // Other sizes are padded, so that no distance wraps.
      int size = Integer.bitCount(sites) == 1 ? sites : 4 * Integer.highestOneBit(sites);
      spectrum = new double[size];
      for (int d = 0; d < sites; d++) {
        spectrum[d] = spectrum[(size - d) % size] = halves[d];
      }
      fourier = new DoubleFFT_1D(size);
      fourier.realForward(spectrum);
      // It is real, and multiplies both parts of each wave. The first pair holds two real waves.
      for (int at = 2; at < size; at += 2) {
        spectrum[at + 1] = spectrum[at];
      }
    }
  }

  Potential(Tables tables, byte[] bits) {
    this.tables = tables;
    charges = IntStream.range(0, bits.length).mapToDouble(site -> 2 * bits[site] - 1).toArray();
    logs = new double[tables.spectrum.length];
  }

  void move(Flips flips) {
    asked = 0;
    for (int k = 0; k < flips.count(); k++) {
      charges[flips.site(k)] *= -1;
    }
  }

  double at(int site) {
    if (asked >= SUMS) {
      return all()[site];
    }
    asked++;
    return sum(site);
  }

  double sum(int site) {
    int offset = charges.length - site;
    int done = Simd.AVAILABLE ? charges.length & -16 : 0;
    double sum = Simd.AVAILABLE ? Vectors.sum(charges, tables.halves, offset, done) : 0;
    for (int other = done; other < charges.length; other++) {
      sum += charges[other] * tables.halves[offset + other];
    }
    return sum;
  }

  /** The second site's sum less the first's, in one pass. */
  double rise(int from, int to) {
    int sites = charges.length;
    int done = Simd.AVAILABLE ? sites & -16 : 0;
    double sum =
        Simd.AVAILABLE ? Vectors.rise(charges, tables.halves, sites - from, sites - to, done) : 0;
    for (int other = done; other < sites; other++) {
      sum +=
          charges[other]
              * (tables.halves[sites - to + other] - tables.halves[sites - from + other]);
    }
    return sum;
  }

  /** By site; the array may be longer. */
  double[] all() {
    if (asked <= SUMS) {
      asked = SUMS + 1;
      System.arraycopy(charges, 0, logs, 0, charges.length);
      Arrays.fill(logs, charges.length, logs.length, 0);
      tables.fourier.realForward(logs);
      for (int at = 0; at < logs.length; at++) {
        logs[at] *= tables.spectrum[at];
      }
      tables.fourier.realInverse(logs, true);
      for (int site = 0; site < charges.length; site++) {
        logs[site] = UNIT * Math.rint(logs[site] / UNIT);
      }
    }
    return logs;
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

    static double rise(double[] charges, double[] table, int from, int to, int count) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int k = 0; k < count; k += SPECIES.length()) {
        sum =
            sum.lanewise(
                VectorOperators.ADD,
                DoubleVector.fromArray(SPECIES, table, to + k)
                    .sub(DoubleVector.fromArray(SPECIES, table, from + k))
                    .mul(DoubleVector.fromArray(SPECIES, charges, k)));
      }
      return sum.reduceLanes(VectorOperators.ADD);
    }

    static double sum(double[] charges, double[] table, int offset, int count) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int k = 0; k < count; k += SPECIES.length()) {
        sum =
            sum.lanewise(
                VectorOperators.ADD,
                DoubleVector.fromArray(SPECIES, charges, k)
                    .mul(DoubleVector.fromArray(SPECIES, table, offset + k)));
      }
      return sum.reduceLanes(VectorOperators.ADD);
    }
  }
}
