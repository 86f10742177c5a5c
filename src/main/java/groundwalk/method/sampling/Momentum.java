package groundwalk.method.sampling;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.State;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Says when an optimised state is held at one momentum, where the ground state need not lie. */
final class Momentum {
  /** A state without the symmetry does not pass at so many random strings by chance. */
  private static final int POINTS = 8;

  /** Of log psi, whose sums round differently after a translation. */
  private static final double ROUNDING = 1e-7;

  private Momentum() {}

  /**
   * Without a sign problem the ground state has the momentum of Marshall's signs, and nothing is
   * said.
   */
  static Optional<String> caveat(Model model) {
    Lattice lattice = model.lattice().filter(Lattice::periodic).orElse(null);
    if (lattice == null
        || !model.isVariational()
        || !(model.hamiltonian() instanceof PauliSum sum)
        || SignRule.of(sum).cures()) {
      return Optional.empty();
    }
    OptionalInt first = along(model.state(), lattice, 1, 0);
    OptionalInt second = along(model.state(), lattice, 0, 1);
    if (first.isEmpty() || second.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "The state's symmetry holds it at the momentum %s, in the units of structure-factor, and the ground state may lie at another. Optimise with --tie-parameters off to free it."
            .formatted(first.getAsInt() + (lattice.rows() > 1 ? "x" + second.getAsInt() : "")));
  }

  /**
   * The k for which this translation multiplies the state by exp(2 pi i k / cells), if there is
   * one.
   */
  private static OptionalInt along(State state, Lattice lattice, int dx, int dy) {
    int cells = dx == 1 ? lattice.columns() : lattice.rows();
    Symmetry shift =
        Symmetry.of(
            state.sites(),
            site -> lattice.shifted(site, dx, dy, site % lattice.basis()),
            site -> false);
    RandomStream random = RandomStream.stream(0, "momentum");
    MutableComplex here = new MutableComplex();
    MutableComplex there = new MutableComplex();
    Set<Integer> found = new HashSet<>();
    for (int point = 0; point < POINTS; point++) {
      byte[] bits = state.randomStart(random);
      state.logAmplitude(bits, here);
      state.logAmplitude(shift.apply(bits), there);
      double turns = (there.im - here.im) / (2 * Math.PI) * cells;
      if (!(Math.hypot(there.re - here.re, (turns - Math.rint(turns)) / cells)
          <= ROUNDING * (1 + Math.abs(here.re)))) {
        return OptionalInt.empty();
      }
      found.add(Math.floorMod(Math.round(turns), cells));
    }
    return found.size() == 1 ? OptionalInt.of(found.iterator().next()) : OptionalInt.empty();
  }
}
