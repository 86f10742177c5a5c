package groundwalk.physics.model;

import groundwalk.core.Bits;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.state.State;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The distinct orders along Z that a Hamiltonian could take. Near a first-order transition the
 * lowest product state need not lie in the ground state's valley, and no walker finds its way from
 * one to the other.
 *
 * @param all by rising estimated energy; none if the search has found no rival to its best state
 */
public record Valleys(List<Valley> all) implements Serializable {
  /** Walkers turn one or two spins by themselves, so valleys differ in at least so many. */
  private static final int SEVERAL = 3;

  /** A spin with a smaller mean of Z turns too often to tell two valleys apart. */
  private static final double ORDERED = 0.3;

  /** The valleys that get starts in an optimisation, each of which costs a trial or two. */
  private static final int MOST_RACED = 3;

  /** A start names a valley if it differs from it on at most this share of the sites. */
  private static final double NEAR = 0.125;

  /**
   * With less weight than this beside its favourite, a guide leaves a valley too few walkers to
   * show that it is lower.
   */
  private static final double RULED_OUT = 1e-3;

  /** Takes the search's minima with the best first, and the best one's string in the sector. */
  static Valleys of(
      GroundStateProblem problem,
      List<ProductState> minima,
      @Nullable Charges charges,
      byte[] likeliest) {
    // Rotations join the minima of an isotropic H, so its orders have no direction along Z.
    if (problem.hamiltonian.bonds().filter(Bonds::isIsotropic).isPresent()) {
      return new Valleys(List.of());
    }
    List<ProductState> distinct = new ArrayList<>(minima.subList(0, 1));
    List<byte[]> strings = new ArrayList<>(List.of(likeliest));
    for (ProductState state : minima) {
      double[] z = state.z();
      byte[] bits = charges == null ? Bits.ofSigns(z) : charges.likeliest(z);
      double[] spins =
          IntStream.range(0, z.length).mapToDouble(site -> 1 - 2 * bits[site]).toArray();
      // A state that is far from its string belongs to another sector.
      if (!differ(z, spins) && distinct.stream().allMatch(other -> differ(z, other.z()))) {
        distinct.add(state);
        strings.add(bits);
      }
    }
    List<Valley> valleys = new ArrayList<>();
    double tie = MeanFieldSearch.TIE * problem.hamiltonian.magnitude();
    for (int k = 0; distinct.size() > 1 && k < distinct.size(); k++) {
      ProductState state = distinct.get(k);
      double[] corrections =
          Arrays.stream(PairCorrelation.bySite(problem.terms, state)).sorted().toArray();
      Valley own =
          new Valley(
              state.z(),
              List.of(strings.get(k)),
              state.energy(problem.terms.coefficients()),
              corrections);
      IntStream.range(0, valleys.size())
          .filter(at -> own.isCopyOf(valleys.get(at), tie))
          .findFirst()
          .ifPresentOrElse(
              at -> valleys.set(at, valleys.get(at).withCopy(own)), () -> valleys.add(own));
    }
    valleys.sort(Comparator.comparingDouble(Valley::energy));
    return new Valleys(valleys.size() > 1 ? List.copyOf(valleys) : List.of());
  }

  private static boolean differ(double[] first, double[] second) {
    return IntStream.range(0, first.length)
            .filter(site -> first[site] * second[site] < 0)
            .filter(site -> Math.min(Math.abs(first[site]), Math.abs(second[site])) > ORDERED)
            .count()
        >= SEVERAL;
  }

  /** Those that may hold the ground state, the likeliest first. */
  private Stream<Valley> contenders() {
    return all.stream().filter(valley -> !valley.isClearlyAbove(all.get(0)));
  }

  /** Those in which an optimisation should set out. */
  public List<Valley> raced() {
    return contenders().limit(MOST_RACED).toList();
  }

  /** The one in which a start lies, if any. */
  public Optional<Valley> around(byte[] start) {
    return all.stream()
        .min(Comparator.comparingInt(valley -> valley.distance(start)))
        .filter(valley -> valley.distance(start) <= NEAR * start.length);
  }

  /** The one to which a guide gives the most weight. */
  public Optional<Valley> favouredBy(State guide) {
    return all.stream().max(Comparator.comparingDouble(valley -> valley.logWeight(guide)));
  }

  /** The likeliest that may hold the ground state, among those that a guide all but rules out. */
  public Optional<Valley> hiddenBy(State guide) {
    return favouredBy(guide)
        .map(favourite -> favourite.logWeight(guide) + Math.log(RULED_OUT))
        .flatMap(
            least -> contenders().filter(valley -> valley.logWeight(guide) < least).findFirst());
  }
}
