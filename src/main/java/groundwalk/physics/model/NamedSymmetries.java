package groundwalk.physics.model;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.PointGroup;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.Fraction;
import org.jspecify.annotations.Nullable;

/**
 * The symmetries of a Hamiltonian that a user can name. Each comes as a quantum number whose
 * eigenvalue is one.
 */
public final class NamedSymmetries {
  public static final String SPIN_FLIP = "spin-flip";

  /** That of every translation begins so. */
  private static final String SHIFT = "T";

  private NamedSymmetries() {}

  /**
   * Those of the generators of the lattice's translations, for a wave in the units of the structure
   * factor.
   */
  public static List<QuantumNumber> momentum(Lattice lattice, int[] wave) {
    return lattice.cells().generators().stream()
        .map(shift -> translation(lattice, shift).withTurns(lattice.cells().turns(wave, shift)))
        .toList();
  }

  public static QuantumNumber translation(Lattice lattice, int[] shift) {
    return new QuantumNumber(SHIFT + Supercell.name(shift), shift(lattice, shift), 0);
  }

  public static boolean isTranslation(QuantumNumber number) {
    return number.name().startsWith(SHIFT);
  }

  public static Symmetry shift(Lattice lattice, int[] shift) {
    return Symmetry.of(lattice.sites(), site -> lattice.shifted(site, shift), site -> false);
  }

  /** The wave that some numbers fix, if they fix one. */
  public static Optional<int[]> wave(Lattice lattice, List<QuantumNumber> numbers) {
    Map<Symmetry, Double> character =
        new QuantumNumbers(lattice.sites(), numbers).character().orElse(Map.of());
    List<int[]> shifts = lattice.cells().generators();
    double[] turns =
        shifts.stream()
            .mapToDouble(shift -> character.getOrDefault(shift(lattice, shift), Double.NaN))
            .toArray();
    return lattice.cells().waves().stream()
        .filter(
            wave ->
                !shifts.isEmpty()
                    && IntStream.range(0, turns.length)
                        .allMatch(
                            k ->
                                QuantumNumber.agree(
                                    turns[k], lattice.cells().turns(wave, shifts.get(k)))))
        .findFirst();
  }

  public static QuantumNumber spinFlip(int sites) {
    return new QuantumNumber(SPIN_FLIP, Symmetry.spinFlip(sites), 0);
  }

  public static List<PointGroup.Operation> pointGroup(PauliTerms terms, Lattice lattice) {
    return PointGroup.of(lattice, images -> terms.isSymmetric(site -> images[site]));
  }

  /** The operations of the point group that can have a real eigenvalue within a sector. */
  public static List<QuantumNumber> littleGroup(
      List<PointGroup.Operation> group, QuantumNumbers sector) {
    return group.stream().map(NamedSymmetries::of).filter(sector::admitsReal).toList();
  }

  public static QuantumNumber of(PointGroup.Operation operation) {
    return new QuantumNumber(operation.name(), Symmetry.permutation(operation.images()), 0);
  }

  /**
   * All that keep the problem's charges: the translations, the spin flip and the point group; or,
   * without a lattice, the automorphisms of its graph.
   */
  public static List<QuantumNumber> of(GroundStateProblem problem) {
    Lattice lattice = problem.lattice;
    List<QuantumNumber> all = new ArrayList<>();
    if (lattice == null) {
      problem
          .automorphisms()
          .forEach(
              own ->
                  all.add(
                      new QuantumNumber(
                          own.equals(Symmetry.spinFlip(problem.sites))
                              ? SPIN_FLIP
                              : "g" + all.size(),
                          own,
                          0)));
    } else {
      momentum(lattice, new int[lattice.dimension()]).stream()
          .filter(own -> problem.terms.isSymmetric(own.symmetry()::image))
          .forEachOrdered(all::add);
      if (problem.terms.hasSpinFlipSymmetry()) {
        all.add(spinFlip(problem.sites));
      }
      pointGroup(problem.terms, lattice).forEach(own -> all.add(of(own)));
    }
    return all.stream().filter(own -> problem.keepsCharges(own.symmetry())).toList();
  }

  /**
   * As in "momentum 2x0, spin-flip even, Mx=-1". Takes further numbers that may complete the
   * momentum.
   */
  public static String describe(
      @Nullable Lattice lattice, List<QuantumNumber> numbers, List<QuantumNumber> further) {
    Optional<int[]> wave =
        lattice == null
            ? Optional.empty()
            : wave(lattice, Stream.concat(numbers.stream(), further.stream()).toList());
    return Stream.concat(
            wave.stream().map(own -> "momentum " + Supercell.name(own)),
            numbers.stream()
                .filter(own -> wave.isEmpty() || !isTranslation(own))
                .map(
                    own ->
                        own.name().equals(SPIN_FLIP)
                            ? SPIN_FLIP + (QuantumNumber.agree(own.turns(), 0) ? " even" : " odd")
                            : own.name() + "=" + eigenvalue(own)))
        .collect(Collectors.joining(", "));
  }

  /** 1, -1, or else m/n for exp(2 pi i m / n). */
  private static String eigenvalue(QuantumNumber number) {
    if (number.isReal()) {
      return QuantumNumber.agree(number.turns(), 0) ? "1" : "-1";
    }
    return new Fraction(number.turns() - Math.floor(number.turns()), number.symmetry().sites())
        .toString()
        .replace(" ", "");
  }
}
