package groundwalk.physics.exact;

import groundwalk.physics.operator.Operator;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minus the chain's generator, made symmetric by |psi|: the fixed-node Hamiltonian F less its
 * ground energy. Its lowest vector is |psi|. States off the support get a high level of their own.
 */
final class ChainMatrix implements Symmetric {
  final Amplitudes psi;
  private final Operator hamiltonian;
  private final double[] escape;
  private final double meanRate;

  ChainMatrix(Operator hamiltonian, Amplitudes psi) {
    this.hamiltonian = hamiltonian;
    this.psi = psi;
    escape = new double[psi.modulus.length];
    psi.basis.forEachColumn(
        hamiltonian,
        (x, entries) ->
            escape[x] =
                psi.modulus[x] > 0 ? psi.inflow(x, entries, psi.modulus) / psi.modulus[x] : 0);
    meanRate =
        IntStream.range(0, escape.length).mapToDouble(x -> psi.probability(x) * escape[x]).sum();
    double slowest =
        IntStream.range(0, escape.length)
            .filter(x -> psi.modulus[x] > 0 && psi.probability(x) <= 0.5 + 1e-9)
            .mapToDouble(x -> escape[x])
            .min()
            .orElse(0);
    // A single state's indicator shows that the gap is at most twice its rate of escape.
    Arrays.setAll(escape, x -> psi.modulus[x] > 0 ? escape[x] : 3 * slowest + meanRate);
  }

  /** The mean number of jumps in a unit of time. */
  double meanRate() {
    return meanRate;
  }

  @Override
  public int size() {
    return escape.length;
  }

  @Override
  public void apply(double[] vector, double[] result) {
    psi.basis.forEachColumn(
        hamiltonian,
        (x, entries) -> result[x] = escape[x] * vector[x] - psi.inflow(x, entries, vector));
  }

  @Override
  public double stiffness(int row) {
    return 0.05 + escape[row] / meanRate;
  }

  @Override
  public double guessScale(int row) {
    return psi.modulus[row] == 0 ? 0 : 1 / stiffness(row);
  }
}
