package groundwalk.physics.haldaneshastry;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.Variant;
import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.physics.state.Walker;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * The paper's corrupted state: every amplitude of the normalised ground state gets Gaussian noise
 * of standard deviation kappa / 2^L. The Hamiltonian conserves the number of ones, so chains stay
 * at half filling, and the state is cut to that sector once its distance is known.
 */
public final class NoisyRing implements Model, ExactAnswers {
  public static final int MAX_SITES = 24;

  private final HaldaneShastry clean;
  private final VectorState state;
  private final Variant variant;

  /** One seed gives one direction of noise, whatever its strength. */
  public NoisyRing(HaldaneShastry clean, double noise, long seed) {
    this.clean = clean;
    int sites = clean.sites();
    RandomStream random = RandomStream.stream(seed, "noise/" + sites);
    double logNorm = clean.logNorm().orElseThrow();
    double[] exact = new double[1 << sites];
    double[] noisy = new double[exact.length];
    MutableComplex log = new MutableComplex();
    double inside = 0;
    double outside = 0;
    for (int index = 0; index < exact.length; index++) {
      double error = noise / exact.length * random.gaussian();
      if (2 * Integer.bitCount(index) == sites) {
        clean.logAmplitude(Bits.ofIndex(index, sites), log);
        exact[index] = (log.im == 0 ? 1 : -1) * StrictMath.exp(log.re - logNorm / 2);
        noisy[index] = exact[index] + error;
        inside += noisy[index] * noisy[index];
      } else {
        outside += error * error;
      }
    }
    double all = inside + outside;
    variant =
        Variant.noisy(
            noise, distance(exact, noisy, all) + outside / all / 2, distance(exact, noisy, inside));
    state = new VectorState(new ComplexArray(noisy, null));
  }

  private static double distance(double[] exact, double[] noisy, double norm) {
    double sum = 0;
    for (int index = 0; index < exact.length; index++) {
      sum += Math.abs(exact[index] * exact[index] - noisy[index] * noisy[index] / norm);
    }
    return sum / 2;
  }

  @Override
  public Operator hamiltonian() {
    return clean.hamiltonian();
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public double timeUnit() {
    return clean.timeUnit();
  }

  @Override
  public ExactAnswers known() {
    return this;
  }

  @Override
  public OptionalInt ones() {
    return clean.ones();
  }

  /** Noise changes signs, and so the fixed-node Hamiltonian's graph. */
  @Override
  public Optional<Dynamics> metropolis(Walker walker, boolean fixedNode) {
    return fixedNode ? Optional.empty() : clean.metropolis(walker, false);
  }

  @Override
  public Variant variant() {
    return variant;
  }

  @Override
  public OptionalDouble zz(int distance) {
    return OptionalDouble.of(state.zz(distance));
  }

  @Override
  public OptionalDouble value(PauliString pauli) {
    return OptionalDouble.of(state.expectation(new PauliSum(Map.of(pauli, 1.0))));
  }
}
