package groundwalk.physics.model;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.Fillings;
import groundwalk.physics.operator.Parities;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.physics.state.SymmetryProbe;
import groundwalk.physics.state.SymmetryProjector;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Hamiltonian that still needs a state, in one of its sectors. It keeps what it has found out.
 */
public final class GroundStateProblem {
  /** The random starts that show whether a formula has weight outside its sector. */
  private static final int PROBES = 32;

  /** Stands for the Hamiltonian in messages. */
  public final String name;

  public final int sites;
  public final PauliTerms terms;
  public final PauliSum hamiltonian;
  public final @Nullable Lattice lattice;
  public final @Nullable Integer ones;

  private final SectorChoice choice;
  private final Symmetries symmetries;

  /**
   * The mean-field minima for each constraint so far. All sectors of one Hamiltonian share them.
   */
  private final Map<Optional<Fillings>, List<ProductState>> searched;

  private @Nullable ClassicalOrder classical;

  public GroundStateProblem(
      String name, PauliTerms terms, @Nullable Lattice lattice, SectorChoice choice) {
    this(name, terms, lattice, choice, null);
  }

  private GroundStateProblem(
      String name,
      PauliTerms terms,
      @Nullable Lattice lattice,
      SectorChoice choice,
      @Nullable GroundStateProblem earlier) {
    this.name = name;
    this.terms = terms;
    this.lattice = lattice;
    this.choice = choice;
    sites = terms.sites();
    ones = choice.ones();
    hamiltonian =
        earlier != null && Objects.equals(earlier.ones, ones)
            ? earlier.hamiltonian
            : new PauliSum(terms.coefficients(), ones != null);
    symmetries = earlier == null ? new Symmetries(hamiltonian, sites) : earlier.symmetries;
    searched = earlier == null ? new ConcurrentHashMap<>() : earlier.searched;
  }

  /** The same Hamiltonian with another choice of sector. */
  public GroundStateProblem in(SectorChoice other) {
    return new GroundStateProblem(name, terms, lattice, other, this);
  }

  /** The same without the named symmetry sector. */
  public GroundStateProblem withoutQuantumNumbers() {
    return choice.numbers().isEmpty() ? this : in(choice.withNumbers(QuantumNumbers.none(sites)));
  }

  /** In the sector of {@link #withFormula}, if H conserves the number of ones and none is fixed. */
  public GroundStateProblem inOneSector() {
    return ones == null && terms.conservesOnes() ? in(choice.withOnes(sites / 2)) : this;
  }

  public OptionalInt sector() {
    return ones == null ? OptionalInt.empty() : OptionalInt.of(ones);
  }

  /** As {@link Model#automorphisms}. */
  public List<Symmetry> automorphisms() {
    return symmetries.generators();
  }

  /** The product states that have these numbers of ones on average, or any, with the best first. */
  List<ProductState> meanField(@Nullable Fillings fillings) {
    return searched.computeIfAbsent(
        Optional.ofNullable(fillings),
        key -> new MeanFieldSearch(terms.coefficients(), sites, fillings).minima(hamiltonian));
  }

  /** The best product state, at half filling if the number of ones is conserved. */
  public ProductState productState() {
    return meanField(terms.conservesOnes() ? Fillings.of(sites, sites / 2) : null).get(0);
  }

  public synchronized ClassicalOrder classical() {
    if (classical == null) {
      Integer conserved = ones == null && terms.conservesOnes() ? Integer.valueOf(sites / 2) : ones;
      classical = ClassicalOrder.of(this, conserved, choice.member());
      if (choice.binding() && classical.charges() == null) {
        throw new BadInputException(
            name + " conserves no parity or number of ones; remove --sector");
      }
    }
    return classical;
  }

  /** The sector in which a state is optimised, if H conserves anything. */
  public @Nullable Charges charges() {
    return choice.allCharges()
        ? classical().charges()
        : ones == null ? null : Fillings.of(sites, ones);
  }

  /** Whether a symmetry maps that sector onto itself. */
  public boolean keepsCharges(Symmetry symmetry) {
    Charges charges = charges();
    RandomStream random = RandomStream.stream(0, "sector");
    return charges == null
        || Stream.generate(() -> charges.random(random))
            .limit(PROBES)
            .allMatch(bits -> charges.objectionTo(symmetry.apply(bits)).isEmpty());
  }

  /** The symmetry sector that the user has named. */
  public QuantumNumbers quantumNumbers() {
    return choice.numbers();
  }

  /**
   * Whether it holds any state. Only on a few sites can it be empty, and the random strings then
   * miss no orbit.
   */
  public boolean hasStates() {
    RandomStream random = RandomStream.stream(0, "sector");
    return Stream.generate(
            () -> ones == null ? Bits.random(sites, random) : Bits.random(sites, ones, random))
        .limit(PROBES * PROBES)
        .anyMatch(choice.numbers()::allow);
  }

  /** The named sector, for a state that is kept to the {@link #charges}. */
  public QuantumNumbers numbersWithinCharges() {
    for (QuantumNumber number : choice.numbers().generators()) {
      if (!keepsCharges(number.symmetry())) {
        throw new BadInputException(
            "the symmetry "
                + number.name()
                + " leads out of the sector of --ones or --sector; choose another of those, or leave the symmetry out");
      }
    }
    return choice.numbers();
  }

  /** A state's part in the named symmetry sector, which is the state itself if it lies there. */
  private State projected(State state) {
    QuantumNumbers numbers = choice.numbers();
    if (numbers.isEmpty()) {
      return state;
    }
    SymmetryProbe probe = new SymmetryProbe(state);
    QuantumNumbers own =
        probe.among(
            numbers.character().orElseThrow().keySet().stream()
                .map(element -> new QuantumNumber("", element, 0))
                .toList());
    SymmetryProjector projector =
        numbers.with(own.generators()).character().isEmpty()
            ? null
            : SymmetryProjector.of(numbers, own);
    if (projector == null || probe.cancelsUnder(projector)) {
      throw new BadInputException(
          "the state has no part with "
              + NamedSymmetries.describe(lattice, numbers.generators(), List.of())
              + "; leave those keys out, or optimise a new state with them");
    }
    return projector.apply(state);
  }

  /** The number of ones to try, if the ground state may not lie at half filling. */
  public Optional<Integer> rivalOfHalfFilling() {
    return Optional.ofNullable(
        terms.conservesOnes() ? ClassicalOrder.rivalFilling(this, sites / 2) : null);
  }

  /** Whether the sector is more than a number of ones. */
  public boolean hasFurtherCharges() {
    return charges() instanceof Parities
        || (charges() instanceof Fillings fillings && fillings.pieces().size() > 1);
  }

  /**
   * Gives a model of this Hamiltonian its sector and its lattice. Takes whether the user's state
   * lost weight to the sector.
   */
  public GeneralModel completed(GeneralModel model, boolean cut) {
    if (choice.binding() && hasFurtherCharges()) {
      throw new BadInputException(
          "sector applies only to a state that is optimised, a network or a class; remove it, or choose the number of ones with --ones");
    }
    State part = projected(model.state());
    return described(
        part.equals(model.state()) ? model : GeneralModel.of(hamiltonian, part), cut, false, false);
  }

  /** Takes a state that was optimised in the sector, whatever it is outside. */
  public GeneralModel withOptimised(State state) {
    return inSector(state, true);
  }

  /**
   * A formula has amplitudes in every sector, but was trained in one, and chains cannot leave it.
   */
  public GeneralModel withFormula(State state) {
    return inSector(state, false);
  }

  private GeneralModel inSector(State state, boolean optimised) {
    RandomStream random = RandomStream.stream(0, "sector");
    boolean cut =
        ones == null
            ? new SpotChecks(hamiltonian, state).spansConservedSectors()
            : Stream.generate(() -> state.randomStart(random))
                .limit(PROBES)
                .anyMatch(bits -> Bits.weight(bits) != ones);
    // A user's network is often meant to span the parities, and mh-local samples them all.
    boolean further =
        hasFurtherCharges()
            && (optimised
                || choice.binding()
                || (charges() instanceof Fillings && (cut || ones != null)));
    State confined =
        further
            ? new Sector(state, Objects.requireNonNull(charges()))
            : cut ? new Sector(state, ones == null ? sites / 2 : ones) : state;
    return described(
        GeneralModel.of(hamiltonian, projected(confined)), cut && !optimised, further, optimised);
  }

  private GeneralModel described(
      GeneralModel model, boolean lostWeight, boolean allCharges, boolean variational) {
    OptionalInt filling = ones == null ? model.state().cutTo() : sector();
    Integer rival =
        choice.named() || filling.isEmpty()
            ? null
            : ClassicalOrder.rivalFilling(this, filling.getAsInt());
    boolean doubtful = rival != null || (lostWeight && !choice.named());
    return model.in(
        new GeneralModel.Context(
            ones,
            doubtful,
            rival,
            allCharges,
            variational,
            lattice,
            choice.numbers().isEmpty() ? classical() : classical().withoutCeiling(),
            symmetries,
            choice.numbers()),
        Stream.concat(
                model.notes().stream(), Stream.ofNullable(allCharges ? classical().guess() : null))
            .toList());
  }
}
