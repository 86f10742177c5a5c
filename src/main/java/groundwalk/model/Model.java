package groundwalk.model;

import java.io.Serializable;
import java.util.OptionalDouble;

/** A Hamiltonian with the state to sample. Immutable. */
public interface Model extends Serializable {
  Operator hamiltonian();

  State state();

  default int sites() {
    return state().sites();
  }

  /** A power of two near the chain time in which each site moves about once. */
  double timeUnit();

  /** The fixed-node chain, started at {@code bits}. */
  default Dynamics fixedNode(byte[] bits, Kernel kernel) {
    return new GenericKernel(hamiltonian(), state().walker(bits));
  }

  /** Known answers, for display beside the estimates. No estimate may use them. */
  default OptionalDouble exactEnergy() {
    return OptionalDouble.empty();
  }

  /** The mean of Z_k Z_(k + distance) over the ring. */
  default OptionalDouble exactZz(int distance) {
    return OptionalDouble.empty();
  }

  default OptionalDouble exactValue(PauliString pauli) {
    return OptionalDouble.empty();
  }
}
