package groundwalk.physics.model;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.Fillings;
import groundwalk.physics.operator.Parities;
import groundwalk.physics.operator.PauliString;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the best product state says of a Hamiltonian, before any sampling.
 *
 * @param z its mean of Z on each site
 * @param charges the sector to work in, where H conserves any
 * @param likeliest a string of that sector in the product state's valley
 * @param ceiling an energy that the ground state is sure to reach
 * @param guess what the user must hear if the sector is a choice beyond the number of ones
 * @param holdsGroundState false if a sector that the job leaves open might lie lower
 * @param valleys the other orders that it competes with
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ClassicalOrder(
    double[] z,
    @Nullable Charges charges,
    byte[] likeliest,
    double ceiling,
    @Nullable String guess,
    boolean holdsGroundState,
    Valleys valleys)
    implements Serializable {
  private static final int MOST_NAMED = 6;

  /** Of the size of H: what the search may leave of the energy of two degenerate states. */
  private static final double CONVERGED = 1e-5;

  /**
   * Of the sum of Z: a product state that differs from a sector by more has another number of ones.
   */
  private static final double OTHER_FILLING = 1.5;

  /**
   * Takes the number of ones if H conserves it, and a string of the sector if the job gives one.
   */
  static ClassicalOrder of(
      GroundStateProblem problem, @Nullable Integer ones, byte @Nullable [] named) {
    return ones == null ? withParities(problem, named) : withFillings(problem, ones, named);
  }

  /** For a symmetry sector, whose lowest state may lie above any product state. */
  ClassicalOrder withoutCeiling() {
    return new ClassicalOrder(
        z, charges, likeliest, Double.POSITIVE_INFINITY, guess, holdsGroundState, valleys);
  }

  /** Takes the minima with the best first. */
  private static ClassicalOrder of(
      GroundStateProblem problem,
      List<ProductState> minima,
      @Nullable Charges charges,
      byte[] likeliest,
      double ceiling,
      @Nullable String guess,
      boolean holdsGroundState) {
    return new ClassicalOrder(
        minima.get(0).z(),
        charges,
        likeliest,
        ceiling,
        guess,
        holdsGroundState,
        Valleys.of(problem, minima, charges, likeliest));
  }

  /**
   * The number of ones to try in place of half filling, or null if nothing speaks against that.
   * Only the symmetry of flipping every spin speaks for it. Even then a product state with clearly
   * another number may lie below the sector's ceiling, as in a ferromagnet; the sector's mirror
   * image does not count.
   */
  static @Nullable Integer rivalFilling(GroundStateProblem problem, int ones) {
    ProductState free = problem.meanField(null).get(0);
    double magnetisation = Arrays.stream(free.z()).sum();
    boolean lower =
        Math.abs(Math.abs(magnetisation) - Math.abs(problem.sites - 2 * ones)) > OTHER_FILLING
            && free.energy(problem.terms.coefficients())
                < problem.classical().ceiling() - CONVERGED * problem.hamiltonian.magnitude();
    if (!lower && problem.terms.hasSpinFlipSymmetry()) {
      return null;
    }
    int preferred = (int) Math.round((problem.sites - magnetisation) / 2);
    double field =
        IntStream.range(0, problem.sites)
            .mapToDouble(
                site -> problem.terms.coefficients().getOrDefault(PauliString.of('Z', site), 0.0))
            .sum();
    return preferred != ones ? preferred : ones + (field > 0 || ones == 0 ? 1 : -1);
  }

  private static ClassicalOrder withFillings(
      GroundStateProblem problem, int ones, byte @Nullable [] named) {
    List<List<Integer>> pieces = Fillings.piecesOf(problem.hamiltonian, problem.sites);
    List<ProductState> minima =
        problem.meanField(
            named == null ? Fillings.of(problem.sites, ones) : Fillings.of(pieces, named));
    ProductState state = minima.get(0);
    Fillings fillings =
        named == null ? Fillings.sharing(ones, pieces, state.z()) : Fillings.of(pieces, named);
    byte[] likeliest = fillings.likeliest(untied(state.z()));
    double ceiling = problem.hamiltonian.diagonal(likeliest);
    if (named == null || pieces.size() == 1) {
      ceiling = Math.min(ceiling, state.energy(problem.terms.coefficients(), ones));
    }
    if (named != null || pieces.size() == 1) {
      return of(problem, minima, fillings, likeliest, ceiling, null, true);
    }
    // Every multiplet of an isotropic piece has a member as near half filling as can be.
    boolean proven =
        fillings.areBalanced()
            && problem.hamiltonian.bonds().filter(Bonds::isIsotropic).isPresent();
    String guess =
        "The graph falls into %d pieces, which exchange no ones. The results describe the sector with %s. %s"
            .formatted(
                pieces.size(),
                shares(fillings),
                proven
                    ? "It holds a ground state."
                    : "Other shares were not tried, and the ground state may lie there; --sector takes a bit string with the shares to use.");
    return of(problem, minima, fillings, likeliest, ceiling, guess, proven);
  }

  /** Where the state has no order along Z, this makes the likeliest string a random one. */
  private static double[] untied(double[] z) {
    RandomStream random = RandomStream.stream(0, "ties");
    return Arrays.stream(z).map(mean -> mean + 1e-3 * random.gaussian()).toArray();
  }

  private static String shares(Fillings fillings) {
    return IntStream.range(0, Math.min(MOST_NAMED, fillings.pieces().size()))
            .mapToObj(
                k ->
                    "%d ones on the piece of site %d (%d sites)"
                        .formatted(
                            fillings.ones().get(k),
                            fillings.pieces().get(k).get(0),
                            fillings.pieces().get(k).size()))
            .collect(Collectors.joining(", "))
        + (fillings.pieces().size() > MOST_NAMED ? ", and so on" : "");
  }

  private static ClassicalOrder withParities(GroundStateProblem problem, byte @Nullable [] named) {
    List<ProductState> minima = problem.meanField(null);
    ProductState state = minima.get(0);
    byte[] member = named == null ? Bits.ofSigns(state.z()) : named;
    Parities parities = Parities.of(problem.hamiltonian, member).orElse(null);
    double ceiling = state.energy(problem.terms.coefficients());
    if (parities == null) {
      return of(problem, minima, null, Bits.ofSigns(state.z()), ceiling, null, true);
    }
    byte[] likeliest = parities.likeliest(state.z());
    if (named != null) {
      return of(
          problem,
          minima,
          parities,
          likeliest,
          problem.hamiltonian.diagonal(likeliest),
          null,
          true);
    }
    String guess =
        "The Hamiltonian conserves %s of the ones, so the results describe only the sector of the string %s. The ground state may lie in another: try --sector %s."
            .formatted(
                parities.count() == 1 ? "a parity" : parities.count() + " parities",
                Bits.format(likeliest),
                Bits.format(parities.changed(likeliest)));
    return of(problem, minima, parities, likeliest, ceiling, guess, false);
  }
}
