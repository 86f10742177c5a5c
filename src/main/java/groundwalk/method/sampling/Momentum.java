package groundwalk.method.sampling;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.state.SymmetryProbe;
import java.util.List;
import java.util.Optional;

/** Says when an optimised state is held at one momentum, where the ground state need not lie. */
final class Momentum {
  private Momentum() {}

  /**
   * Nothing is said without a sign problem, where the ground state has the momentum of Marshall's
   * signs; nor if the user has chosen the sector.
   */
  static Optional<String> caveat(Model model) {
    Lattice lattice = model.lattice().orElse(null);
    if (lattice == null
        || !model.isVariational()
        || !model.quantumNumbers().isEmpty()
        || !(model.hamiltonian() instanceof PauliSum sum)
        || SignRule.of(sum).cures()) {
      return Optional.empty();
    }
    return heldAtOne(model, lattice).or(() -> magnetised(model, lattice));
  }

  /** Each magnon carries the momentum of the order, and a search tries only 0 and pi. */
  private static Optional<String> magnetised(Model model, Lattice lattice) {
    if (model.ones().stream().allMatch(ones -> 2 * ones == model.sites())) {
      return Optional.empty();
    }
    List<QuantumNumber> shifts =
        lattice.cells().translations().stream()
            .map(shift -> NamedSymmetries.translation(lattice, shift))
            .filter(shift -> shift.symmetry().order() > 2)
            .toList();
    return new SymmetryProbe(model.state()).among(shifts).isEmpty()
        ? Optional.empty()
        : Optional.of(
            "With a magnetisation or an odd number of sites, the ground state of a frustrated magnet often has a momentum other than 0 or pi, and this state's symmetry rules out most of those. Optimise with --momentum to try them.");
  }

  /** A sum over symmetries has come from a search, which has chosen the momentum. */
  private static Optional<String> heldAtOne(Model model, Lattice lattice) {
    if (model.state().summands() > 1) {
      return Optional.empty();
    }
    QuantumNumbers own =
        new SymmetryProbe(model.state())
            .among(NamedSymmetries.momentum(lattice, new int[lattice.dimension()]));
    return NamedSymmetries.wave(lattice, own.generators())
        .map(
            wave ->
                "The state's symmetry holds it at the momentum %s, in the units of structure-factor, and the ground state may lie at another. Optimise with --momentum to try one, or with --tie-parameters off to free it."
                    .formatted(Supercell.name(wave)));
  }
}
