package groundwalk.physics.model;

import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.observable.Controls;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.GenericControls;
import groundwalk.physics.observable.QuantumSystem;
import groundwalk.physics.operator.Automorphisms;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;

/** A Hamiltonian with the state to sample. Immutable. Each default serves any model. */
public interface Model extends QuantumSystem, Serializable {
  /** A power of two near the chain time in which each site moves about once. */
  double timeUnit();

  /** The same in the units of one over H, if the chain has a clock of its own. */
  default double spectralTime() {
    return timeUnit();
  }

  /** The number of ones, if H conserves it and the model is that one sector. */
  default OptionalInt ones() {
    return OptionalInt.empty();
  }

  /** The symmetry sector that the user has named, which need not hold the ground state. */
  default QuantumNumbers quantumNumbers() {
    return QuantumNumbers.none(sites());
  }

  /** The number of ones, if the user did not choose it and might have meant another. */
  default OptionalInt unaskedSector() {
    return OptionalInt.empty();
  }

  /**
   * The number of ones to try next, if the user chose none and the ground state may have another.
   */
  default OptionalInt rivalSector() {
    return OptionalInt.empty();
  }

  /** What the best product state says, if the model takes a state. */
  default Optional<ClassicalOrder> classical() {
    return Optional.empty();
  }

  /** Whether the state is cut to the sector of {@link #classical}, beyond its number of ones. */
  default boolean hasAllCharges() {
    return false;
  }

  /** What the user should hear of how the files were read. */
  default List<String> notes() {
    return List.of();
  }

  /** Generators of the maps of sites and spins that leave H the same. */
  default List<Symmetry> automorphisms() {
    return Automorphisms.of(hamiltonian(), sites());
  }

  default Variant variant() {
    return Variant.PLAIN;
  }

  /** The fixed-node chain, started at {@code bits}. */
  default Dynamics fixedNode(byte[] bits, KernelChoice kernel) {
    return new GenericDynamics(hamiltonian(), state().walker(bits));
  }

  /** The chain as the optimiser and the projector need it. */
  default GuidedDynamics guided(byte[] bits, KernelChoice kernel, Rates rates) {
    return new GenericDynamics(hamiltonian(), state().walker(bits), rates);
  }

  /** Whether {@link #guided} has a tuned kernel. */
  default boolean hasLatticeKernel() {
    return false;
  }

  /** Whether the state is meant to be approximate, so that this needs no warning. */
  default boolean isVariational() {
    return false;
  }

  /** A tuned Metropolis chain on the graph of H, or of the fixed-node Hamiltonian. */
  default Optional<Dynamics> metropolis(Walker walker, boolean fixedNode) {
    return Optional.empty();
  }

  /** The fixed-node chain's control variates, if any of these observables can use them. */
  default Optional<Controls> controls(KernelChoice kernel, List<Estimator> observables) {
    return GenericControls.of(this, timeUnit(), observables);
  }

  /** Functions of the sites with a 1 that are known to relax last. */
  default List<ToDoubleFunction<BitSet>> slowModes() {
    return List.of();
  }

  /**
   * Whether a random start has its slow modes in equilibrium, as far as these estimators can tell.
   */
  default boolean startsSettled(List<Estimator> estimators) {
    return false;
  }

  /** Very roughly what a jump, or else a Metropolis proposal, costs. */
  default double nanoseconds(boolean jump) {
    return 20.0 * hamiltonian().connections();
  }
}
