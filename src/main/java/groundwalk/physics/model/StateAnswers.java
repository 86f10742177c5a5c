package groundwalk.physics.model;

import groundwalk.core.Bits;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a state: what its maker says, and what a sum over its amplitudes gives.
 *
 * @param groundEnergy null unless the state is the ground state
 * @param gap above the ground state, or above the lowest level of a symmetry sector
 * @param singlet whether its maker knows that its total spin is zero
 */
record StateAnswers(
    Operator hamiltonian,
    State state,
    @Nullable Double groundEnergy,
    @Nullable Double gap,
    boolean singlet)
    implements ExactAnswers, Serializable {
  /** Up to this size, exact values are summed over a state vector. */
  private static final int SUMMED_SITES = 20;

  @Override
  public boolean isGroundState() {
    return groundEnergy != null;
  }

  @Override
  public boolean isSinglet() {
    return singlet
        || (isGroundState() && state.vector().filter(VectorState::isSinglet).isPresent());
  }

  @Override
  public OptionalDouble spectralGap() {
    return gap == null || !isGroundState() ? OptionalDouble.empty() : OptionalDouble.of(gap);
  }

  @Override
  public OptionalDouble sectorGap() {
    return gap == null || isGroundState() ? OptionalDouble.empty() : OptionalDouble.of(gap);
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
    int sites = state.sites();
    return summed(
        vector ->
            IntStream.range(0, 1 << sites)
                .filter(index -> vector.probability(index) > 0)
                .mapToDouble(
                    index ->
                        vector.probability(index)
                            * estimator.value(List.of(vector.walker(Bits.ofIndex(index, sites)))))
                .sum());
  }

  private OptionalDouble summed(ToDoubleFunction<VectorState> sum) {
    return state.vector().stream()
        .filter(vector -> state.sites() <= SUMMED_SITES)
        .mapToDouble(sum)
        .findAny();
  }
}
