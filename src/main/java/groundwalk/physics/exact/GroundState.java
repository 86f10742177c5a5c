package groundwalk.physics.exact;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Eigenpair;
import groundwalk.core.Numbers;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.state.VectorState;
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
    return of(hamiltonian, ones, QuantumNumbers.none(sites));
  }

  /**
   * The same within a symmetry sector. What is proven of a ground state's chain does not hold
   * there.
   */
  public static GeneralModel of(Operator hamiltonian, OptionalInt ones, QuantumNumbers numbers) {
    int sites = numbers.sites();
    Basis.requireRoom(
        sites, ones, SectorMatrix.vectors(Eigensolver.VECTORS + 2, hamiltonian, numbers));
    Basis.requireRoom(sites, OptionalInt.empty(), hamiltonian.isReal() && numbers.isReal() ? 3 : 6);
    Basis basis = new Basis(sites, ones);
    SectorMatrix matrix = new SectorMatrix(hamiltonian, basis, numbers);
    double scale = hamiltonian.magnitude();
    Eigenpair ground = Eigensolver.lowest(matrix, List.of(), RESIDUAL * scale);
    double gap = matrix.gapAbove(ground, Spectrum.TOLERANCE * scale);

    boolean degenerate = gap <= DEGENERATE * scale;
    if (degenerate && numbers.isEmpty()) {
      throw new BadInputException(
          "the ground state is degenerate: two levels lie at %s; %sname its --momentum, add a small field or an open boundary that splits them, remove any site that no term acts on, or give one state as --state FILE"
              .formatted(
                  Numbers.round(ground.value(), 8),
                  ones.isEmpty()
                      ? "choose a sector with --ones if H conserves their number, "
                      : ""));
    }
    double[] vector = matrix.expanded(ground.vector());
    boolean complex = matrix.whole.complex;
    ComplexArray amplitudes = ComplexArray.zeros(1 << sites, complex);
    for (int x = 0; x < basis.size(); x++) {
      amplitudes.set(basis.state(x), vector[x], complex ? vector[basis.size() + x] : 0);
    }
    VectorState state = Support.cleaned(amplitudes, hamiltonian, ROUNDING);
    return numbers.isEmpty()
        ? GeneralModel.ofGroundState(hamiltonian, state, ground.value(), gap)
        : GeneralModel.ofSector(hamiltonian, state, degenerate ? 0 : gap)
            .withNotes(
                degenerate
                    ? List.of(
                        "The lowest level of this sector is degenerate, and any observable but the energy depends on which of its states was taken. Name more quantum numbers to choose one.")
                    : List.of());
  }
}
