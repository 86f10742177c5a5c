package groundwalk.method.ansatz;

import groundwalk.core.RandomStream;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * An ansatz laid out for one Hamiltonian: a map from real parameters to states. A complex parameter
 * counts as two real ones.
 */
public interface Parametrisation extends Serializable {
  /** The number of real parameters. */
  int size();

  /** What sets its {@link #start} apart, in a few words for the report. */
  String origin();

  /** Whether the derivatives of log psi have imaginary parts. */
  boolean isComplex();

  /**
   * The sites on which a 1 gives a minus sign, if that fixes every sign; nothing if the parameters
   * can change signs.
   */
  Optional<List<Integer>> fixedSigns();

  /** Whether log psi is linear in the parameters, so that scaling them raises psi to a power. */
  default boolean isLogLinear() {
    return false;
  }

  /** If it is: the parameters that add (d.s)^2 / 2 to log psi, but for a constant. */
  default double[] square(double[] d) {
    return new double[size()];
  }

  State state(double[] parameters);

  StoredState stored(double[] parameters);

  /** The parameters of the member that is nearest to a stored state of the same ansatz. */
  double[] parameters(StoredState stored);

  /**
   * A start that assumes no order. It draws noise, which breaks the symmetries that would hold the
   * parameters.
   */
  double[] start(GroundStateProblem problem, RandomStream random);

  /**
   * With noise that breaks the symmetries which the ties allow it to break. Takes its size, as a
   * share of the amplitudes'.
   */
  default double[] shaken(double[] parameters, double share, RandomStream random) {
    return parameters;
  }

  /**
   * What to add to a start, so that it is near the product state exp(sum of a_i s_i) with these
   * fields a.
   */
  double[] order(double[] fields);

  /** Takes a state that {@link #state} has made. */
  Derivatives derivatives(State state);

  Cost cost(Operator hamiltonian);

  /** The derivatives of log psi by the parameters, at the walkers of one state. For one thread. */
  interface Derivatives {
    /** Sets their real parts, and their imaginary parts if they have any. */
    void at(Walker walker, double[] re, double[] im);
  }

  /**
   * Very roughly, the nanoseconds of one jump of the chain, and of the derivatives at one sample.
   */
  record Cost(double jump, double derivatives) {
    /** For a sum of so many such states. */
    public Cost times(int terms) {
      return new Cost(terms * jump, terms * derivatives);
    }
  }
}
