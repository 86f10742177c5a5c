package groundwalk.physics.dynamics;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.BatchWalker;
import groundwalk.physics.state.ConnectedRatios;
import groundwalk.physics.state.Prefetch;
import groundwalk.physics.state.Walker;

/**
 * The fixed-node chain of any Hamiltonian and state, from all rates of the present state.
 *
 * <p>The rate from x to y is max(0, -Re(H_yx conj(psi(y) / psi(x)))). This form is reversible for
 * |psi|^2 whether or not psi is an eigenstate, and for complex entries it is the fixed-phase chain.
 */
public final class GenericDynamics implements GuidedDynamics {
  private final Operator hamiltonian;
  private final Walker walker;
  private final ConnectedRatios column;
  private final Neighbours neighbours;
  private final Rates rates;
  private double offDiagonal;

  public GenericDynamics(Operator hamiltonian, Walker walker) {
    this(hamiltonian, walker, Rates.FIXED_NODE);
  }

  public GenericDynamics(Operator hamiltonian, Walker walker, Rates rates) {
    this.rates = rates;
    this.hamiltonian = hamiltonian;
    this.walker = walker;
    neighbours = new Neighbours(walker.bits().length);
    column = new ConnectedRatios(hamiltonian, walker, this::collect);
  }

  /** The rate for the entry {@code <y|H|x> = re + i im} and the ratio psi(y) / psi(x). */
  public static double rate(double re, double im, MutableComplex ratio) {
    return Math.max(0, -(re * ratio.re + im * ratio.im));
  }

  /** Whether the rate is more than the rounding of a phase, which might differ on the way back. */
  public static boolean isOpen(double re, double im, MutableComplex ratio) {
    return rate(re, im, ratio)
        > 1e-9 * (Math.abs(re) + Math.abs(im)) * (Math.abs(ratio.re) + Math.abs(ratio.im));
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
  public double plan(RandomStream random, Flips next) {
    neighbours.clear();
    offDiagonal = 0;
    column.visitAll();
    double total = neighbours.total();
    if (!Double.isFinite(total)) {
      throw GuidedDynamics.overflow(walker.bits());
    }
    if (total == 0) {
      next.clear();
      return Double.POSITIVE_INFINITY;
    }
    neighbours.draw(random, next);
    return random.exponential() / total;
  }

  @Override
  public void announce(Flips move, Prefetch prefetch) {
    if (walker instanceof BatchWalker batched) {
      prefetch.add(batched, move, hamiltonian);
    }
  }

  @Override
  public double localEnergy() {
    return hamiltonian.diagonal(walker.bits()) + offDiagonal;
  }

  @Override
  public double totalRate() {
    return neighbours.total();
  }

  private void collect(Flips flips, double re, double im, MutableComplex ratio) {
    double rate =
        rates == Rates.FIXED_NODE
            ? rate(re, im, ratio)
            : Math.sqrt((re * re + im * im) * ratio.norm());
    offDiagonal += rates == Rates.MODULUS ? -rate : re * ratio.re + im * ratio.im;
    if (rate != 0) {
      neighbours.add(flips, rate);
    }
  }
}
