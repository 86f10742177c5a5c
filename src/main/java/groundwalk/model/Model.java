package groundwalk.model;

import groundwalk.dynamics.Dynamics;
import groundwalk.dynamics.GenericDynamics;
import groundwalk.dynamics.GuidedDynamics;
import groundwalk.dynamics.KernelChoice;
import groundwalk.dynamics.Rates;
import groundwalk.measure.Controls;
import groundwalk.measure.GenericControls;
import groundwalk.measure.Signal;
import groundwalk.measure.Subject;
import groundwalk.state.Walker;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;

/** A Hamiltonian with the state to sample. Immutable. Each default serves any model. */
public interface Model extends Subject, Serializable {
  /** A power of two near the chain time in which each site moves about once. */
  double timeUnit();

  /** The number of ones, if H conserves it and the model is that one sector. */
  default OptionalInt ones() {
    return OptionalInt.empty();
  }

  /** The number of ones, if the user did not choose it and might have meant another. */
  default OptionalInt unaskedSector() {
    return OptionalInt.empty();
  }

  /** What the best product state says, if the model takes a state. */
  default Optional<Classical> classical() {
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

  /** Whether the state is meant to be approximate, so that this needs no warning. */
  default boolean isVariational() {
    return false;
  }

  /** A tuned Metropolis chain on the graph of H, or of the fixed-node Hamiltonian. */
  default Optional<Dynamics> metropolis(Walker walker, boolean fixedNode) {
    return Optional.empty();
  }

  /** The fixed-node chain's control variates, if any of these observables can use them. */
  default Optional<Controls> controls(KernelChoice kernel, List<Signal> observables) {
    return GenericControls.of(this, timeUnit(), observables);
  }

  /** Functions of the sites with a 1 that are known to relax last. */
  default List<ToDoubleFunction<BitSet>> slowModes() {
    return List.of();
  }

  /** Whether a random start has its slow modes in equilibrium, as far as these signals can tell. */
  default boolean startsSettled(List<Signal> signals) {
    return false;
  }

  /** Very roughly what a jump, or else a Metropolis proposal, costs. */
  default double nanoseconds(boolean jump) {
    return 20.0 * hamiltonian().connections();
  }
}
