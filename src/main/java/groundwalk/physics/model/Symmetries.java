package groundwalk.physics.model;

import groundwalk.physics.operator.Automorphisms;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.Symmetry;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The automorphisms of a Hamiltonian. Each process searches for them once, when first asked. */
final class Symmetries implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Operator hamiltonian;
  private final int sites;
  private transient @Nullable List<Symmetry> generators;

  Symmetries(Operator hamiltonian, int sites) {
    this.hamiltonian = hamiltonian;
    this.sites = sites;
  }

  synchronized List<Symmetry> generators() {
    if (generators == null) {
      generators = Automorphisms.of(hamiltonian, sites);
    }
    return generators;
  }
}
