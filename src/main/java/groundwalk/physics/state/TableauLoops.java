package groundwalk.physics.state;

import groundwalk.core.Simd;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops of a {@link Tableau}, each with its scalar twin. Multiplications bound them, so
 * they are fused where the processor can.
 */
final class TableauLoops {
  private TableauLoops() {}

  /** Multiplies the start of two lines by minus a matrix. */
  static void transform(
      double[] first, double[] second, int length, double[] matrix, boolean vectorised) {
    if (vectorised) {
      Vectors.transform(first, second, length, matrix);
      return;
    }
    for (int k = 0; k < length; k++) {
      double upper = first[k] * -matrix[0] + second[k] * -matrix[1];
      second[k] = first[k] * -matrix[2] + second[k] * -matrix[3];
      first[k] = upper;
    }
  }

  /** Adds two waiting products to a stretch of the two rows or columns that start at a place. */
  static void catchUp(
      double[] first,
      double[] second,
      double[] p,
      double[] q,
      int place,
      int from,
      int to,
      boolean vectorised) {
    if (vectorised) {
      Vectors.catchUp(first, second, p, q, place, from, to);
      return;
    }
    for (int k = from; k < to; k++) {
      first[k] += p[k] * p[place] + q[k] * q[place];
      second[k] += p[k] * p[place + 1] + q[k] * q[place + 1];
    }
  }

  /** Adds all four products to the entries, whose rows come in fours. */
  static void addProducts(double[] entries, int stride, double[][] lines, boolean vectorised) {
    if (vectorised) {
      for (int row = 0; row * stride < entries.length; row += 4) {
        Vectors.addProducts(entries, stride, lines, row);
      }
      return;
    }
    double[] p = lines[0], q = lines[1], r = lines[2], s = lines[3];
    for (int row = 0; row * stride < entries.length; row++) {
      double a = p[stride + row], b = q[stride + row], c = r[stride + row], d = s[stride + row];
      for (int k = 0; k < stride; k++) {
        double half =
            Simd.multiplyAdd(q[k], b, Simd.multiplyAdd(p[k], a, entries[row * stride + k]));
        entries[row * stride + k] = Simd.multiplyAdd(s[k], d, Simd.multiplyAdd(r[k], c, half));
      }
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

    static void transform(double[] first, double[] second, int length, double[] matrix) {
      double a = -matrix[0], b = -matrix[1], c = -matrix[2], d = -matrix[3];
      for (int k = 0; k < length; k += SPECIES.length()) {
        DoubleVector x = DoubleVector.fromArray(SPECIES, first, k);
        DoubleVector y = DoubleVector.fromArray(SPECIES, second, k);
        x.mul(a).add(y.mul(b)).intoArray(first, k);
        x.mul(c).add(y.mul(d)).intoArray(second, k);
      }
    }

    static void catchUp(
        double[] first, double[] second, double[] p, double[] q, int place, int from, int to) {
      double a = p[place], b = q[place], c = p[place + 1], d = q[place + 1];
      for (int k = from; k < to; k += SPECIES.length()) {
        DoubleVector x = DoubleVector.fromArray(SPECIES, p, k);
        DoubleVector y = DoubleVector.fromArray(SPECIES, q, k);
        DoubleVector.fromArray(SPECIES, first, k).add(x.mul(a).add(y.mul(b))).intoArray(first, k);
        DoubleVector.fromArray(SPECIES, second, k).add(x.mul(c).add(y.mul(d))).intoArray(second, k);
      }
    }

    /** Four rows, with their sixteen factors in registers. */
    static void addProducts(double[] entries, int stride, double[][] lines, int row) {
      double[] p = lines[0], q = lines[1], r = lines[2], s = lines[3];
      int at = stride + row;
      DoubleVector p0 = DoubleVector.broadcast(SPECIES, p[at]);
      DoubleVector q0 = DoubleVector.broadcast(SPECIES, q[at]);
      DoubleVector r0 = DoubleVector.broadcast(SPECIES, r[at]);
      DoubleVector s0 = DoubleVector.broadcast(SPECIES, s[at]);
      DoubleVector p1 = DoubleVector.broadcast(SPECIES, p[at + 1]);
      DoubleVector q1 = DoubleVector.broadcast(SPECIES, q[at + 1]);
      DoubleVector r1 = DoubleVector.broadcast(SPECIES, r[at + 1]);
      DoubleVector s1 = DoubleVector.broadcast(SPECIES, s[at + 1]);
      DoubleVector p2 = DoubleVector.broadcast(SPECIES, p[at + 2]);
      DoubleVector q2 = DoubleVector.broadcast(SPECIES, q[at + 2]);
      DoubleVector r2 = DoubleVector.broadcast(SPECIES, r[at + 2]);
      DoubleVector s2 = DoubleVector.broadcast(SPECIES, s[at + 2]);
      DoubleVector p3 = DoubleVector.broadcast(SPECIES, p[at + 3]);
      DoubleVector q3 = DoubleVector.broadcast(SPECIES, q[at + 3]);
      DoubleVector r3 = DoubleVector.broadcast(SPECIES, r[at + 3]);
      DoubleVector s3 = DoubleVector.broadcast(SPECIES, s[at + 3]);
      for (int k = 0; k < stride; k += SPECIES.length()) {
        DoubleVector a = DoubleVector.fromArray(SPECIES, p, k);
        DoubleVector b = DoubleVector.fromArray(SPECIES, q, k);
        DoubleVector c = DoubleVector.fromArray(SPECIES, r, k);
        DoubleVector d = DoubleVector.fromArray(SPECIES, s, k);
        DoubleVector old = DoubleVector.fromArray(SPECIES, entries, row * stride + k);
        d.fma(s0, c.fma(r0, b.fma(q0, a.fma(p0, old)))).intoArray(entries, row * stride + k);
        old = DoubleVector.fromArray(SPECIES, entries, (row + 1) * stride + k);
        d.fma(s1, c.fma(r1, b.fma(q1, a.fma(p1, old)))).intoArray(entries, (row + 1) * stride + k);
        old = DoubleVector.fromArray(SPECIES, entries, (row + 2) * stride + k);
        d.fma(s2, c.fma(r2, b.fma(q2, a.fma(p2, old)))).intoArray(entries, (row + 2) * stride + k);
        old = DoubleVector.fromArray(SPECIES, entries, (row + 3) * stride + k);
        d.fma(s3, c.fma(r3, b.fma(q3, a.fma(p3, old)))).intoArray(entries, (row + 3) * stride + k);
      }
    }
  }
}
