package groundwalk.physics.exact;

import groundwalk.core.Bits;
import groundwalk.core.Eigenpair;
import groundwalk.physics.model.Model;
import java.util.Arrays;
import java.util.List;

/** The chain's exact approach to equilibrium, from the whole spectrum of a small system. */
public final class Mixing {
  private final Amplitudes psi;
  private final List<Eigenpair> modes;

  public Mixing(Model model) {
    psi = new Amplitudes(model.state(), Basis.of(model));
    modes = Eigenpair.of(new ChainMatrix(model.hamiltonian(), psi).dense());
  }

  public double probability(byte[] bits) {
    return psi.probability(psi.basis.position(Bits.index(bits)));
  }

  /** The 1-norm of pi_t - pi, which Theorem 1 bounds. */
  public double distance(byte[] start, double time) {
    int from = psi.basis.position(Bits.index(start));
    double[] excess = new double[psi.modulus.length];
    for (Eigenpair mode : modes.subList(1, modes.size())) {
      double weight = Math.exp(-mode.value() * time) * mode.vector()[from] / psi.modulus[from];
      Arrays.setAll(excess, x -> excess[x] + weight * mode.vector()[x] * psi.modulus[x]);
    }
    return Arrays.stream(excess).map(Math::abs).sum();
  }
}
