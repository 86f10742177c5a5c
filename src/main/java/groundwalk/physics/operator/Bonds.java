package groundwalk.physics.operator;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A real operator whose terms act on at most two sites, and whose moves do not depend on any third:
 * the form that the lattice kernels take.
 *
 * @param moves one for each site or pair that it flips
 * @param couplings of Z Z, and of Z where {@code second} is {@link #NONE}
 */
public record Bonds(List<Move> moves, List<Coupling> couplings, double constant) {
  /** In place of a second site. */
  public static final int NONE = -1;

  /** The entries for flipping unequal bits and equal ones. For one site, both are the same. */
  public record Move(int first, int second, double unequal, double equal) {
    /** The one that applies at this string. */
    public double entry(byte[] bits) {
      return second == NONE || bits[first] == bits[second] ? equal : unequal;
    }

    /** Sets its sites, and returns them. */
    public Flips flips(Flips result) {
      result.clear();
      result.add(first);
      return second == NONE ? result : result.setPair(first, second);
    }
  }

  public record Coupling(int first, int second, double strength) {}

  public boolean onlyExchanges() {
    return moves.stream().allMatch(move -> move.equal == 0);
  }

  /** Whether it is a sum of S_i . S_j. */
  public boolean isIsotropic() {
    Map<Set<Integer>, Double> exchanges =
        moves.stream()
            .collect(
                Collectors.toMap(
                    move -> Set.of(move.first, move.second), move -> move.unequal / 2));
    Map<Set<Integer>, Double> diagonal =
        couplings.stream()
            .filter(term -> term.strength != 0)
            .collect(Collectors.toMap(term -> Set.of(term.first, term.second), Coupling::strength));
    return onlyExchanges() && exchanges.equals(diagonal);
  }
}
