package groundwalk.physics.exact;

import groundwalk.core.ComplexArray;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.VectorState;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Tells a vector's real support from what a solver left elsewhere. */
public final class Support {
  /** A symmetry sector with less probability than this holds only noise. */
  private static final double EMPTY_SECTOR = 1e-12;

  private Support() {}

  /** Changes the array. {@code rounding} is relative to the largest amplitude. */
  public static VectorState cleaned(
      ComplexArray amplitudes, Operator hamiltonian, double rounding) {
    double largest = 0;
    for (int index = 0; index < amplitudes.length(); index++) {
      largest =
          Math.max(
              largest, Math.max(Math.abs(amplitudes.re[index]), Math.abs(amplitudes.im(index))));
    }
    // Squares of an unnormalised vector could overflow.
    amplitudes.scale(Math.scalb(1.0, -Math.getExponent(largest)));
    VectorState state = without(amplitudes, index -> amplitudes.norm(index) < rounding * rounding);
    if (!Pieces.isAffordable(hamiltonian, state)) {
      return state;
    }
    Pieces sectors =
        new Pieces(
            hamiltonian,
            new Amplitudes(state, new Basis(state.sites(), OptionalInt.empty())),
            false);
    return without(amplitudes, index -> sectors.weightAround(index) < EMPTY_SECTOR);
  }

  private static VectorState without(ComplexArray amplitudes, IntPredicate noise) {
    IntStream.range(0, amplitudes.length())
        .filter(noise)
        .forEach(index -> amplitudes.set(index, 0, 0));
    return new VectorState(amplitudes);
  }
}
