package groundwalk.physics.operator;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/**
 * Marshall's rule for any Pauli sum: a minus sign for each 1 on some sites, chosen to make the
 * strongest entries off the diagonal negative. For exchanges it two-colours their graph.
 *
 * @param cures whether it makes every one negative, so that it is the ground state's sign
 * @param curesStrongest whether it does so for all those of the largest size
 */
public record SignRule(List<Integer> sites, boolean cures, boolean curesStrongest)
    implements Serializable {
  record Range(BitSet flipped, double least, double most) {
    double size() {
      return Math.max(-least, most);
    }
  }

  /** Solves one equation modulo two for each set of flips, the strongest first. */
  public static SignRule of(PauliSum operator) {
    List<Range> all = operator.ranges();
    List<Range> definite =
        all.stream()
            .filter(range -> range.least >= 0 || range.most <= 0)
            .sorted(Comparator.comparingDouble(range -> -range.size()))
            .toList();
    // An equation's bit 0 is its right side, and bit k + 1 is site k.
    TreeMap<Integer, BitSet> echelon = new TreeMap<>();
    double strongestFailure = 0;
    for (Range range : definite) {
      BitSet rest = new BitSet();
      range.flipped.stream().forEach(site -> rest.set(site + 1));
      rest.set(0, range.most > 0);
      while (echelon.containsKey(rest.length())) {
        rest.xor(echelon.get(rest.length()));
      }
      if (rest.length() > 1) {
        echelon.put(rest.length(), rest);
      } else if (rest.get(0)) {
        strongestFailure = Math.max(strongestFailure, range.size());
      }
    }
    BitSet solution = new BitSet();
    solution.set(0);
    echelon.forEach(
        (length, equation) ->
            solution.set(length - 1, equation.stream().filter(solution::get).count() % 2 == 1));
    return new SignRule(
        solution.stream().skip(1).mapToObj(bit -> bit - 1).toList(),
        strongestFailure == 0 && definite.size() == all.size(),
        !definite.isEmpty() && strongestFailure < (1 - 1e-9) * definite.get(0).size());
  }

  /**
   * Whether a positive state with these signs has some quantum numbers. Takes any string of its
   * support.
   */
  public boolean liesIn(QuantumNumbers numbers, byte[] bits) {
    return numbers.generators().stream()
        .allMatch(
            number -> {
              byte[] image = number.symmetry().apply(bits);
              return QuantumNumber.agree(
                  number.turns(),
                  sites.stream().mapToInt(site -> bits[site] ^ image[site]).sum() / 2.0);
            });
  }
}
