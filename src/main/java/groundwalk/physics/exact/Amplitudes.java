package groundwalk.physics.exact;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.state.State;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A state written out on a basis and normalised. */
public final class Amplitudes {
  final Basis basis;
  final double[] modulus;

  /** The phase of each amplitude, as its cosine and sine side by side; zeros off the support. */
  private final double[] phase;

  /** The signs alone if the state is real: they fit the cache, and the phases do not. */
  private final byte @Nullable [] signs;

  private final double logNorm;

  public Amplitudes(State state, Basis basis) {
    this.basis = basis;
    modulus = new double[basis.size()];
    phase = new double[2 * basis.size()];
    MutableComplex log = new MutableComplex();
    int top = 0;
    for (int x = 0; x < modulus.length; x++) {
      state.logAmplitude(Bits.ofIndex(basis.state(x), basis.sites), log);
      modulus[x] = log.re;
      phase[2 * x] = log.im;
      top = modulus[x] > modulus[top] ? x : top;
    }
    // A state that is real but for a global phase becomes real.
    double global = phase[2 * top];
    for (int x = 0; x < modulus.length; x++) {
      log.setExp(0, phase[2 * x] - global);
      phase[2 * x] = log.re;
      phase[2 * x + 1] = log.im;
    }
    double largest = modulus[top];
    Arrays.setAll(modulus, x -> Math.exp(modulus[x] - largest));
    double norm = Eigensolver.dot(modulus, modulus);
    logNorm = Math.log(norm) + 2 * largest;
    for (int x = 0; x < modulus.length; x++) {
      modulus[x] /= Math.sqrt(norm);
      if (modulus[x] == 0) {
        phase[2 * x] = phase[2 * x + 1] = 0;
      }
    }
    signs =
        IntStream.range(0, modulus.length).allMatch(x -> Math.abs(phase[2 * x + 1]) < 1e-12)
            ? new byte[modulus.length]
            : null;
    for (int x = 0; signs != null && x < signs.length; x++) {
      signs[x] = (byte) Math.signum(phase[2 * x]);
    }
  }

  /** The state as {@link HamiltonianMatrix} takes it, for a real H if the state is real. */
  double[] vector(boolean complex) {
    int size = modulus.length;
    double[] vector = new double[complex ? 2 * size : size];
    Arrays.setAll(vector, row -> modulus[row % size] * phase[2 * (row % size) + row / size]);
    return vector;
  }

  /** The log of the sum of |psi|^2, in the state's own normalisation. */
  public double logNorm() {
    return logNorm;
  }

  public double probability(int position) {
    return modulus[position] * modulus[position];
  }

  /** The sum over y of vector[y] times the rate from x to y, that rate less its ratio of moduli. */
  double inflow(int x, Entries entries, double[] vector) {
    double twice = 0;
    for (int k = 0; k < entries.count; k++) {
      int y = basis.position(entries.rows[k]);
      double coupling =
          signs == null
              ? coupling(x, y, entries.re[k], entries.im[k])
              : -signs[x] * signs[y] * entries.re[k];
      twice += (Math.abs(coupling) + coupling) * vector[y];
    }
    return twice / 2;
  }

  double coupling(int x, int y, double re, double im) {
    double cos = phase[2 * y] * phase[2 * x] + phase[2 * y + 1] * phase[2 * x + 1];
    double sin = phase[2 * y + 1] * phase[2 * x] - phase[2 * y] * phase[2 * x + 1];
    return -(re * cos + im * sin);
  }
}
