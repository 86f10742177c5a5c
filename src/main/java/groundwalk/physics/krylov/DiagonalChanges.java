package groundwalk.physics.krylov;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;

/**
 * What moves do to the diagonal of an operator with terms of one and two sites, at O(1) for each.
 */
final class DiagonalChanges {
  private final int sites;
  private final int[] firsts;
  private final int[] seconds;
  private final double[] strengths;

  /** The couplings as a full matrix, row by row. */
  private final double[] matrix;

  /** For each site, the sum of the terms that hold it. A last entry stands for no site. */
  private final double[] held;

  DiagonalChanges(Bonds bonds, int sites) {
    this.sites = sites;
    firsts = bonds.couplings().stream().mapToInt(Bonds.Coupling::first).toArray();
    seconds =
        bonds.couplings().stream()
            .mapToInt(term -> term.second() == Bonds.NONE ? sites : term.second())
            .toArray();
    strengths = bonds.couplings().stream().mapToDouble(Bonds.Coupling::strength).toArray();
    matrix = new double[(sites + 1) * (sites + 1)];
    for (int k = 0; k < strengths.length; k++) {
      matrix[firsts[k] * (sites + 1) + seconds[k]] =
          matrix[seconds[k] * (sites + 1) + firsts[k]] = strengths[k];
    }
    held = new double[sites + 1];
  }

  /** Sets the sum over the moves of H_xy psi(y) (H_yy - H_xx), for a real operator. */
  void sum(byte[] bits, Neighbourhood around, MutableComplex result) {
    Arrays.fill(held, 0);
    for (int k = 0; k < strengths.length; k++) {
      double term =
          strengths[k] * (1 - 2 * (bits[firsts[k]] ^ (seconds[k] == sites ? 0 : bits[seconds[k]])));
      held[firsts[k]] += term;
      held[seconds[k]] += term;
    }
    result.set(0, 0);
    for (int move = 0; move < around.moves.count(); move++) {
      Flips flips = around.moves.get(move);
      int first = flips.site(0);
      double change = -2 * held[first];
      if (flips.count() == 2) {
        int second = flips.site(1);
        change +=
            4 * matrix[first * (sites + 1) + second] * (1 - 2 * (bits[first] ^ bits[second]))
                - 2 * held[second];
      }
      result.re += change * around.entries.re[move] * around.amplitudes.re[move];
      result.im += change * around.entries.re[move] * around.amplitudes.im(move);
    }
  }
}
