package groundwalk.physics.operator;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A symmetry sector: the group that some symmetries generate, with a character chi of one
 * dimension. Its states have psi(g x) = chi(g) psi(x), and the sum over g of conj(chi(g)) phi(g x)
 * projects any state phi on it.
 */
public record QuantumNumbers(int sites, List<QuantumNumber> generators) implements Serializable {
  /** Over all elements of a group: more images of sites than this would not fit in the memory. */
  private static final int MOST_IMAGES = 1 << 25;

  public static QuantumNumbers none(int sites) {
    return new QuantumNumbers(sites, List.of());
  }

  public boolean isEmpty() {
    return generators.isEmpty();
  }

  public boolean isReal() {
    return generators.stream().allMatch(QuantumNumber::isReal);
  }

  public QuantumNumbers with(List<QuantumNumber> more) {
    return new QuantumNumbers(sites, Stream.concat(generators.stream(), more.stream()).toList());
  }

  /**
   * The turns of chi for every element, with the identity first; nothing if no state has all these
   * numbers, or if the elements are more than so many.
   */
  public Optional<Map<Symmetry, Double>> character(long most) {
    List<Symmetry> found = new ArrayList<>(List.of(Symmetry.identity(sites)));
    Map<Symmetry, Double> turns = new LinkedHashMap<>(Map.of(found.get(0), 0.0));
    for (int at = 0; at < found.size(); at++) {
      double before = Objects.requireNonNull(turns.get(found.get(at)));
      for (QuantumNumber generator : generators) {
        Symmetry product = found.get(at).then(generator.symmetry());
        double own = (before + generator.turns()) % 1;
        Double known = turns.putIfAbsent(product, own);
        if (known == null) {
          found.add(product);
        }
        if (found.size() > most || (known != null && !QuantumNumber.agree(known, own))) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(turns);
  }

  /** The same for any group that fits in the memory. */
  public Optional<Map<Symmetry, Double>> character() {
    return character(MOST_IMAGES / sites);
  }

  /** The group's order; zero if no state has all these numbers, or if it passes the limit. */
  public int order(long most) {
    return character(most).map(Map::size).orElse(0);
  }

  public int order() {
    return order(MOST_IMAGES / sites);
  }

  /** Whether a symmetry, given with the eigenvalue 1, can have that or -1 within the sector. */
  public boolean admitsReal(QuantumNumber symmetry) {
    return Stream.of(symmetry, symmetry.withTurns(0.5))
        .anyMatch(real -> with(List.of(real)).order() > 0);
  }

  /**
   * Whether some state of the sector has an amplitude at this string: chi must be 1 on all that
   * keeps it.
   */
  public boolean allow(byte[] bits) {
    return character().stream()
        .anyMatch(
            turns ->
                turns.entrySet().stream()
                    .allMatch(
                        element ->
                            QuantumNumber.agree(element.getValue(), 0)
                                || !Arrays.equals(element.getKey().apply(bits), bits)));
  }
}
