package groundwalk.physics.exact;

import groundwalk.core.Eigenpair;
import groundwalk.physics.model.Model;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The bottom of a model's spectrum, and of its chain's.
 *
 * @param fixedNodeGap infinite if the state is a single basis state
 */
public record Spectrum(int sites, double energy, double gap, double fixedNodeGap, double jumpRate)
    implements Serializable {
  /** Of the operator's magnitude. An eigenvalue's error is the residual's square over a gap. */
  static final double TOLERANCE = 1e-7;

  public static void requireRoom(Model model) {
    int vectors =
        Math.max(
            Eigensolver.VECTORS + 5,
            1
                + SectorMatrix.vectors(
                    Eigensolver.VECTORS + 1, model.hamiltonian(), model.quantumNumbers()));
    Basis.requireRoom(model.sites(), model.ones(), vectors);
  }

  /** Within the model's sector, if it has one. */
  public static Spectrum of(Model model) {
    Basis basis = Basis.of(model);
    double tolerance = TOLERANCE * model.hamiltonian().magnitude();
    SectorMatrix hamiltonian = new SectorMatrix(model.hamiltonian(), basis, model.quantumNumbers());
    Amplitudes psi = new Amplitudes(model.state(), basis);
    // A known ground state needs no search; a positive gap then confirms that it is the lowest.
    Eigenpair ground =
        model.known().isGroundState()
            ? rayleigh(hamiltonian, psi.vector(hamiltonian.whole.complex))
            : Eigensolver.lowest(hamiltonian, List.of(), tolerance / 10);
    double energy = ground.value();
    double gap = hamiltonian.gapAbove(ground, tolerance);
    ChainMatrix chain = new ChainMatrix(model.hamiltonian(), psi);
    return new Spectrum(
        model.sites(),
        energy,
        gap > -tolerance ? Math.max(0, gap) : gap,
        gapOf(chain, tolerance),
        chain.meanRate());
  }

  /** Within the model's sector, whatever its state. */
  public static double lowestEnergy(Model model) {
    return Eigensolver.lowest(
            new SectorMatrix(model.hamiltonian(), Basis.of(model), model.quantumNumbers()),
            List.of(),
            TOLERANCE * model.hamiltonian().magnitude())
        .value();
  }

  private static Eigenpair rayleigh(Symmetric matrix, double[] vector) {
    double[] image = new double[vector.length];
    matrix.apply(vector, image);
    return new Eigenpair(Eigensolver.dot(vector, image), vector);
  }

  /** The chain's gap alone; infinite if the state is a single basis state. */
  public static double chainGap(Model model) {
    requireRoom(model);
    ChainMatrix chain =
        new ChainMatrix(model.hamiltonian(), new Amplitudes(model.state(), Basis.of(model)));
    return gapOf(chain, TOLERANCE * model.hamiltonian().magnitude());
  }

  private static double gapOf(ChainMatrix chain, double tolerance) {
    if (Arrays.stream(chain.psi.modulus).filter(modulus -> modulus > 0).count() == 1) {
      return Double.POSITIVE_INFINITY;
    }
    return chain.meanRate() == 0
        ? 0
        : Math.max(0, Eigensolver.lowest(chain, List.of(chain.psi.modulus), tolerance).value());
  }
}
