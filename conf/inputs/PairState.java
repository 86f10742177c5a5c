import groundwalk.Wavefunction;

/** psi = exp(g * sum of Z_k Z_(k+1)) on a ring: a one-parameter guess for the Ising model. */
public final class PairState implements Wavefunction {
  private static final double G = 0.2;

  private final int sites;

  public PairState(int sites) {
    this.sites = sites;
  }

  @Override
  public double logModulus(byte[] bits) {
    int aligned = 0;
    for (int site = 0; site < sites; site++) {
      aligned += bits[site] == bits[(site + 1) % sites] ? 1 : -1;
    }
    return G * aligned;
  }
}
