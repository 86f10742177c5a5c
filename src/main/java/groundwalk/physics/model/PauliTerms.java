package groundwalk.physics.model;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A Hamiltonian as it is written: Pauli strings with real coefficients. {@link PauliSum} is the
 * same operator arranged for speed.
 *
 * @param sites the size of the system, whose last sites may be idle
 */
public record PauliTerms(Map<PauliString, Double> coefficients, int sites) {
  /** Of the largest coefficient: what a file in single precision may leave between equal terms. */
  private static final double ROUNDING = 1e-7;

  public boolean conservesOnes() {
    return PauliSum.conservesOnes(coefficients);
  }

  /** Whether it is the same with every bit flipped: no term has an odd number of Y and Z. */
  public boolean hasSpinFlipSymmetry() {
    return coefficients.entrySet().stream()
        .allMatch(
            term ->
                term.getValue() == 0 || term.getKey().letters().replace("X", "").length() % 2 == 0);
  }

  /** The same operator with its sites numbered from the other end. */
  public Map<PauliString, Double> mirrored() {
    return renumbered(site -> sites - 1 - site);
  }

  /** Whether moving every site so leaves it the same. */
  public boolean isSymmetric(IntUnaryOperator image) {
    double largest = coefficients.values().stream().mapToDouble(Math::abs).max().orElse(0);
    return renumbered(image).entrySet().stream()
        .allMatch(
            term ->
                Math.abs(term.getValue() - coefficients.getOrDefault(term.getKey(), 0.0))
                    <= ROUNDING * largest);
  }

  private Map<PauliString, Double> renumbered(IntUnaryOperator image) {
    Map<PauliString, Double> moved = new LinkedHashMap<>();
    coefficients.forEach(
        (pauli, coefficient) -> {
          TreeMap<Integer, Character> factors = new TreeMap<>();
          for (int k = 0; k < pauli.weight(); k++) {
            factors.put(image.applyAsInt(pauli.site(k)), pauli.letters().charAt(k));
          }
          moved.put(new PauliString(factors), coefficient);
        });
    return moved;
  }

  /**
   * Whether each term of two sites has the same coefficient wherever a shift by one cell takes it
   * within the lattice.
   */
  public boolean isUniformOn(Lattice lattice) {
    double largest = coefficients.values().stream().mapToDouble(Math::abs).max().orElse(0);
    return IntStream.range(0, lattice.dimension())
        .allMatch(
            along -> {
              int[] shift = lattice.cells().coordinates(axis -> axis == along ? 1 : 0);
              return coefficients.entrySet().stream()
                  .filter(term -> term.getKey().weight() == 2)
                  .allMatch(
                      term -> {
                        PauliString pauli = term.getKey();
                        int first = lattice.shifted(pauli.site(0), shift);
                        int second = lattice.shifted(pauli.site(1), shift);
                        return Math.min(first, second) < 0
                            || Math.abs(
                                    term.getValue()
                                        - coefficients.getOrDefault(
                                            new PauliString(
                                                new TreeMap<>(
                                                    Map.of(
                                                        first,
                                                        pauli.letters().charAt(0),
                                                        second,
                                                        pauli.letters().charAt(1)))),
                                            0.0))
                                <= ROUNDING * largest;
                      });
            });
  }
}
