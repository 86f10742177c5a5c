package groundwalk.method.chain;

import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Operator;
import java.util.Optional;

/** How one kind of chain samples a model. */
public interface SamplingRule {
  Dynamics dynamics(Model model, byte[] bits, KernelChoice kernel);

  /** A power of two near the time in which each site moves once. */
  double timeUnit(Model model);

  /** Very roughly the cost of a unit of chain time: enough to weigh points and size tasks. */
  double nanoseconds(Model model);

  /** Its moves, unless they are known to reach the whole state, as H's do in a ground state. */
  default Optional<Operator> doubtfulMoves(Model model) {
    return model.known().isGroundState() ? Optional.empty() : Optional.of(model.hamiltonian());
  }

  /** Whether a move is closed where the state's sign is against it. */
  default boolean heedsSigns() {
    return false;
  }
}
