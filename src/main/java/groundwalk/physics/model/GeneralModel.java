package groundwalk.physics.model;

import groundwalk.core.Bits;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.BondKernel;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.observable.Controls;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.State;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Any Hamiltonian with any state. */
public final class GeneralModel implements Model {
  private static final long serialVersionUID = 1L;

  /** The random columns of H over which the time unit is averaged. */
  private static final int COLUMNS = 16;

  /**
   * What a model takes from its {@link GroundStateProblem}. The methods of {@link Model} describe
   * the parts.
   *
   * @param doubtfulOnes whether the job left the number of ones open, and might have meant another
   */
  record Context(
      @Nullable Integer ones,
      boolean doubtfulOnes,
      @Nullable Integer rivalOnes,
      boolean allCharges,
      boolean variational,
      @Nullable Lattice lattice,
      @Nullable ClassicalOrder classical,
      Symmetries symmetries,
      QuantumNumbers numbers)
      implements Serializable {}

  private final StateAnswers known;
  private final Context context;
  private final List<String> notes;
  private final Operator hamiltonian;
  private final State state;
  private final double timeUnit;
  private final Variant variant;

  /** Built where it is used, as its tables are larger than the state. */
  private transient @Nullable Supplier<Optional<BondKernel>> tables;

  private GeneralModel(
      StateAnswers known, Context context, List<String> notes, double timeUnit, Variant variant) {
    this.variant = variant;
    this.known = known;
    this.context = context;
    this.notes = List.copyOf(notes);
    this.timeUnit = timeUnit;
    hamiltonian = known.hamiltonian();
    state = known.state();
  }

  public static GeneralModel of(Operator hamiltonian, State state) {
    return of(new StateAnswers(hamiltonian, state, null, null, false), null);
  }

  public static GeneralModel ofGroundState(
      Operator hamiltonian, State state, double energy, double gap) {
    return of(new StateAnswers(hamiltonian, state, energy, gap, false), null);
  }

  /** For the lowest level of a symmetry sector, with the gap to its next. */
  public static GeneralModel ofSector(Operator hamiltonian, State state, double gap) {
    return of(new StateAnswers(hamiltonian, state, null, gap, false), null);
  }

  /** For a ground state of total spin zero, which has half its bits 1. */
  public static GeneralModel ofSinglet(Operator hamiltonian, State state, double energy) {
    return of(new StateAnswers(hamiltonian, state, energy, null, true), state.sites() / 2);
  }

  private static GeneralModel of(StateAnswers known, @Nullable Integer ones) {
    int sites = known.state().sites();
    Symmetries symmetries = new Symmetries(known.hamiltonian(), sites);
    return new GeneralModel(
        known,
        new Context(
            ones, false, null, false, false, null, null, symmetries, QuantumNumbers.none(sites)),
        List.of(),
        timeUnit(known.hamiltonian(), sites),
        Variant.PLAIN);
  }

  /** A copy that belongs to a problem. */
  GeneralModel in(Context other, List<String> otherNotes) {
    return new GeneralModel(known, other, otherNotes, timeUnit, variant);
  }

  /** A copy at one point of a sweep. */
  public GeneralModel as(Variant other) {
    return new GeneralModel(known, context, notes, timeUnit, other);
  }

  @Override
  public Variant variant() {
    return variant;
  }

  /** A copy with these notes in place of its own. */
  public GeneralModel withNotes(List<String> others) {
    return in(context, others);
  }

  @Override
  public Operator hamiltonian() {
    return hamiltonian;
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public ExactAnswers known() {
    return known;
  }

  @Override
  public double timeUnit() {
    return timeUnit;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public OptionalInt ones() {
    return context.ones == null ? OptionalInt.empty() : OptionalInt.of(context.ones);
  }

  @Override
  public QuantumNumbers quantumNumbers() {
    return context.numbers;
  }

  @Override
  public OptionalInt unaskedSector() {
    return context.ones == null
        ? state.cutTo()
        : context.doubtfulOnes ? ones() : OptionalInt.empty();
  }

  @Override
  public OptionalInt rivalSector() {
    return context.rivalOnes == null ? OptionalInt.empty() : OptionalInt.of(context.rivalOnes);
  }

  @Override
  public Optional<ClassicalOrder> classical() {
    return Optional.ofNullable(context.classical);
  }

  @Override
  public boolean hasAllCharges() {
    return context.allCharges;
  }

  @Override
  public Optional<Lattice> lattice() {
    return Optional.ofNullable(context.lattice);
  }

  @Override
  public boolean isVariational() {
    return context.variational;
  }

  @Override
  public List<Symmetry> automorphisms() {
    return context.symmetries.generators();
  }

  private synchronized Optional<BondKernel> tables() {
    if (tables == null) {
      Optional<BondKernel> built = BondKernel.of(hamiltonian, state);
      tables = () -> built;
    }
    return tables.get();
  }

  @Override
  public boolean hasLatticeKernel() {
    return tables().isPresent();
  }

  @Override
  public Dynamics fixedNode(byte[] bits, KernelChoice kernel) {
    return guided(bits, kernel, Rates.FIXED_NODE);
  }

  @Override
  public GuidedDynamics guided(byte[] bits, KernelChoice kernel, Rates rates) {
    return kernel == KernelChoice.GENERIC || tables().isEmpty()
        ? Model.super.guided(bits, kernel, rates)
        : tables().orElseThrow().dynamics(bits, kernel.vectorised(), rates);
  }

  /** The generic controls would cost a lattice many times what they gain. */
  @Override
  public Optional<Controls> controls(KernelChoice kernel, List<Estimator> observables) {
    return context.lattice == null ? Model.super.controls(kernel, observables) : Optional.empty();
  }

  @Override
  public double nanoseconds(boolean jump) {
    if (state.isBatched()) {
      // About half the operator's moves apply to a string.
      return jump
          ? state.ratioNanoseconds() * (1 + hamiltonian.connections() / 2.0)
          : state.loneRatioNanoseconds();
    }
    return jump && tables().isPresent()
        ? state.summands() * (60 + hamiltonian.connections() / 4.0) + state.walkerBytes() / 64
        : state.summands() * Model.super.nanoseconds(jump);
  }

  /** From a column's entries, whose sum bounds the mean jump rate in any state. */
  public static double timeUnit(Operator hamiltonian, int sites) {
    RandomStream random = RandomStream.stream(0, "time unit");
    double[] sum = {0};
    for (int trial = 0; trial < COLUMNS; trial++) {
      hamiltonian.connect(
          Bits.random(sites, random),
          new Flips(sites),
          (flips, re, im) -> sum[0] += Math.hypot(re, im));
    }
    return sum[0] == 0 ? 1 : Numbers.powerOfTwoAtMost(sites / (sum[0] / COLUMNS));
  }
}
