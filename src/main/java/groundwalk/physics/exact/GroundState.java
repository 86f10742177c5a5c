package groundwalk.physics.exact;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Numbers;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.operator.Operator;
import java.util.List;
import java.util.OptionalInt;

/** Finds the ground state of a small system. */
public final class GroundState {
  // Of the Hamiltonian's magnitude.
  private static final double RESIDUAL = 1e-12;
  private static final double DEGENERATE = 1e-8;

  /** What the residual leaves in an amplitude, relative to the largest. */
  private static final double ROUNDING = 1e-11;

  private GroundState() {}

  /** The lowest state of all, or of one number of ones, which H must conserve. */
  public static GeneralModel of(Operator hamiltonian, int sites, OptionalInt ones) {
    Basis.requireRoom(sites, ones, (Eigensolver.VECTORS + 2) * (hamiltonian.isReal() ? 1 : 2));
    Basis.requireRoom(sites, OptionalInt.empty(), hamiltonian.isReal() ? 3 : 6);
    Basis basis = new Basis(sites, ones);
    HamiltonianMatrix matrix = new HamiltonianMatrix(hamiltonian, basis);
    double scale = hamiltonian.magnitude();
    Eigenpair ground = Eigensolver.lowest(matrix, List.of(), RESIDUAL * scale);
    double gap =
        basis.size() == 1
            ? Double.POSITIVE_INFINITY
            : Eigensolver.lowest(matrix, matrix.span(ground.vector()), Spectrum.TOLERANCE * scale)
                    .value()
                - ground.value();
    if (gap <= DEGENERATE * scale) {
      throw new BadInputException(
          "the ground state is degenerate: two levels lie at %s; %sadd a small field or an open boundary that splits them, remove any site that no term acts on, or give one state as --state FILE"
              .formatted(
                  Numbers.round(ground.value(), 8),
                  ones.isEmpty()
                      ? "choose a sector with --ones if H conserves their number, "
                      : ""));
    }
    double[] vector = ground.vector();
    ComplexArray amplitudes = ComplexArray.zeros(1 << sites, matrix.complex);
    for (int x = 0; x < basis.size(); x++) {
      amplitudes.set(basis.state(x), vector[x], matrix.complex ? vector[basis.size() + x] : 0);
    }
    return GeneralModel.ofGroundState(
        hamiltonian, Support.cleaned(amplitudes, hamiltonian, ROUNDING), ground.value(), gap);
  }
}
