package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.SymmetryKeys;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.PointGroup;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.model.ProductState;
import groundwalk.physics.observable.LuttingerTisza;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * The momenta at which the lowest levels of a model are sought, each as the keys that name it.
 *
 * @param group the lattice's point group
 */
record LowMomenta(GivenHamiltonian given, Lattice lattice, List<PointGroup.Operation> group) {
  /**
   * Up to this size every momentum is cheap. Beyond it a complex one takes several times as long as
   * a real one, and they are many.
   */
  static final int SMALL = 24;

  /** Of those that have the same levels, only the first: a level found twice is no gap. */
  List<Settings> of(Settings job) {
    boolean listed = !job.is(LowSectors.MOMENTA, "auto") && !job.is(LowSectors.MOMENTA, "all");
    if (!listed && !hasMomenta()) {
      return List.of(job);
    }
    List<QuantumNumbers> taken = new ArrayList<>();
    List<Settings> momenta = new ArrayList<>();
    for (String name :
        listed
            ? job.list(LowSectors.MOMENTA)
            : wanted(job).stream().map(Supercell::name).toList()) {
      Settings moving = job.with(SymmetryKeys.MOMENTUM, name);
      QuantumNumbers own = given.inSectorOf(moving).problem().quantumNumbers();
      if ((listed && FormerRule.FEWER_SECTORS.holdsFor(job))
          || taken.stream().noneMatch(other -> areAlike(own, other))) {
        taken.add(own);
        momenta.add(moving);
      }
    }
    return momenta;
  }

  /**
   * Whether the momenta that auto leaves out may hold the lowest excitation. Quantum fluctuations
   * move a classical wave unless a symmetry holds it, and choose among waves that are as low.
   */
  boolean mayMissALevel(Settings job) {
    if (!job.is(LowSectors.MOMENTA, "auto") || lattice.sites() <= SMALL || !hasMomenta()) {
      return false;
    }
    List<QuantumNumbers> tried = wanted(job).stream().map(this::momentum).toList();
    return !given
        .problem()
        .hamiltonian
        .bonds()
        .map(
            bonds ->
                LuttingerTisza.of(lattice, bonds).lowest().stream()
                    .map(
                        wave ->
                            momentum(Arrays.stream(wave).mapToInt(turns -> (int) turns).toArray()))
                    .allMatch(
                        own ->
                            isHeld(own) && tried.stream().anyMatch(other -> areAlike(own, other))))
        .orElse(false);
  }

  private QuantumNumbers momentum(int[] wave) {
    return new QuantumNumbers(lattice.sites(), NamedSymmetries.momentum(lattice, wave));
  }

  /** As at 0 and pi, and at the corners of a hexagonal zone. */
  private boolean isHeld(QuantumNumbers momentum) {
    return momentum.isReal()
        || (lattice.dimension() == 2
            && NamedSymmetries.littleGroup(group, momentum).stream()
                .anyMatch(operation -> operation.symmetry().order() > 2));
  }

  private boolean hasMomenta() {
    List<QuantumNumber> shifts = NamedSymmetries.momentum(lattice, new int[lattice.dimension()]);
    return !shifts.isEmpty()
        && shifts.stream()
            .allMatch(shift -> given.problem().terms.isSymmetric(shift.symmetry()::image));
  }

  private List<int[]> wanted(Settings job) {
    Supercell cells = lattice.cells();
    List<int[]> waves =
        cells.waves().stream()
            .filter(
                wave ->
                    IntStream.range(0, wave.length)
                        .allMatch(axis -> wave[axis] == 0 || cells.isPeriodic(axis)))
            .toList();
    if (job.is(LowSectors.MOMENTA, "all") || lattice.sites() <= SMALL) {
      return waves;
    }
    ProductState order = given.problem().productState();
    List<double[]> patterns =
        FormerRule.FEWER_SECTORS.holdsFor(job)
            ? List.of(given.problem().classical().z())
            : IntStream.range(0, 3).mapToObj(order::along).toList();
    int[] ordering =
        Collections.max(
            waves,
            Comparator.comparingDouble(
                wave -> patterns.stream().mapToDouble(pattern -> weight(pattern, wave)).sum()));
    return waves.stream()
        .filter(wave -> momentum(wave).isReal() || Arrays.equals(wave, ordering))
        .toList();
  }

  /** That of a wave in a pattern, summed over the sites of the cell. */
  private double weight(double[] pattern, int[] wave) {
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
  private boolean areAlike(QuantumNumbers own, QuantumNumbers other) {
    boolean real = given.problem().hamiltonian.isReal();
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
