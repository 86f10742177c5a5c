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
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Any Hamiltonian with any state. Its {@code with} methods are for whoever builds it. */
public final class GeneralModel implements Model, ExactAnswers {
  /** Up to this size, exact values are summed over a state vector. */
  private static final int SUMMED_SITES = 20;

  private final Operator hamiltonian;
  private final State state;
  private final double timeUnit;
  private @Nullable Double groundEnergy;
  private @Nullable Double gap;
  private @Nullable Integer ones;
  private @Nullable Lattice lattice;
  private @Nullable ClassicalOrder classical;
  private boolean allCharges;
  private boolean variational;
  private boolean singlet;
  private boolean doubtfulSector;
  private final List<String> notes = new ArrayList<>();

  /** Built where it is used, as its tables are larger than the state. */
  private transient @Nullable Supplier<Optional<BondKernel>> tables;

  private GeneralModel(Operator hamiltonian, State state) {
    this.hamiltonian = hamiltonian;
    this.state = state;
    timeUnit = timeUnit(hamiltonian, state.sites());
  }

  public static GeneralModel of(Operator hamiltonian, State state) {
    return new GeneralModel(hamiltonian, state);
  }

  public GeneralModel withGroundEnergy(double energy, @Nullable Double knownGap) {
    groundEnergy = energy;
    gap = knownGap;
    return this;
  }

  public GeneralModel withOnes(@Nullable Integer sector) {
    ones = sector;
    return this;
  }

  GeneralModel withDoubtfulSector(boolean doubtful) {
    doubtfulSector = doubtful;
    return this;
  }

  @Override
  public OptionalInt unaskedSector() {
    return ones == null ? state.cutTo() : doubtfulSector ? ones() : OptionalInt.empty();
  }

  public GeneralModel withNotes(List<String> further) {
    notes.addAll(further);
    return this;
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }

  GeneralModel withClassical(ClassicalOrder best) {
    classical = best;
    return this;
  }

  @Override
  public Optional<ClassicalOrder> classical() {
    return Optional.ofNullable(classical);
  }

  GeneralModel withAllCharges() {
    allCharges = true;
    classical().map(ClassicalOrder::guess).ifPresent(notes::add);
    return this;
  }

  @Override
  public boolean hasAllCharges() {
    return allCharges;
  }

  GeneralModel withLattice(@Nullable Lattice geometry) {
    lattice = geometry;
    return this;
  }

  public GeneralModel withSingletState() {
    singlet = true;
    return this;
  }

  @Override
  public boolean isSinglet() {
    return singlet
        || (isGroundState() && state.vector().filter(VectorState::isSinglet).isPresent());
  }

  public GeneralModel withVariationalState() {
    variational = true;
    return this;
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
  public double timeUnit() {
    return timeUnit;
  }

  @Override
  public Optional<Lattice> lattice() {
    return Optional.ofNullable(lattice);
  }

  @Override
  public boolean isVariational() {
    return variational;
  }

  private synchronized Optional<BondKernel> tables() {
    if (tables == null) {
      Optional<BondKernel> built = BondKernel.of(hamiltonian, state);
      tables = () -> built;
    }
    return tables.get();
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
    return lattice == null ? Model.super.controls(kernel, observables) : Optional.empty();
  }

  @Override
  public double nanoseconds(boolean jump) {
    return jump && tables().isPresent()
        ? 60 + hamiltonian.connections() / 4.0 + state.walkerBytes() / 64
        : Model.super.nanoseconds(jump);
  }

  /** From a column's entries, whose sum bounds the mean jump rate in any state. */
  public static double timeUnit(Operator hamiltonian, int sites) {
    RandomStream random = RandomStream.stream(0, "time unit");
    double[] sum = {0};
    int trials = 16;
    for (int trial = 0; trial < trials; trial++) {
      hamiltonian.connect(
          Bits.random(sites, random),
          new Flips(sites),
          (flips, re, im) -> sum[0] += Math.hypot(re, im));
    }
    return sum[0] == 0 ? 1 : Numbers.powerOfTwoAtMost(sites / (sum[0] / trials));
  }

  @Override
  public ExactAnswers known() {
    return this;
  }

  @Override
  public OptionalInt ones() {
    return ones == null ? OptionalInt.empty() : OptionalInt.of(ones);
  }

  @Override
  public boolean isGroundState() {
    return groundEnergy != null;
  }

  @Override
  public OptionalDouble spectralGap() {
    return gap == null ? OptionalDouble.empty() : OptionalDouble.of(gap);
  }

  @Override
  public OptionalDouble energy() {
    return groundEnergy == null
        ? summed(vector -> vector.expectation(hamiltonian))
        : OptionalDouble.of(groundEnergy);
  }

  @Override
  public OptionalDouble zz(int distance) {
    return summed(vector -> vector.zz(distance));
  }

  @Override
  public OptionalDouble value(PauliString pauli) {
    return summed(vector -> vector.expectation(new PauliSum(Map.of(pauli, 1.0))));
  }

  @Override
  public OptionalDouble mean(Estimator estimator) {
    return summed(
        vector ->
            IntStream.range(0, 1 << sites())
                .filter(index -> vector.probability(index) > 0)
                .mapToDouble(
                    index ->
                        vector.probability(index)
                            * estimator.value(List.of(vector.walker(Bits.ofIndex(index, sites())))))
                .sum());
  }

  private OptionalDouble summed(ToDoubleFunction<VectorState> sum) {
    return state.vector().stream()
        .filter(vector -> sites() <= SUMMED_SITES)
        .mapToDouble(sum)
        .findAny();
  }
}
