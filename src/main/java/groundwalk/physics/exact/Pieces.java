package groundwalk.physics.exact;

import groundwalk.core.DisjointSets;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;

/** The pieces into which an operator's moves divide a small state's support. */
public final class Pieces {
  private final Amplitudes psi;
  private final DisjointSets joined;
  private final double[] weight;

  /** With {@code fixedNode}, only the moves that have a rate count. */
  public Pieces(Operator operator, Amplitudes psi, boolean fixedNode) {
    this.psi = psi;
    Basis basis = psi.basis;
    joined = new DisjointSets(basis.size());
    Entries entries = new Entries(operator);
    for (int x = 0; x < basis.size(); x++) {
      if (psi.modulus[x] > 0) {
        operator.column(basis.state(x), basis.sites, entries);
        for (int k = 0; k < entries.count; k++) {
          int y = basis.position(entries.rows[k]);
          double size = Math.abs(entries.re[k]) + Math.abs(entries.im[k]);
          if (y < x
              && psi.modulus[y] > 0
              && (!fixedNode || psi.coupling(x, y, entries.re[k], entries.im[k]) > 1e-9 * size)) {
            joined.join(x, y);
          }
        }
      }
    }
    weight = new double[basis.size()];
    for (int x = 0; x < basis.size(); x++) {
      weight[joined.root(x)] += psi.probability(x);
    }
  }

  /** Whether the search takes at most a second or two. */
  public static boolean isAffordable(Operator operator, State state) {
    return state.sites() <= (state.vector().isPresent() ? 20 : 14)
        && (operator.connections() << state.sites()) < 200_000_000;
  }

  /** The probability of the piece that holds a basis state. */
  public double weightAround(int state) {
    return weight[joined.root(psi.basis.position(state))];
  }
}
