package groundwalk.method.sampling;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.state.SymmetryProbe;
import java.util.Optional;

/** Says when an optimised state is held at one momentum, where the ground state need not lie. */
final class Momentum {
  private Momentum() {}

  /**
   * Nothing is said without a sign problem, where the ground state has the momentum of Marshall's
   * signs; nor if the user or a search has chosen the sector.
   */
  static Optional<String> caveat(Model model) {
    Lattice lattice = model.lattice().orElse(null);
    if (lattice == null
        || !model.isVariational()
        || !model.quantumNumbers().isEmpty()
        || model.state().summands() > 1
        || !(model.hamiltonian() instanceof PauliSum sum)
        || SignRule.of(sum).cures()) {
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
