package groundwalk.physics.conformal;

import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import java.util.Arrays;

/** A constant, plus J_jk S_j.S_k over pairs, plus C_ijk S_i.(S_j x S_k) over triples. */
final class SpinHamiltonian implements Operator {
  private final int sites;
  private final double constant;
  private final double[][] exchange;

  /** C_ijk at [j][k][i] for k below j, or none. It changes sign with any swap of indices. */
  private final double[][][] chirality;

  SpinHamiltonian(double constant, double[][] exchange, double[][][] chirality) {
    this.constant = constant;
    this.exchange = exchange;
    this.chirality = chirality;
    sites = exchange.length;
  }

  @Override
  public double diagonal(byte[] bits) {
    double sum = 0;
    for (int j = 0; j < sites; j++) {
      for (int k = 0; k < j; k++) {
        sum += exchange[j][k] * (1 - 2 * (bits[j] ^ bits[k]));
      }
    }
    return constant + sum / 4;
  }

  /** A triple holds S_i^z (i / 2) (S_j^+ S_k^- - S_j^- S_k^+), once for each of its sites. */
  @Override
  public void connect(byte[] bits, Flips scratch, Visitor visitor) {
    double[] spins = new double[isReal() ? 0 : sites];
    Arrays.setAll(spins, site -> 1 - 2 * bits[site]);
    for (int j = 0; j < sites; j++) {
      for (int k = 0; k < j; k++) {
        if (bits[j] != bits[k]) {
          double twist = isReal() ? 0 : dot(chirality[j][k], spins) * (bits[j] - bits[k]) / 4;
          visitor.visit(scratch.setPair(k, j), exchange[j][k] / 2, twist);
        }
      }
    }
  }

  /** The length is even. */
  private static double dot(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    for (int k = 0; k < a.length; k += 2) {
      even += a[k] * b[k];
      odd += a[k + 1] * b[k + 1];
    }
    return even + odd;
  }

  @Override
  public long connections() {
    return (long) sites * sites / 4;
  }

  @Override
  public double magnitude() {
    double pairs = Arrays.stream(exchange).flatMapToDouble(Arrays::stream).map(Math::abs).sum();
    double triples =
        Arrays.stream(chirality)
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .map(Math::abs)
            .sum();
    return Math.abs(constant) + 0.75 * pairs + triples / 4;
  }

  @Override
  public boolean isReal() {
    return chirality.length == 0;
  }

  @Override
  public int locality() {
    return isReal() ? 2 : 3;
  }
}
