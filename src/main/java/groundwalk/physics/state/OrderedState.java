package groundwalk.physics.state;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Simd;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.dense.row.decompose.lu.LUDecompositionAlt_ZDRM;

/**
 * A Jastrow factor times the real part of Phi = exp(i sum of a_j over the sites with s = -1) det(1
 * + diag(s) W).
 *
 * <p>Phi is a Gutzwiller-projected Slater determinant whose orbitals mix up and down spins. With W
 * = 0 it is the product state in which spin j lies in the XY plane at the angle a_j. For a real H
 * its conjugate has the same energy and the mirrored order, so the real part is a sum over both at
 * no cost. See {@link ComplexTableau}.
 */
public final class OrderedState implements State {
  private static final long serialVersionUID = 1L;

  private final Jastrow jastrow;
  private final double[] angles;
  private final ComplexArray mixing;
  private final int sites;

  /** For each site and its bit, what flipping it does to the first factor of Phi. */
  final ComplexArray turns;

  /** Takes W row by row. */
  public OrderedState(Jastrow jastrow, double[] angles, ComplexArray mixing) {
    this.jastrow = jastrow;
    this.angles = angles;
    this.mixing = mixing;
    sites = angles.length;
    turns = ComplexArray.zeros(2 * sites, true);
    IntStream.range(0, 2 * sites)
        .forEach(at -> turns.setExp(at, 0, (1 - 2 * (at % 2)) * angles[at / 2]));
  }

  @Override
  public int sites() {
    return sites;
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return Guesses.inSupport(
        this,
        attempt -> Bits.random(sites, random),
        "the ordered state is zero at %d random strings; give a state that Groundwalk has optimised");
  }

  private double angle(byte[] bits) {
    return Bits.overlap(Bits.ones(bits), angles);
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    LUDecompositionAlt_ZDRM factors = new LUDecompositionAlt_ZDRM();
    factors.decompose(ComplexTableau.matrix(mixing, bits));
    ComplexTableau.log(factors, result);
    double cosine = StrictMath.cos(result.im + angle(bits));
    double log =
        Math.abs(cosine) > PairState.SINGULAR
            ? result.re + StrictMath.log(Math.abs(cosine))
            : Double.NEGATIVE_INFINITY;
    jastrow.logAmplitude(bits, result);
    result.set(result.re + log, result.im + (cosine < 0 ? Math.PI : 0));
  }

  @Override
  public Walker walker(byte[] bits) {
    return new Walk(jastrow.walker(bits), Simd.AVAILABLE);
  }

  @Override
  public Optional<BondState> onBonds(Bonds bonds) {
    return jastrow.forBonds(bonds).map(OnBonds::new);
  }

  @Override
  public Optional<SecondOrder> secondOrder(Bonds bonds, boolean vectorised) {
    return jastrow
        .realCouplings()
        .filter(couplings -> bonds.onlyExchanges())
        .map(couplings -> new OrderedSecondOrder(this, bonds, couplings, vectorised));
  }

  @Override
  public boolean isOrderedInPlane() {
    return true;
  }

  @Override
  public double walkerBytes() {
    return 16.0 * sites * (sites + 32);
  }

  /**
   * Adds the derivatives of log psi by the real and the imaginary part of each W_ij, at a walker of
   * this state, to the sums whose places are given column by column. That of log Phi is s_i times
   * entry (j, i) of the inverse of M.
   */
  public static void addDerivatives(Walker walker, int[] ofReal, int[] ofImaginary, double[] sums) {
    Walk walk = ForwardingWalker.unwrap(Walk.class, walker);
    ComplexTableau tableau = walk.tableau;
    byte[] bits = walk.bits();
    for (int j = 0, at = 0; j < bits.length; j++) {
      for (int i = 0; i < bits.length; i++, at++) {
        double half = 0.5 - bits[i];
        double re = half * (tableau.re[j * tableau.stride + i] + (i == j ? 1 : 0));
        double im = half * tableau.im[j * tableau.stride + i];
        sums[ofReal[at]] += re - walk.tangent * im;
        sums[ofImaginary[at]] -= im + walk.tangent * re;
      }
    }
  }

  class Walk extends ForwardingWalker {
    final ComplexTableau tableau;
    final MutableComplex factor = new MutableComplex();

    /**
     * Of the phase of Phi. If Phi is multiplied by r, its real part is multiplied by Re r - tangent
     * Im r.
     */
    double tangent;

    private boolean restarted;

    Walk(Walker jastrow, boolean vectorised) {
      super(jastrow);
      tableau = new ComplexTableau(mixing, jastrow.bits(), vectorised);
      refresh();
    }

    private void refresh() {
      tableau.refresh(factor);
      tangent = StrictMath.tan(factor.im + angle(inner.bits()));
    }

    private void turn(Flips flips) {
      for (int k = 0; k < flips.count(); k++) {
        factor.multiply(turns, 2 * flips.site(k) + bits()[flips.site(k)]);
      }
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      tableau.minor(flips, factor);
      turn(flips);
      super.ratio(flips, result);
      result.multiply(factor.re - tangent * factor.im, 0);
    }

    @Override
    public void move(Flips flips) {
      tableau.minor(flips, factor);
      restarted = !tableau.pivot(flips, factor);
      turn(flips);
      factor.multiply(1, tangent);
      tangent = factor.im / factor.re;
      super.move(flips);
      if (restarted) {
        refresh();
      }
    }

    @Override
    public boolean hasRestarted() {
      return restarted;
    }

    @Override
    public void copyFrom(Walker other) {
      super.copyFrom(other);
      tableau.copyFrom(((Walk) other).tableau);
      tangent = ((Walk) other).tangent;
    }

    @Override
    public void save(Packer out) {
      super.save(out);
      tableau.save(out.putDouble(tangent));
    }

    @Override
    public void restore(Unpacker in) {
      super.restore(in);
      tangent = in.getDouble();
      tableau.restore(in);
    }
  }

  private final class OnBonds implements BondState {
    private final JastrowOnBonds tables;

    /** Each lane's two sites. */
    private final int[] firsts;

    private final int[] seconds;

    OnBonds(JastrowOnBonds tables) {
      this.tables = tables;
      firsts = Stream.of(tables.moves()).mapToInt(Bonds.Move::first).toArray();
      seconds = Stream.of(tables.moves()).mapToInt(Bonds.Move::second).toArray();
    }

    @Override
    public Bonds.Move[] moves() {
      return tables.moves();
    }

    @Override
    public BondWalker walker(byte[] bits, boolean vectorised) {
      return new BondWalk(tables.walker(bits, vectorised), vectorised);
    }

    private final class BondWalk extends Walk implements BondWalker {
      private final int[] open = new int[firsts.length];

      BondWalk(BondWalker jastrow, boolean vectorised) {
        super(jastrow, vectorised);
      }

      @Override
      public void evaluate(double[] entries) {
        ((BondWalker) inner).evaluate(entries);
        int count = 0;
        // Listed first, since the processor could not predict a test of each lane.
        for (int lane = 0; lane < open.length; lane++) {
          open[count] = lane;
          count += Long.signum(Double.doubleToRawLongBits(Math.abs(entries[lane])));
        }
        byte[] bits = bits();
        for (int k = 0; k < count; k++) {
          int i = firsts[open[k]], j = seconds[open[k]];
          if (j == Bonds.NONE) {
            factor.set(tableau.re[i * (tableau.stride + 1)], tableau.im[i * (tableau.stride + 1)]);
          } else {
            tableau.minor(i, j, factor);
            factor.multiply(turns, 2 * j + bits[j]);
          }
          factor.multiply(turns, 2 * i + bits[i]);
          entries[open[k]] *= factor.re - tangent * factor.im;
        }
      }
    }
  }
}
