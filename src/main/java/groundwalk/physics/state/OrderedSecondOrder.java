package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sum over two exchanges in an {@link OrderedState}.
 *
 * <p>Let A be the {@link ComplexTableau}'s block of one exchange. That exchange and another
 * multiply the determinant by |A| times the other's minor of the Schur complement S = T - T(:, A)
 * inverse(A) T(A, :). Of each two, the one with the larger |A| is the pivot. The minor vanishes if
 * they share a site, and such pairs, which amount to one exchange or none, are added apart.
 */
final class OrderedSecondOrder implements SecondOrder {
  /** A smaller |A| may be a rounded zero, so its pairs take their minors of four sites directly. */
  private static final double LEAST_PIVOT = 1e-5;

  private final OrderedState state;
  private final int sites;
  private final List<Bonds.Move> moves;
  private final List<List<Bonds.Move>> movesOfSite;

  /** exp(4 W) of the Jastrow factor, row by row. */
  private final double[] mutual;

  /**
   * One that is open: its sites with s = +1 and s = -1, its |A|, and its entry of H times all else
   * in its ratio.
   */
  private record Exchange(int up, int down, double minorRe, double minorIm, double re, double im) {
    double norm() {
      return minorRe * minorRe + minorIm * minorIm;
    }
  }

  /**
   * For each site in turn, as real and imaginary parts: its two entries of T(:, A), its two of
   * inverse(A) T(A, :), and its diagonal entry of S; then its Jastrow factor with the pivot.
   */
  private final double[] bySite;

  private static final int PARTS = 11;

  private final Flips flips = new Flips(4);
  private final MutableComplex value = new MutableComplex();

  /** Takes the Jastrow factor's W. */
  OrderedSecondOrder(OrderedState state, Bonds bonds, double[] couplings) {
    this.state = state;
    sites = state.sites();
    moves = bonds.moves();
    movesOfSite =
        IntStream.range(0, sites)
            .mapToObj(
                site ->
                    moves.stream()
                        .filter(move -> move.first() == site || move.second() == site)
                        .toList())
            .toList();
    mutual = Arrays.stream(couplings).map(coupling -> StrictMath.exp(4 * coupling)).toArray();
    bySite = new double[PARTS * sites];
  }

  @Override
  public double nanoseconds() {
    double open = moves.size() / 2.0;
    return 10_000 + open * (3 * open + 6 * sites + 200);
  }

  @Override
  public void at(Walker walker, MutableComplex result) {
    OrderedState.Walk walk = ForwardingWalker.unwrap(OrderedState.Walk.class, walker);
    byte[] bits = walk.bits();
    List<Exchange> open = new ArrayList<>();
    double sum = 0;
    for (Bonds.Move move : moves) {
      double entry = move.entry(bits);
      if (entry != 0) {
        int up = bits[move.first()] == 0 ? move.first() : move.second();
        int down = move.first() + move.second() - up;
        open.add(exchange(walk, up, down, entry));
        sum += entry * (entry + onwards(walk, up, down) + onwards(walk, down, up));
      }
    }
    open.sort(Comparator.comparingDouble(exchange -> -exchange.norm()));
    Exchange[] sorted = open.toArray(Exchange[]::new);
    for (int k = 0; k < sorted.length; k++) {
      Exchange pivot = sorted[k];
      if (pivot.norm() > LEAST_PIVOT * LEAST_PIVOT) {
        tabulate(walk.tableau, bits, pivot);
        sumAfter(walk.tableau, sorted, k);
        value.multiply(pivot.minorRe, pivot.minorIm);
      } else {
        sumDirectly(walk.tableau, sorted, k);
      }
      value.multiply(pivot.re, pivot.im);
      // Two exchanges can be made in either order.
      sum += 2 * (value.re - walk.tangent * value.im);
    }
    result.set(sum, 0);
  }

  private Exchange exchange(OrderedState.Walk walk, int up, int down, double entry) {
    walk.tableau.minor(up, down, value);
    double minorRe = value.re, minorIm = value.im;
    walk.inner.ratio(flips.setPair(up, down), value);
    value.set(entry * value.re, 0);
    value.multiply(state.turns, 2 * up);
    value.multiply(state.turns, 2 * down + 1);
    return new Exchange(up, down, minorRe, minorIm, value.re, value.im);
  }

  /**
   * After an exchange, one of its sites may swap back with a third, which leaves the third
   * exchanged with the other.
   */
  private double onwards(Walker walk, int site, int other) {
    double sum = 0;
    for (Bonds.Move move : movesOfSite.get(site)) {
      int third = move.first() + move.second() - site;
      if (walk.bits()[third] == walk.bits()[site]) {
        walk.ratio(flips.setPair(third, other), value);
        sum += move.unequal() * value.re;
      }
    }
    return sum;
  }

  /** What the pivot does to the Jastrow factor's ratio for flipping a site with this bit. */
  private double jastrow(Exchange pivot, int site, int bit) {
    return mutual[(bit == 0 ? pivot.up : pivot.down) * sites + site]
        / mutual[(bit == 0 ? pivot.down : pivot.up) * sites + site];
  }

  private void tabulate(ComplexTableau tableau, byte[] bits, Exchange pivot) {
    double[] re = tableau.re, im = tableau.im;
    int stride = tableau.stride, u = pivot.up, d = pivot.down;
    double toRe = pivot.minorRe / pivot.norm(), toIm = -pivot.minorIm / pivot.norm();
    int uu = u * stride + u, ud = u * stride + d, du = d * stride + u, dd = d * stride + d;
    // The inverse of A is (a, b; c, e).
    double aRe = re[dd] * toRe - im[dd] * toIm, aIm = re[dd] * toIm + im[dd] * toRe;
    double bRe = im[ud] * toIm - re[ud] * toRe, bIm = -re[ud] * toIm - im[ud] * toRe;
    double cRe = im[du] * toIm - re[du] * toRe, cIm = -re[du] * toIm - im[du] * toRe;
    double eRe = re[uu] * toRe - im[uu] * toIm, eIm = re[uu] * toIm + im[uu] * toRe;
    for (int site = 0; site < sites; site++) {
      int at = PARTS * site, row = site * stride;
      double xRe = re[u * stride + site],
          xIm = im[u * stride + site],
          yRe = re[d * stride + site],
          yIm = im[d * stride + site];
      bySite[at] = re[row + u];
      bySite[at + 1] = im[row + u];
      bySite[at + 2] = re[row + d];
      bySite[at + 3] = im[row + d];
      bySite[at + 4] = aRe * xRe - aIm * xIm + (bRe * yRe - bIm * yIm);
      bySite[at + 5] = aRe * xIm + aIm * xRe + (bRe * yIm + bIm * yRe);
      bySite[at + 6] = cRe * xRe - cIm * xIm + (eRe * yRe - eIm * yIm);
      bySite[at + 7] = cRe * xIm + cIm * xRe + (eRe * yIm + eIm * yRe);
      bySite[at + 8] = re[row + site] - productRe(at, at);
      bySite[at + 9] = im[row + site] - productIm(at, at);
      bySite[at + 10] = jastrow(pivot, site, bits[site]);
    }
    bySite[PARTS * u + 10] = bySite[PARTS * d + 10] = 0;
  }

  /** An entry of T - S, from the places of its row and column. */
  private double productRe(int row, int column) {
    double[] v = bySite;
    return v[row] * v[column + 4]
        - v[row + 1] * v[column + 5]
        + (v[row + 2] * v[column + 6] - v[row + 3] * v[column + 7]);
  }

  private double productIm(int row, int column) {
    double[] v = bySite;
    return v[row] * v[column + 5]
        + v[row + 1] * v[column + 4]
        + (v[row + 2] * v[column + 7] + v[row + 3] * v[column + 6]);
  }

  /**
   * Sets {@link #value} to the weighted sum of the minors of S, over the exchanges after the pivot.
   */
  private void sumAfter(ComplexTableau tableau, Exchange[] sorted, int pivot) {
    double[] re = tableau.re, im = tableau.im, v = bySite;
    double sumRe = 0, sumIm = 0;
    for (int k = pivot + 1; k < sorted.length; k++) {
      Exchange other = sorted[k];
      int u = PARTS * other.up, d = PARTS * other.down;
      int ud = other.up * tableau.stride + other.down, du = other.down * tableau.stride + other.up;
      double bRe = re[ud] - productRe(u, d), bIm = im[ud] - productIm(u, d);
      double cRe = re[du] - productRe(d, u), cIm = im[du] - productIm(d, u);
      double jastrow = v[u + 10] * v[d + 10];
      double minorRe =
          jastrow * (v[u + 8] * v[d + 8] - v[u + 9] * v[d + 9] - (bRe * cRe - bIm * cIm));
      double minorIm =
          jastrow * (v[u + 8] * v[d + 9] + v[u + 9] * v[d + 8] - (bRe * cIm + bIm * cRe));
      sumRe += minorRe * other.re - minorIm * other.im;
      sumIm += minorRe * other.im + minorIm * other.re;
    }
    value.set(sumRe, sumIm);
  }

  /** The same times |A|. */
  private void sumDirectly(ComplexTableau tableau, Exchange[] sorted, int first) {
    Exchange pivot = sorted[first];
    double sumRe = 0, sumIm = 0;
    for (Exchange other : Arrays.copyOfRange(sorted, first + 1, sorted.length)) {
      if (other.up != pivot.up && other.down != pivot.down) {
        tableau.minor(
            flips.set(new int[] {pivot.up, pivot.down, other.up, other.down}, 0, 4), value);
        value.multiply(other.re, other.im);
        double jastrow = jastrow(pivot, other.up, 0) * jastrow(pivot, other.down, 1);
        sumRe += jastrow * value.re;
        sumIm += jastrow * value.im;
      }
    }
    value.set(sumRe, sumIm);
  }
}
