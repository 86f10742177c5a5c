package groundwalk.model;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Generator;
import java.util.Arrays;

/**
 * The fixed-node chain of any Hamiltonian and state, from all rates of the present state.
 *
 * <p>The rate from x to y is max(0, -Re(H_yx conj(psi(y) / psi(x)))). This form is reversible for
 * |psi|^2 whether or not psi is an eigenstate, and for complex entries it is the fixed-phase chain.
 */
public final class GenericKernel implements Dynamics {
  private final Operator hamiltonian;
  private final Walker walker;
  private final Flips scratch;
  private final Ratio ratio = new Ratio();
  private final Operator.Visitor collector = this::collect;

  // Move m has the rate cumulative[m + 1] - cumulative[m] and flips sites[start[m]..start[m + 1]).
  private double[] cumulative = new double[16];
  private int[] start = new int[16];
  private int[] sites = new int[16];
  private int moves;

  public GenericKernel(Operator hamiltonian, Walker walker) {
    this.hamiltonian = hamiltonian;
    this.walker = walker;
    scratch = new Flips(walker.bits().length);
  }

  /** The rate for the entry {@code <y|H|x> = re + i im} and the ratio psi(y) / psi(x). */
  public static double rate(double re, double im, Ratio ratio) {
    return Math.max(0, -(re * ratio.re + im * ratio.im));
  }

  @Override
  public Walker walker() {
    return walker;
  }

  @Override
  public String kernel() {
    return "generic";
  }

  @Override
  public double plan(Generator random, Flips next) {
    moves = 0;
    hamiltonian.connect(walker.bits(), scratch, collector);
    double total = cumulative[moves];
    if (!Double.isFinite(total)) {
      throw new BadInputException(
          "an amplitude ratio is NaN or overflows at the state "
              + BadInputException.quote(Bits.format(walker.bits()))
              + "; check the state, or choose a likelier --start");
    }
    if (moves == 0) {
      next.clear();
      return Double.POSITIVE_INFINITY;
    }
    int found = Arrays.binarySearch(cumulative, 0, moves, random.uniform() * total);
    int move = found >= 0 ? found : -found - 2;
    next.set(sites, start[move], start[move + 1]);
    return random.exponential() / total;
  }

  private void collect(Flips flips, double re, double im) {
    walker.ratio(flips, ratio);
    double rate = rate(re, im, ratio);
    if (rate == 0) {
      return;
    }
    if (moves + 1 == start.length) {
      start = Arrays.copyOf(start, 2 * start.length);
      cumulative = Arrays.copyOf(cumulative, start.length);
    }
    int end = start[moves];
    if (end + flips.count() > sites.length) {
      sites = Arrays.copyOf(sites, 2 * (end + flips.count()));
    }
    for (int k = 0; k < flips.count(); k++) {
      sites[end++] = flips.site(k);
    }
    cumulative[moves + 1] = cumulative[moves] + rate;
    start[++moves] = end;
  }
}
