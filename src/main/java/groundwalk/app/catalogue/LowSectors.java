package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.SymmetryKeys;
import groundwalk.core.BadInputException;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.PointGroup;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * The symmetry sectors in which the lowest levels of a model are sought, each as the keys that name
 * it.
 */
public final class LowSectors {
  public static final Key MOMENTA =
      new Key(
          "momenta",
          "LIST",
          "auto",
          "The momenta to try, as in 0x0,3x3, or all; auto takes all up to 24 sites, and beyond that those of 0 and pi and that of the classical order.",
          Key.Kind.BITS);

  /**
   * Up to this size every sector is cheap. Beyond it a complex one takes several times as long as a
   * real one, and they are many.
   */
  private static final int SMALL = 24;

  /** Begins a note on every sector, which the gaps then repeat. */
  public static final String MAGNETISED =
      "The ground state may be magnetised, and lie below all these sectors";

  private LowSectors() {}

  static Stream<GivenHamiltonian> of(GivenHamiltonian given, Settings job) {
    List<Settings> sectors = of(given.problem(), job);
    List<String> notes =
        given
            .problem()
            .rivalOfHalfFilling()
            .map((MAGNETISED + ": try lanczos with --ones %d.")::formatted)
            .stream()
            .toList();
    return sectors.stream().map(sector -> given.asSector(sector, notes));
  }

  /**
   * Each momentum comes with either parity under the spin flip. At rest, the ground state's parity
   * is split by the first operation of the point group.
   */
  private static List<Settings> of(GroundStateProblem problem, Settings job) {
    if (!problem.terms.hasSpinFlipSymmetry()
        || (problem.terms.conservesOnes() && problem.sites % 2 == 1)) {
      throw new BadInputException(
          "singlets and triplets need an even number of sites and no field along Z; compare runs of lanczos with different --ones instead");
    }
    Lattice lattice = Objects.requireNonNullElse(problem.lattice, Lattice.ring(problem.sites));
    List<PointGroup.Operation> group = NamedSymmetries.pointGroup(problem.terms, lattice);
    boolean conserves = problem.terms.conservesOnes();
    // A singlet of N spins has the parity of N / 2. Without a conserved number there is none.
    boolean odd = conserves && problem.sites / 2 % 2 == 1;
    Settings base = job.with(Keys.START, "random");
    List<Settings> sectors = new ArrayList<>();
    for (Settings moving : momenta(problem, lattice, group, base)) {
      Settings halfFilled = conserves ? moving.with(Keys.ONES, problem.sites / 2) : moving;
      Settings singlet = halfFilled.with(SymmetryKeys.SPIN_FLIP, odd ? "odd" : "even");
      boolean atRest =
          !moving.has(SymmetryKeys.MOMENTUM) || moving.text(SymmetryKeys.MOMENTUM).matches("[0x]+");
      sectors.addAll(
          atRest && !group.isEmpty()
              ? split(singlet, group.get(0), problem.sites)
              : List.of(singlet));
      sectors.add(halfFilled.with(SymmetryKeys.SPIN_FLIP, odd ? "even" : "odd"));
      // Anisotropy splits a triplet, and its members with a magnetisation may be the lower ones.
      if (conserves && problem.hamiltonian.bonds().filter(Bonds::isIsotropic).isEmpty()) {
        sectors.add(moving.with(Keys.ONES, problem.sites / 2 - 1));
      }
    }
    return sectors;
  }

  private static List<Settings> split(Settings sector, PointGroup.Operation operation, int sites) {
    int order = Symmetry.permutation(operation.images()).order();
    return IntStream.rangeClosed(0, order / 2)
        .filter(turns -> sites <= SMALL || 2 * turns % order == 0)
        .mapToObj(
            turns ->
                sector.with(SymmetryKeys.CHARACTER, operation.name() + "=" + turns + "/" + order))
        .toList();
  }

  /** A model without translations has one sector that names none. */
  private static List<Settings> momenta(
      GroundStateProblem problem, Lattice lattice, List<PointGroup.Operation> group, Settings job) {
    Supercell cells = lattice.cells();
    if (!job.is(MOMENTA, "auto") && !job.is(MOMENTA, "all")) {
      return job.list(MOMENTA).stream().map(text -> job.with(SymmetryKeys.MOMENTUM, text)).toList();
    }
    List<QuantumNumber> shifts = NamedSymmetries.momentum(lattice, new int[cells.dimension()]);
    if (shifts.isEmpty()
        || !shifts.stream().allMatch(shift -> problem.terms.isSymmetric(shift.symmetry()::image))) {
      return List.of(job);
    }
    double[] classical = problem.classical().z();
    List<int[]> waves =
        cells.waves().stream()
            .filter(
                wave ->
                    IntStream.range(0, wave.length)
                        .allMatch(axis -> wave[axis] == 0 || cells.isPeriodic(axis)))
            .toList();
    int[] ordering =
        Collections.max(
            waves, Comparator.comparingDouble(wave -> weight(classical, lattice, wave)));
    List<QuantumNumbers> taken = new ArrayList<>();
    List<Settings> momenta = new ArrayList<>();
    for (int[] wave : waves) {
      QuantumNumbers own =
          QuantumNumbers.none(problem.sites).with(NamedSymmetries.momentum(lattice, wave));
      boolean wanted =
          job.is(MOMENTA, "all")
              || problem.sites <= SMALL
              || own.isReal()
              || Arrays.equals(wave, ordering);
      if (wanted
          && taken.stream()
              .noneMatch(other -> areAlike(own, other, group, problem.hamiltonian.isReal()))) {
        taken.add(own);
        momenta.add(job.with(SymmetryKeys.MOMENTUM, Supercell.name(wave)));
      }
    }
    return momenta;
  }

  /** That of a wave in a pattern, summed over the sites of the cell. */
  private static double weight(double[] pattern, Lattice lattice, int[] wave) {
    Complex[] sums = Collections.nCopies(lattice.basis(), Complex.ZERO).toArray(Complex[]::new);
    for (int site = 0; site < pattern.length; site++) {
      sums[site % sums.length] =
          sums[site % sums.length].add(
              ComplexUtils.polar2Complex(
                      1, 2 * Math.PI * lattice.cells().turns(wave, lattice.cell(site)))
                  .multiply(pattern[site]));
    }
    return Stream.of(sums).mapToDouble(sum -> Math.pow(sum.abs(), 2)).sum();
  }

  /**
   * Whether the point group, or the complex conjugation of a real H, takes one momentum to the
   * other, so that they have the same levels.
   */
  private static boolean areAlike(
      QuantumNumbers own, QuantumNumbers other, List<PointGroup.Operation> group, boolean real) {
    Map<Symmetry, Double> character = other.character().orElseThrow();
    return Stream.concat(
            Stream.of(Symmetry.identity(own.sites())),
            group.stream().map(operation -> Symmetry.permutation(operation.images())))
        .anyMatch(
            turn ->
                IntStream.of(1, real ? -1 : 1)
                    .anyMatch(
                        sign ->
                            own.generators().stream()
                                .allMatch(
                                    shift ->
                                        QuantumNumber.agree(
                                            sign * shift.turns(),
                                            character.getOrDefault(
                                                turn.inverse().then(shift.symmetry()).then(turn),
                                                Double.NaN)))));
  }
}
