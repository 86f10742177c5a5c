package groundwalk.physics.observable;

import groundwalk.physics.operator.PauliSum;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Whether the sites of a model without a lattice lie round a ring in the order of their numbers.
 */
final class RingNumbering {
  private RingNumbering() {}

  /** For observables that take them so. */
  static Optional<String> caveat(QuantumSystem model) {
    int sites = model.sites();
    return model.lattice().isEmpty()
            && model.hamiltonian() instanceof PauliSum sum
            && !followsTheRing(sum, sites)
            && !model.isRing()
        ? Optional.of(
            "the sites are taken round a ring in the order of their numbers, with %d next to 0, but the Hamiltonian is no such ring. Name the sites, as in Z0Z3 or an operator file, or give the model by its --lattice, --cells and --boundary."
                .formatted(sites - 1))
        : Optional.empty();
  }

  /**
   * Terms on unbroken arcs join every site to the next, and outweigh the other couplings. That
   * admits a ring with disorder, or with weaker bonds that reach further.
   */
  private static boolean followsTheRing(PauliSum hamiltonian, int sites) {
    BitSet joinedToNext = new BitSet();
    double[] excess = {0};
    hamiltonian.forEachTerm(
        (support, size) -> {
          if (support.length > 1) {
            int[] links =
                IntStream.range(0, support.length)
                    .filter(k -> (support[k] + 1) % sites == support[(k + 1) % support.length])
                    .map(k -> support[k])
                    .toArray();
            boolean isArc = links.length >= support.length - 1;
            excess[0] += isArc ? size : -size;
            if (isArc) {
              IntStream.of(links).forEach(joinedToNext::set);
            }
          }
        });
    return joinedToNext.cardinality() == sites && excess[0] >= 0;
  }
}
