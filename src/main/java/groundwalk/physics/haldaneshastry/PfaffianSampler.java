package groundwalk.physics.haldaneshastry;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Independent draws in O(L^3). |psi|^2 is a discrete log gas with beta = 4, and so a Pfaffian point
 * process. Sites are decided in order, and each decision is a rank-two update of the kernel; a
 * column receives its updates only when its turn comes. This shares nothing with the chains.
 */
final class PfaffianSampler implements Function<RandomStream, byte[]> {
  /** A draw then takes 270 MB. */
  static final int MAX_SITES = 4096;

  private final int sites;

  /** The kernel's functions S, D and I of the distance; built at the first draw. */
  private double[][] kernel = {};

  /** Each site's two columns, bottom row first, so that all arrays share their indices. */
  private double[][] columns = {};

  PfaffianSampler(int sites) {
    this.sites = sites;
  }

  private void prepare() {
    kernel = new double[3][sites];
    for (int d = 0; d < sites; d++) {
      for (int odd = 1; odd < sites; odd += 2) {
        double angle = Math.PI * (odd * d % (2 * sites)) / sites;
        kernel[0][d] += StrictMath.cos(angle) / sites;
        kernel[1][d] += odd / 2.0 * StrictMath.sin(angle) / sites;
        kernel[2][d] += 2.0 / odd * StrictMath.sin(angle) / sites;
      }
    }
    columns = new double[2 * sites][];
    Arrays.setAll(columns, column -> new double[2 * (sites - column / 2)]);
  }

  @Override
  public byte[] apply(RandomStream random) {
    if (columns.length == 0) {
      prepare();
    }
    byte[] bits = new byte[sites];
    double[] perPivot = new double[sites];
    for (int site = 0; site < sites; site++) {
      double[] u = columns[2 * site];
      double[] v = columns[2 * site + 1];
      int top = u.length - 1;
      for (int d = 0; site + d < sites; d++) {
        u[top - 2 * d] = kernel[1][d];
        u[top - 2 * d - 1] = -kernel[0][d];
        v[top - 2 * d] = kernel[0][d];
        v[top - 2 * d - 1] = kernel[2][d];
      }
      for (int earlier = 0; earlier < site; earlier++) {
        update(u, v, columns[2 * earlier], columns[2 * earlier + 1], perPivot[earlier]);
      }
      double probability = v[top];
      if (!(Math.abs(probability - 0.5) < 0.5 + 1e-6)) {
        throw new IllegalStateException("the exact sampler lost its precision at site " + site);
      }
      bits[site] = (byte) (random.uniform() < probability ? 1 : 0);
      perPivot[site] = 1 / (probability - 1 + bits[site]);
    }
    if (2 * Bits.weight(bits) != sites) {
      throw new IllegalStateException("the exact sampler lost its precision");
    }
    return bits;
  }

  private static void update(double[] u, double[] v, double[] oldU, double[] oldV, double scale) {
    int top = u.length - 1;
    double uu = oldU[top] * scale;
    double uv = oldV[top] * scale;
    double vu = oldU[top - 1] * scale;
    double vv = oldV[top - 1] * scale;
    for (int row = 0; row <= top; row++) {
      u[row] += oldV[row] * uu - oldU[row] * uv;
      v[row] += oldV[row] * vu - oldU[row] * vv;
    }
  }
}
