package groundwalk.method.lanczos;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.krylov.Neighbourhood;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The weight with which a chain visits a string x:
 *
 * <pre>  w(x) = sum over k up to p of |phi_k(x)|^2 / n_k  +  0.2 R(x)^2 / n_R.</pre>
 *
 * <p>Here phi_k = (H - shift)^k psi, R(x) is the sum of |H_xy psi(y)| over the moves, and each n is
 * about the mean of its numerator over that of |psi|^2. H psi has much of its weight near the nodes
 * of psi, where |psi|^2 would never lead. With w, every product of two Krylov vectors over the
 * weight is bounded, so no estimator has a heavy tail. The term R keeps the way through a zero
 * open.
 *
 * @param shift about the energy of psi
 * @param norms n_0 = 1 to n_p, and then n_R
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Importance(double shift, double[] norms) {
  /** The share of R, beside one for each vector. */
  private static final double NEIGHBOURS = 0.2;

  /**
   * Of the square of the size of H: a vector below this is rounding, which must not steer the
   * chain.
   */
  private static final double LEAST_NORM = 1e-16;

  /**
   * For each power of H, one round changes a norm by no more than this factor. A chain whose weight
   * is far off sees only one of the vectors, and would otherwise be thrown to the other extreme.
   */
  private static final double LARGEST_CHANGE = 16;

  /** A first guess from one string, at which a probe has found phi_1 without any shift. */
  static Importance guess(Neighbourhood start, int steps, double magnitude) {
    double squares =
        Math.max(
            LEAST_NORM * magnitude * magnitude,
            IntStream.range(0, start.moves.count()).mapToDouble(start.entries::norm).sum());
    double[] norms = new double[steps + 2];
    Arrays.setAll(
        norms, k -> k <= steps ? Math.pow(squares, k) : squares + start.termSum * start.termSum);
    return new Importance(start.krylov.re[1], norms);
  }

  int steps() {
    return norms.length - 2;
  }

  double weight(Neighbourhood at) {
    return NEIGHBOURS * at.termSum * at.termSum / norms[steps() + 1] + ofVectors(at.krylov::norm);
  }

  /** The weight without R, from the vectors' squares. */
  double ofVectors(IntToDoubleFunction squares) {
    double weight = 0;
    for (int k = 0; k <= steps(); k++) {
      weight += squares.applyAsDouble(k) / norms[k];
    }
    return weight;
  }

  /** The sums for {@link #tuned}: the numerators of the weight, and psi phi_1. */
  static double[] noSums(int steps) {
    return new double[steps + 3];
  }

  void add(Neighbourhood at, double weight, double[] sums) {
    for (int k = 0; k <= steps(); k++) {
      sums[k] += at.krylov.norm(k) / weight;
    }
    sums[steps() + 1] += at.termSum * at.termSum / weight;
    sums[steps() + 2] += at.krylov.overlap(0, at.krylov, 1) / weight;
  }

  /**
   * From what a chain of this weight has seen. Any values give the same means, and these about the
   * least noise.
   */
  Importance tuned(double[] sums, double magnitude) {
    if (!(sums[0] > 0)) {
      return this;
    }
    double[] next = new double[norms.length];
    for (int k = 0; k < next.length; k++) {
      int power = k <= steps() ? k : 1;
      double change = Math.pow(LARGEST_CHANGE, power);
      next[k] =
          Math.max(
              Math.max(norms[k] / change, Math.min(norms[k] * change, sums[k] / sums[0])),
              LEAST_NORM * Math.pow(magnitude, 2 * power));
    }
    // No mean exceeds its root mean square.
    double reach = Math.sqrt(next[1]);
    return new Importance(
        shift + Math.max(-reach, Math.min(reach, sums[steps() + 2] / sums[0])), next);
  }

  void save(Packer out) {
    out.putDouble(shift).putDoubles(norms);
  }

  static Importance restore(Unpacker in) {
    return new Importance(in.getDouble(), in.getDoubles());
  }
}
