package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The terms of the sum that projects a state phi on a symmetry sector: c_k phi(g_k x), with c_k =
 * conj(chi(g_k)).
 */
public record SymmetryProjector(List<Symmetry> symmetries, ComplexArray coefficients)
    implements Serializable {
  /**
   * Takes the sector, and the numbers that phi has already. Elements that differ by one of those
   * give the same term, which is taken once.
   */
  public static SymmetryProjector of(QuantumNumbers sector, QuantumNumbers own) {
    Map<Symmetry, Double> character = sector.character().orElseThrow();
    List<Symmetry> idle =
        own.character().orElseThrow().keySet().stream().filter(character::containsKey).toList();
    Set<Symmetry> covered = new HashSet<>();
    List<Symmetry> symmetries = new ArrayList<>();
    for (Symmetry element : character.keySet()) {
      if (!covered.contains(element)) {
        symmetries.add(element);
        idle.forEach(other -> covered.add(element.then(other)));
      }
    }
    ComplexArray coefficients = ComplexArray.zeros(symmetries.size(), !sector.isReal());
    for (int k = 0; k < symmetries.size(); k++) {
      coefficients.setExp(
          k, 0, -2 * Math.PI * Objects.requireNonNull(character.get(symmetries.get(k))));
    }
    return new SymmetryProjector(symmetries, coefficients);
  }

  public int terms() {
    return symmetries.size();
  }

  /** Gives phi itself if it has no other term. */
  public State apply(State base) {
    return terms() == 1 ? base : new Symmetrised(base, symmetries, coefficients);
  }
}
