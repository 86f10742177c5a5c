package groundwalk.physics.state;

import static groundwalk.physics.state.OrderedSecondOrderLoops.COMPLEX;
import static groundwalk.physics.state.OrderedSecondOrderLoops.JASTROW;
import static groundwalk.physics.state.OrderedSecondOrderLoops.LEFT;
import static groundwalk.physics.state.OrderedSecondOrderLoops.SITE;
import static groundwalk.physics.state.OrderedSecondOrderLoops.WIDTH;

import groundwalk.core.ComplexArray;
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
 * <p>Let A be the {@link ComplexTableau}'s block of one exchange, the pivot. That exchange and a
 * later one multiply the determinant by |A| times the later one's minor of the Schur complement S =
 * T - T(:, A) inverse(A) T(A, :). Two that share a site amount to one exchange or none, and are
 * added apart.
 */
final class OrderedSecondOrder implements SecondOrder {
  /**
   * A smaller |A| may be a rounded zero. Such exchanges come last, and pairs of them take their
   * minors of four sites directly.
   */
  private static final double LEAST_PIVOT = 1e-5;

  private final OrderedState state;
  private final int sites;

  /** By their lower site, so that the later ones touch ever fewer sites. */
  private final List<Bonds.Move> moves;

  private final Bonds.Move[][] movesOfSite;

  /**
   * exp(4 W) of the Jastrow factor and its reciprocal, row by row. Their zero diagonals drop the
   * pairs that share a site.
   */
  private final double[] alike;

  private final double[] unlike;

  /** What flipping each site alone does to all but the determinant. */
  private final ComplexArray singles;

  /** The last open exchange that each site has. */
  private final int[] lastOfSite;

  /** Each lane's two sites. */
  private final int[] ups = new int[WIDTH];

  private final int[] downs = new int[WIDTH];

  /**
   * One that is open: its sites with s = +1 and s = -1, its |A|, and its entry of H times all else
   * in its ratio.
   */
  private record Exchange(int up, int down, double minorRe, double minorIm, double re, double im) {
    double norm() {
      return minorRe * minorRe + minorIm * minorIm;
    }
  }

  private final OrderedSecondOrderLoops loops;
  private final Flips flips = new Flips(4);
  private final MutableComplex value = new MutableComplex();

  /** Takes the Jastrow factor's W. */
  OrderedSecondOrder(OrderedState state, Bonds bonds, double[] couplings, boolean vectorised) {
    this.state = state;
    sites = state.sites();
    moves =
        bonds.moves().stream()
            .sorted(Comparator.comparingInt(move -> Math.min(move.first(), move.second())))
            .toList();
    movesOfSite =
        IntStream.range(0, sites)
            .mapToObj(
                site ->
                    moves.stream()
                        .filter(move -> move.first() == site || move.second() == site)
                        .toArray(Bonds.Move[]::new))
            .toArray(Bonds.Move[][]::new);
    alike = exponentials(couplings, 4);
    unlike = exponentials(couplings, -4);
    singles = ComplexArray.zeros(sites, true);
    lastOfSite = new int[sites];
    loops = new OrderedSecondOrderLoops(sites, vectorised);
  }

  private double[] exponentials(double[] couplings, double factor) {
    return IntStream.range(0, couplings.length)
        .mapToDouble(at -> at % (sites + 1) == 0 ? 0 : StrictMath.exp(factor * couplings[at]))
        .toArray();
  }

  @Override
  public double nanoseconds() {
    double open = moves.size() / 2.0;
    return 5_000 + open * (2 * open + 3 * sites + 200);
  }

  @Override
  public void at(Walker walker, MutableComplex result) {
    OrderedState.Walk walk = ForwardingWalker.unwrap(OrderedState.Walk.class, walker);
    byte[] bits = walk.bits();
    for (int site = 0; site < sites; site++) {
      flips.clear();
      flips.add(site);
      walk.inner.ratio(flips, value);
      value.multiply(state.turns, 2 * site + bits[site]);
      singles.set(site, value.re, value.im);
    }
    List<Exchange> open = new ArrayList<>();
    List<Exchange> vanishing = new ArrayList<>();
    double sum = 0;
    for (Bonds.Move move : moves) {
      double entry = move.entry(bits);
      if (entry != 0) {
        int up = bits[move.first()] == 0 ? move.first() : move.second();
        int down = move.first() + move.second() - up;
        Exchange exchange = exchange(walk.tableau, up, down, entry);
        (exchange.norm() > LEAST_PIVOT * LEAST_PIVOT ? open : vanishing).add(exchange);
        sum += entry * (entry + onwards(walk, bits, up, down) + onwards(walk, bits, down, up));
      }
    }
    int pivots = open.size();
    open.addAll(vanishing);
    Arrays.fill(lastOfSite, -1);
    for (int k = 0; k < open.size(); k++) {
      lastOfSite[open.get(k).up] = lastOfSite[open.get(k).down] = k;
    }
    for (int k = 0; k < open.size(); k++) {
      Exchange pivot = open.get(k);
      if (k < pivots && k % WIDTH == 0) {
        sumAfter(walk.tableau, bits, open, k, Math.min(WIDTH, pivots - k));
      }
      if (k < pivots) {
        value.set(loops.sums[k % WIDTH], loops.sums[WIDTH + k % WIDTH]);
        value.multiply(pivot.minorRe, pivot.minorIm);
      } else {
        sumDirectly(walk.tableau, pivot, open.subList(k + 1, open.size()));
      }
      value.multiply(pivot.re, pivot.im);
      // Two exchanges can be made in either order.
      sum += 2 * (value.re - walk.tangent * value.im);
    }
    result.set(sum, 0);
  }

  /** Multiplies {@link #value} by all but the determinant's part in an exchange's ratio. */
  private void weigh(int first, int second) {
    value.multiply(singles, first);
    value.multiply(singles, second);
    value.multiply(unlike[first * sites + second], 0);
  }

  private Exchange exchange(ComplexTableau tableau, int up, int down, double entry) {
    tableau.minor(up, down, value);
    double minorRe = value.re, minorIm = value.im;
    value.set(entry, 0);
    weigh(up, down);
    return new Exchange(up, down, minorRe, minorIm, value.re, value.im);
  }

  /**
   * After an exchange, one of its sites may swap back with a third, which leaves the third
   * exchanged with the other.
   */
  private double onwards(OrderedState.Walk walk, byte[] bits, int site, int other) {
    double sum = 0;
    for (Bonds.Move move : movesOfSite[site]) {
      int third = move.first() + move.second() - site;
      if (bits[third] == bits[site]) {
        walk.tableau.minor(third, other, value);
        weigh(third, other);
        sum += move.unequal() * (value.re - walk.tangent * value.im);
      }
    }
    return sum;
  }

  /** What a pivot does to the Jastrow factor's ratio for flipping a site with this bit. */
  private double jastrow(int up, int down, int site, int bit) {
    return alike[site * sites + (bit == 0 ? up : down)]
        * unlike[site * sites + (bit == 0 ? down : up)];
  }

  /**
   * Gives each of so many pivots a lane, with the weighted sum of the minors of S over the
   * exchanges after it.
   */
  private void sumAfter(
      ComplexTableau tableau, byte[] bits, List<Exchange> open, int first, int count) {
    for (int lane = 0; lane < WIDTH; lane++) {
      invert(tableau, open.get(first + Math.min(lane, count - 1)), lane);
    }
    for (int site = 0; site < sites; site++) {
      if (lastOfSite[site] > first) {
        gather(tableau, site, bits[site]);
      }
    }
    // A pass of its own, since a vector cannot be loaded soon after its lanes were stored singly.
    for (int site = 0; site < sites; site++) {
      if (lastOfSite[site] > first) {
        loops.complete(tableau, site);
      }
    }
    Arrays.fill(loops.sums, 0);
    for (int k = first + 1; k < open.size(); k++) {
      Exchange other = open.get(k);
      loops.add(tableau, other.up, other.down, other.re, other.im, k - first);
    }
  }

  private void invert(ComplexTableau tableau, Exchange pivot, int lane) {
    ups[lane] = pivot.up;
    downs[lane] = pivot.down;
    // The adjugate of A, entry by entry.
    for (int entry = 0; entry < 4; entry++) {
      int at =
          (entry % 2 == 0 ? pivot.down : pivot.up) * tableau.stride
              + (entry / 2 == 0 ? pivot.down : pivot.up);
      double scale = (entry % 3 == 0 ? -1 : 1) / pivot.norm();
      value.set(tableau.re[at], tableau.im[at]);
      value.multiply(scale * pivot.minorRe, -scale * pivot.minorIm);
      loops.inverse[entry * COMPLEX + lane] = value.re;
      loops.inverse[entry * COMPLEX + WIDTH + lane] = value.im;
    }
  }

  /** Copies a site's entries with each lane's pivot. */
  private void gather(ComplexTableau tableau, int site, int bit) {
    double[] re = tableau.re, im = tableau.im, own = loops.bySite, columns = loops.columns;
    int stride = tableau.stride, row = site * stride;
    for (int lane = 0; lane < WIDTH; lane++) {
      int up = ups[lane], down = downs[lane], at = site * SITE + lane;
      int to = site * 2 * COMPLEX + lane;
      own[at + LEFT] = re[row + up];
      own[at + LEFT + WIDTH] = im[row + up];
      own[at + LEFT + COMPLEX] = re[row + down];
      own[at + LEFT + COMPLEX + WIDTH] = im[row + down];
      own[at + JASTROW] = jastrow(up, down, site, bit);
      columns[to] = re[up * stride + site];
      columns[to + WIDTH] = im[up * stride + site];
      columns[to + COMPLEX] = re[down * stride + site];
      columns[to + COMPLEX + WIDTH] = im[down * stride + site];
    }
  }

  /** Sets {@link #value} to such a sum times |A|. */
  private void sumDirectly(ComplexTableau tableau, Exchange pivot, List<Exchange> later) {
    double sumRe = 0, sumIm = 0;
    for (Exchange other : later) {
      if (other.up != pivot.up && other.down != pivot.down) {
        tableau.minor(
            flips.set(new int[] {pivot.up, pivot.down, other.up, other.down}, 0, 4), value);
        value.multiply(other.re, other.im);
        double jastrow =
            jastrow(pivot.up, pivot.down, other.up, 0)
                * jastrow(pivot.up, pivot.down, other.down, 1);
        sumRe += jastrow * value.re;
        sumIm += jastrow * value.im;
      }
    }
    value.set(sumRe, sumIm);
  }
}
