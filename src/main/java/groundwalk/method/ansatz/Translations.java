package groundwalk.method.ansatz;

import groundwalk.physics.lattice.Lattice;
import org.jspecify.annotations.Nullable;

/**
 * Labels the entries of a state's arrays, alike where a translation takes one to the other. A label
 * is never zero, and is negated where the translation gives a minus sign.
 */
record Translations(@Nullable Lattice lattice, int sites) {
  /**
   * An open lattice of more sites has too many pairs, and ties them by displacement all the same.
   */
  private static final int MOST_FREE_SITES = 36;

  private boolean isPeriodic() {
    return lattice != null && lattice.periodic();
  }

  private int basis() {
    return lattice != null && lattice.periodic() ? lattice.basis() : sites;
  }

  /** How many hidden units share one filter. */
  int translations() {
    return sites / basis();
  }

  long ofSite(int site) {
    return 1L + site % basis();
  }

  long ofUnit(int unit) {
    return 1L + unit / translations();
  }

  long ofWeight(int site, int unit) {
    return isPeriodic()
        ? ofUnit(unit) * labels() + displacement(unit % translations() * basis(), site, 1)
        : ofUnit(unit) * sites + site;
  }

  long ofCoupling(int i, int j) {
    return Math.min(displacement(i, j, 1), displacement(j, i, 1));
  }

  /** Pairs have the period of two cells each way, which leaves room for a flux or a Neel order. */
  long ofPair(int i, int j, int twist) {
    int sign = 1;
    if (lattice != null) {
      sign *= (twist & 1) != 0 && lattice.column(j) < lattice.column(i) ? -1 : 1;
      sign *= (twist & 2) != 0 && lattice.row(j) < lattice.row(i) ? -1 : 1;
    }
    return sign * displacement(i, j, 2);
  }

  private long labels() {
    return 64L * sites * sites;
  }

  private long displacement(int from, int to, int period) {
    if (lattice == null || (!lattice.periodic() && sites <= MOST_FREE_SITES)) {
      return 1L + (long) from * sites + to;
    }
    int columns = lattice.columns() * (lattice.periodic() ? 1 : 2);
    int rows = lattice.rows() * (lattice.periodic() ? 1 : 2);
    long home =
        (columns % period == 0 ? lattice.column(from) % period : 0)
            + 2L * (rows % period == 0 ? lattice.row(from) % period : 0);
    long cells =
        Math.floorMod(lattice.column(to) - lattice.column(from), columns)
            + (long) columns * Math.floorMod(lattice.row(to) - lattice.row(from), rows);
    return 1
        + ((cells * 4 + home) * lattice.basis() + from % lattice.basis()) * lattice.basis()
        + to % lattice.basis();
  }
}
