package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.app.catalogue.states.SymmetryKeys;
import groundwalk.core.BadInputException;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.PointGroup;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;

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

  /** Begins a note on every sector, which the gaps then repeat. */
  public static final String MAGNETISED =
      "The ground state may be magnetised, and lie below all these sectors";

  /** Another such note. */
  public static final String FEW_MOMENTA =
      "Only some momenta were tried, and this model's lowest levels may lie at others, so the gaps may be smaller; give --momenta all, or a list.";

  /**
   * On average, in each part of a split sector. With fewer, some part has only one state or two,
   * whose amplitudes in a sum over symmetries are lost in the rounding.
   */
  private static final double FEWEST_STATES = 8;

  private LowSectors() {}

  static Stream<GivenHamiltonian> of(GivenHamiltonian given, Settings job) {
    GroundStateProblem problem = given.problem();
    if (!problem.terms.hasSpinFlipSymmetry()
        || (problem.terms.conservesOnes() && problem.sites % 2 == 1)) {
      throw new BadInputException(
          "singlets and triplets need an even number of sites and no field along Z; compare runs of lanczos with different --ones instead");
    }
    Lattice lattice = Objects.requireNonNullElse(problem.lattice, Lattice.ring(problem.sites));
    LowMomenta momenta =
        new LowMomenta(given, lattice, NamedSymmetries.pointGroup(problem.terms, lattice));
    List<String> notes = new ArrayList<>();
    problem
        .rivalOfHalfFilling()
        .map((MAGNETISED + ": try lanczos with --ones %d.")::formatted)
        .ifPresent(notes::add);
    if (momenta.mayMissALevel(job)) {
      notes.add(FEW_MOMENTA);
    }
    return sectors(given, momenta, job).stream().map(sector -> given.asSector(sector, notes));
  }

  /**
   * Each momentum comes with either parity under the spin flip. Where the ground state is expected,
   * its parity is split by the point group.
   */
  private static List<Settings> sectors(GivenHamiltonian given, LowMomenta momenta, Settings job) {
    GroundStateProblem problem = given.problem();
    List<PointGroup.Operation> group = momenta.group();
    boolean conserves = problem.terms.conservesOnes();
    // A singlet of N spins has the parity of N / 2. Without a conserved number there is none.
    boolean odd = conserves && problem.sites / 2 % 2 == 1;
    Settings base = job.with(Keys.START, "random");
    double largestGroup =
        job.has(StateRequest.STATE)
            ? Double.POSITIVE_INFINITY
            : (conserves
                    ? CombinatoricsUtils.binomialCoefficientDouble(problem.sites, problem.sites / 2)
                    : Math.pow(2, problem.sites))
                / FEWEST_STATES;
    List<Settings> sectors = new ArrayList<>();
    for (Settings moving : momenta.of(base)) {
      Settings halfFilled = conserves ? moving.with(Keys.ONES, problem.sites / 2) : moving;
      Settings singlet = halfFilled.with(SymmetryKeys.SPIN_FLIP, odd ? "odd" : "even");
      QuantumNumbers numbers = given.inSectorOf(singlet).problem().quantumNumbers();
      if (FormerRule.FEWER_SECTORS.holdsFor(job)) {
        sectors.addAll(formerSplit(singlet, group, problem.sites));
      } else if (mayHoldTheGroundState(numbers, conserves)) {
        split(
                numbers,
                NamedSymmetries.littleGroup(group, numbers),
                problem.hamiltonian.isReal(),
                largestGroup)
            .map(
                names ->
                    names.isEmpty()
                        ? singlet
                        : singlet.with(SymmetryKeys.CHARACTER, String.join(",", names)))
            .forEachOrdered(sectors::add);
      } else {
        sectors.add(singlet);
      }
      sectors.add(halfFilled.with(SymmetryKeys.SPIN_FLIP, odd ? "even" : "odd"));
      // Anisotropy splits a triplet, and its members with a magnetisation may be the lower ones.
      if (conserves && problem.hamiltonian.bonds().filter(Bonds::isIsotropic).isEmpty()) {
        sectors.add(moving.with(Keys.ONES, problem.sites / 2 - 1));
      }
    }
    return sectors;
  }

  /**
   * At rest, or at pi along an axis across which an odd number of spins lie (Lieb, Schultz and
   * Mattis 1961).
   */
  private static boolean mayHoldTheGroundState(QuantumNumbers numbers, boolean conserves) {
    return numbers.generators().stream()
        .filter(NamedSymmetries::isTranslation)
        .allMatch(
            shift ->
                QuantumNumber.agree(shift.turns(), 0)
                    || (conserves
                        && shift.isReal()
                        && numbers.sites() / shift.symmetry().order() % 2 == 1));
  }

  /**
   * The eigenvalues that name each part of a sector. An operation is passed over unless its parts
   * fill the whole. A real H has the same levels at an eigenvalue and at its conjugate.
   */
  private static Stream<List<String>> split(
      QuantumNumbers sector, List<QuantumNumber> operations, boolean real, double largestGroup) {
    if (operations.isEmpty()) {
      return Stream.of(List.of());
    }
    QuantumNumber first = operations.get(0);
    List<QuantumNumber> rest = operations.subList(1, operations.size());
    int order = first.symmetry().order();
    IntFunction<QuantumNumbers> part =
        turns -> sector.with(List.of(first.withTurns((double) turns / order)));
    List<Integer> possible =
        IntStream.range(0, order).filter(turns -> part.apply(turns).order() > 0).boxed().toList();
    if (possible.size() < 2
        || possible.size() * sector.order() > largestGroup
        || part.apply(possible.get(0)).order() != possible.size() * sector.order()) {
      return split(sector, rest, real, largestGroup);
    }
    return possible.stream()
        .filter(turns -> !(real && sector.isReal()) || 2 * turns <= order)
        .flatMap(
            turns ->
                split(part.apply(turns), rest, real, largestGroup)
                    .map(
                        names ->
                            Stream.concat(
                                    Stream.of(first.name() + "=" + turns + "/" + order),
                                    names.stream())
                                .toList()));
  }

  private static List<Settings> formerSplit(
      Settings sector, List<PointGroup.Operation> group, int sites) {
    if (group.isEmpty()
        || (sector.has(SymmetryKeys.MOMENTUM)
            && !sector.text(SymmetryKeys.MOMENTUM).matches("[0x]+"))) {
      return List.of(sector);
    }
    int order = Symmetry.permutation(group.get(0).images()).order();
    return IntStream.rangeClosed(0, order / 2)
        .filter(turns -> sites <= LowMomenta.SMALL || 2 * turns % order == 0)
        .mapToObj(
            turns ->
                sector.with(
                    SymmetryKeys.CHARACTER, group.get(0).name() + "=" + turns + "/" + order))
        .toList();
  }
}
