package groundwalk.physics.state;

import static groundwalk.core.Simd.multiplyAdd;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import groundwalk.core.Simd;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The arrays and inner loops of {@link OrderedSecondOrder}, with their scalar twin. Each lane has a
 * pivot of its own. A complex number is its real parts in all lanes, and then its imaginary ones.
 * Lanes never meet, so their number changes no digit.
 */
final class OrderedSecondOrderLoops {
  static final int WIDTH = Simd.AVAILABLE ? Simd.Species.DOUBLES.length() : 1;
  static final int COMPLEX = 2 * WIDTH;

  /**
   * The places of what a site has: its two entries of T(:, A), its two of inverse(A) T(A, :), its
   * diagonal entry of S, and its real Jastrow factor with the pivot.
   */
  static final int LEFT = 0;

  private static final int RIGHT = 2 * COMPLEX;
  private static final int DIAGONAL = 4 * COMPLEX;
  static final int JASTROW = 5 * COMPLEX;
  static final int SITE = JASTROW + WIDTH;

  /** From the place WIDTH - n on, it has ones for the first n lanes. */
  private static final double[] FIRST_LANES = new double[2 * WIDTH];

  static {
    Arrays.fill(FIRST_LANES, 0, WIDTH, 1);
  }

  private final boolean vectorised;

  final double[] bySite;

  /** Minus the inverse of A, row by row. */
  final double[] inverse = new double[4 * COMPLEX];

  /** Each site's two entries of T(A, :). */
  final double[] columns;

  final double[] sums = new double[COMPLEX];

  /** One exchange's two entries of S off the diagonal. */
  private final double[] corners = new double[2 * COMPLEX];

  OrderedSecondOrderLoops(int sites, boolean vectorised) {
    this.vectorised = vectorised;
    bySite = new double[sites * SITE];
    columns = new double[sites * 2 * COMPLEX];
  }

  /** Fills in the rest of a site, once it has its entries of T(A, :) and T(:, A). */
  void complete(ComplexTableau tableau, int site) {
    int at = site * SITE, column = site * 2 * COMPLEX, own = site * tableau.stride + site;
    subtract(0, 0, inverse, 0, columns, column, bySite, at + RIGHT);
    subtract(0, 0, inverse, 2 * COMPLEX, columns, column, bySite, at + RIGHT + COMPLEX);
    subtract(
        tableau.re[own], tableau.im[own], bySite, at, bySite, at + RIGHT, bySite, at + DIAGONAL);
  }

  /** Adds an exchange's minor of S, times its weight, to the sums of the first so many lanes. */
  void add(ComplexTableau tableau, int up, int down, double re, double im, int lanes) {
    double[] v = bySite;
    int u = up * SITE, d = down * SITE, mask = WIDTH - Math.min(WIDTH, lanes);
    int ud = up * tableau.stride + down, du = down * tableau.stride + up;
    subtract(tableau.re[ud], tableau.im[ud], v, u, v, d + RIGHT, corners, 0);
    subtract(tableau.re[du], tableau.im[du], v, d, v, u + RIGHT, corners, COMPLEX);
    if (vectorised) {
      Vectors.add(this, u, d, re, im, mask);
      return;
    }
    for (int k = 0; k < WIDTH; k++) {
      double aRe = v[u + DIAGONAL + k], aIm = v[u + DIAGONAL + WIDTH + k];
      double dRe = v[d + DIAGONAL + k], dIm = v[d + DIAGONAL + WIDTH + k];
      double bRe = corners[k], bIm = corners[WIDTH + k];
      double cRe = corners[COMPLEX + k], cIm = corners[COMPLEX + WIDTH + k];
      double jastrow = v[u + JASTROW + k] * v[d + JASTROW + k] * FIRST_LANES[mask + k];
      double x = multiplyAdd(aRe, dRe, bIm * cIm) - multiplyAdd(aIm, dIm, bRe * cRe);
      double y = multiplyAdd(aRe, dIm, aIm * dRe) - multiplyAdd(bRe, cIm, bIm * cRe);
      sums[k] = multiplyAdd(x * re - y * im, jastrow, sums[k]);
      sums[WIDTH + k] = multiplyAdd(x * im + y * re, jastrow, sums[WIDTH + k]);
    }
  }

  /** Sets a result to a constant less p_0 q_0 + p_1 q_1, for two complex numbers at each place. */
  private void subtract(
      double re, double im, double[] p, int i, double[] q, int j, double[] result, int to) {
    if (vectorised) {
      Vectors.subtract(re, im, p, i, q, j, result, to);
      return;
    }
    for (int lane = 0; lane < WIDTH; lane++, i++, j++, to++) {
      double a = p[i], b = p[i + WIDTH], c = p[i + 2 * WIDTH], d = p[i + 3 * WIDTH];
      double e = q[j], f = q[j + WIDTH], g = q[j + 2 * WIDTH], h = q[j + 3 * WIDTH];
      result[to] = multiplyAdd(b, f, multiplyAdd(d, h, re)) - multiplyAdd(a, e, c * g);
      result[to + WIDTH] = im - (multiplyAdd(a, f, b * e) + multiplyAdd(c, h, d * g));
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

    static void subtract(
        double re, double im, double[] p, int i, double[] q, int j, double[] result, int to) {
      DoubleVector a = fromArray(SPECIES, p, i), b = fromArray(SPECIES, p, i + WIDTH);
      DoubleVector c = fromArray(SPECIES, p, i + 2 * WIDTH);
      DoubleVector d = fromArray(SPECIES, p, i + 3 * WIDTH);
      DoubleVector e = fromArray(SPECIES, q, j), f = fromArray(SPECIES, q, j + WIDTH);
      DoubleVector g = fromArray(SPECIES, q, j + 2 * WIDTH);
      DoubleVector h = fromArray(SPECIES, q, j + 3 * WIDTH);
      b.fma(f, d.fma(h, broadcast(SPECIES, re))).sub(a.fma(e, c.mul(g))).intoArray(result, to);
      broadcast(SPECIES, im)
          .sub(a.fma(f, b.mul(e)).add(c.fma(h, d.mul(g))))
          .intoArray(result, to + WIDTH);
    }

    static void add(OrderedSecondOrderLoops loops, int u, int d, double re, double im, int mask) {
      double[] v = loops.bySite, corners = loops.corners, sums = loops.sums;
      DoubleVector aRe = fromArray(SPECIES, v, u + DIAGONAL);
      DoubleVector aIm = fromArray(SPECIES, v, u + DIAGONAL + WIDTH);
      DoubleVector dRe = fromArray(SPECIES, v, d + DIAGONAL);
      DoubleVector dIm = fromArray(SPECIES, v, d + DIAGONAL + WIDTH);
      DoubleVector bRe = fromArray(SPECIES, corners, 0), bIm = fromArray(SPECIES, corners, WIDTH);
      DoubleVector cRe = fromArray(SPECIES, corners, COMPLEX);
      DoubleVector cIm = fromArray(SPECIES, corners, COMPLEX + WIDTH);
      DoubleVector jastrow =
          fromArray(SPECIES, v, u + JASTROW)
              .mul(fromArray(SPECIES, v, d + JASTROW))
              .mul(fromArray(SPECIES, FIRST_LANES, mask));
      DoubleVector x = aRe.fma(dRe, bIm.mul(cIm)).sub(aIm.fma(dIm, bRe.mul(cRe)));
      DoubleVector y = aRe.fma(dIm, aIm.mul(dRe)).sub(bRe.fma(cIm, bIm.mul(cRe)));
      DoubleVector byRe = broadcast(SPECIES, re), byIm = broadcast(SPECIES, im);
      x.mul(byRe).sub(y.mul(byIm)).fma(jastrow, fromArray(SPECIES, sums, 0)).intoArray(sums, 0);
      x.mul(byIm)
          .add(y.mul(byRe))
          .fma(jastrow, fromArray(SPECIES, sums, WIDTH))
          .intoArray(sums, WIDTH);
    }
  }
}
