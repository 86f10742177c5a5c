package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Symmetry;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A walker of a {@link Symmetrised} state. A ratio is the sum over the terms of each one's share
 * times its own ratio.
 */
public class SymmetricWalker implements Walker {
  /**
   * For each site, as for a determinant: the rounding that the shares gather in that time is about
   * 1e-12.
   */
  private static final int MOVES_BETWEEN_REFRESHES = 512;

  /** A term that lags by more sites than this is cheaper to begin afresh. */
  private static final int LONGEST_LAG = 8;

  /**
   * A term gathers rounding as it passes its nodes, and its share multiplies that. The sum then
   * leaks into other sectors, and an optimiser feeds the leak if those lie lower. So a walker is
   * refreshed on reaching or leaving a string with a larger share than this.
   */
  private static final double LARGEST_SHARE = 1e3;

  /** Receives a term's walker, and the term's share of psi. */
  @FunctionalInterface
  public interface TermVisitor {
    void visit(Walker walker, MutableComplex share);
  }

  private final Symmetrised state;
  private final Function<byte[], Walker> walkers;
  private final byte[] bits;
  final SymmetricTerm[] terms;
  private final MutableComplex part = new MutableComplex();
  private final MutableComplex sum = new MutableComplex();
  private final BitSet restarted = new BitSet();
  private int moves;

  /** Takes the maker of phi's walkers. */
  SymmetricWalker(Symmetrised state, byte[] start, Function<byte[], Walker> walkers) {
    this.state = state;
    this.walkers = walkers;
    bits = start.clone();
    terms = new SymmetricTerm[state.symmetries().size()];
    refresh();
  }

  /**
   * Takes a walker of a symmetrised state, or one that forwards to it. Passes over the terms that
   * vanish there.
   */
  public static void forEachTerm(Walker walker, TermVisitor visitor) {
    for (SymmetricTerm term : ForwardingWalker.unwrap(SymmetricWalker.class, walker).terms) {
      if (!term.lags) {
        visitor.visit(term.walker, term.share);
      }
    }
  }

  private void refresh() {
    ComplexArray logs = ComplexArray.zeros(terms.length, true);
    for (int k = 0; k < terms.length; k++) {
      Symmetry symmetry = state.symmetries().get(k);
      byte[] anchor = symmetry.apply(bits);
      state.logTerm(k, anchor, part);
      if (part.re == Double.NEGATIVE_INFINITY) {
        anchor = SymmetricTerm.near(state.base(), anchor);
        state.logTerm(k, anchor, part);
      }
      logs.set(k, part.re, part.im);
      terms[k] = new SymmetricTerm(state.base(), symmetry, bits, walkers, anchor);
    }
    ComplexArray values = logs.exponentials();
    sum.set(0, 0);
    for (int k = 0; k < terms.length; k++) {
      terms[k].share.set(values.re[k], values.im(k));
      sum.add(values, k, terms[k].lags ? 0 : 1);
    }
    normalise();
    moves = 0;
  }

  private void normalise() {
    double norm = sum.norm();
    for (SymmetricTerm term : terms) {
      term.share.multiply(sum.re / norm, -sum.im / norm);
    }
  }

  @Override
  public final byte[] bits() {
    return bits;
  }

  @Override
  public final void ratio(Flips flips, MutableComplex result) {
    result.set(0, 0);
    double largest = 0;
    for (SymmetricTerm term : terms) {
      term.at(flips, part);
      result.set(result.re + part.re, result.im + part.im);
      largest = Math.max(largest, part.norm());
    }
    if (result.norm() <= StateSum.CANCELLED * StateSum.CANCELLED * largest) {
      result.set(0, 0);
    }
  }

  @Override
  public final void move(Flips flips) {
    double before = largestShare();
    sum.set(0, 0);
    int lag = 0;
    for (int k = 0; k < terms.length; k++) {
      SymmetricTerm term = terms[k];
      restarted.set(k, term.move(flips, part));
      sum.set(sum.re + part.re, sum.im + part.im);
      lag = Math.max(lag, term.lag());
    }
    flips.applyTo(bits);
    boolean sound = restarted.isEmpty() || renewShares();
    normalise();
    double after = largestShare();
    // Where no move is open, the rounding of a rate can lead onto a zero, which no refresh
    // survives.
    boolean leaks = Math.max(before, after) > LARGEST_SHARE && after * StateSum.CANCELLED < 1;
    if (!sound || ++moves == MOVES_BETWEEN_REFRESHES * bits.length || lag > LONGEST_LAG || leaks) {
      refresh();
    }
  }

  private double largestShare() {
    double largest = 0;
    for (SymmetricTerm term : terms) {
      largest = Math.max(largest, term.lags ? 0 : term.share.norm());
    }
    return Math.sqrt(largest);
  }

  /**
   * A walker restarts near a node, where its last ratio has few digits. That error would stay in
   * its term's share, so the share is taken from whole amplitudes, in the unit of the largest sound
   * term. Returns false if that cannot be done.
   */
  private boolean renewShares() {
    int largest = -1;
    for (int k = 0; k < terms.length; k++) {
      if (!terms[k].lags
          && !restarted.get(k)
          && (largest < 0 || terms[k].share.norm() > terms[largest].share.norm())) {
        largest = k;
      }
    }
    if (largest < 0) {
      return false;
    }
    MutableComplex unit = new MutableComplex();
    state.logTerm(largest, terms[largest].walker.bits(), unit);
    for (int k = restarted.nextSetBit(0); k >= 0; k = restarted.nextSetBit(k + 1)) {
      MutableComplex share = terms[k].share;
      state.logTerm(k, terms[k].walker.bits(), part);
      double size = StrictMath.exp(part.re - unit.re), phase = part.im - unit.im;
      if (!(size > 0 && Double.isFinite(size))) {
        // Rounding has led it onto a zero.
        return false;
      }
      part.set(size * StrictMath.cos(phase), size * StrictMath.sin(phase));
      part.multiply(terms[largest].share.re, terms[largest].share.im);
      sum.set(sum.re + part.re - share.re, sum.im + part.im - share.im);
      share.set(part.re, part.im);
    }
    return true;
  }

  @Override
  public final void copyFrom(Walker other) {
    SymmetricWalker source = (SymmetricWalker) other;
    System.arraycopy(source.bits, 0, bits, 0, bits.length);
    moves = source.moves;
    for (int k = 0; k < terms.length; k++) {
      terms[k].copyFrom(source.terms[k]);
    }
  }

  @Override
  public final void save(Packer out) {
    out.putInt(moves);
    Stream.of(terms).forEachOrdered(term -> term.save(out));
  }

  @Override
  public final void restore(Unpacker in) {
    moves = in.getInt();
    Stream.of(terms).forEachOrdered(term -> term.restore(in));
  }
}
