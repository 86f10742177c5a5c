package groundwalk.physics.conformal;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.Sector;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * The inhomogeneous Haldane-Shastry chain (Cirac and Sierra 2010) and the lattice Laughlin state
 * (Nielsen, Cirac and Sierra 2012), in the normalisations of docs/models.md.
 */
public final class ConformalModels {
  public static final int MAX_CHAIN_SITES = 1024;

  /** The three-spin couplings then take 67 MB. */
  public static final int MAX_LAUGHLIN_SITES = 256;

  private ConformalModels() {}

  public static void requireSize(long sites, int most) {
    if (sites < 2 || sites % 2 != 0 || sites > most) {
      throw new BadInputException(
          "this model needs an even number of sites from 2 to " + most + ", not " + sites);
    }
  }

  public static Model inhomogeneous(double[] angles) {
    requireSize(angles.length, MAX_CHAIN_SITES);
    Complex[] z =
        Arrays.stream(angles)
            .mapToObj(angle -> new Complex(StrictMath.cos(angle), StrictMath.sin(angle)))
            .toArray(Complex[]::new);
    Complex[][] w = quotients(z);
    // On the circle w is imaginary, and z_i z_j / (z_i - z_j)^2 = (w^2 - 1) / 4.
    double[] c =
        Arrays.stream(w)
            .mapToDouble(row -> Arrays.stream(row).mapToDouble(Complex::getImaginary).sum())
            .toArray();
    double[][] exchange = new double[z.length][];
    double energy = -z.length * (z.length + 1.0) / 16;
    for (int j = 0; j < z.length; j++) {
      exchange[j] = new double[j];
      for (int k = 0; k < j; k++) {
        double cot = w[j][k].getImaginary();
        exchange[j][k] = (cot * cot + 1) / 2 - cot * (c[j] - c[k]) / 6;
        energy -= cot * cot / 8;
      }
    }
    return solved(new SpinHamiltonian(0, exchange, new double[0][][]), z, energy);
  }

  /** Takes x and y of each site in turn. */
  public static Model laughlin(double[] coordinates) {
    int sites = coordinates.length / 2;
    requireSize(sites, MAX_LAUGHLIN_SITES);
    Complex[] z = new Complex[sites];
    Arrays.setAll(z, site -> new Complex(coordinates[2 * site], coordinates[2 * site + 1]));
    Complex[][] w = quotients(z);
    double constant = 0;
    double[][] exchange = new double[sites][];
    double[][][] chirality = new double[sites][][];
    for (int j = 0; j < sites; j++) {
      exchange[j] = new double[j];
      chirality[j] = new double[j][sites];
      for (int k = 0; k < j; k++) {
        double norm = overlap(w, j, k, k).getReal();
        constant += norm;
        exchange[j][k] = 4.0 / 3 * norm;
        for (int i = 0; i < sites; i++) {
          if (i != j && i != k) {
            exchange[j][k] += 4.0 / 3 * overlap(w, i, j, k).getReal();
            chirality[j][k][i] =
                4.0
                    / 3
                    * overlap(w, i, j, k)
                        .add(overlap(w, j, k, i))
                        .add(overlap(w, k, i, j))
                        .getImaginary();
          }
        }
      }
    }
    return solved(new SpinHamiltonian(constant, exchange, chirality), z, 0);
  }

  private static Complex overlap(Complex[][] w, int i, int j, int k) {
    return w[i][j].conjugate().multiply(w[i][k]);
  }

  /** w_ij = (z_i + z_j) / (z_i - z_j), and zero on the diagonal. */
  private static Complex[][] quotients(Complex[] z) {
    Complex[][] w = new Complex[z.length][z.length];
    for (int i = 0; i < z.length; i++) {
      for (int j = 0; j < z.length; j++) {
        w[i][j] = i == j ? Complex.ZERO : z[i].add(z[j]).divide(z[i].subtract(z[j]));
        if (!(w[i][j].abs() < 1e7)) {
          throw new BadInputException(
              "sites " + i + " and " + j + " coincide; give each its own place");
        }
      }
    }
    return w;
  }

  /**
   * The product of z_a - z_b over equal spins is a Jastrow factor, with half the logs as couplings.
   */
  private static Model solved(Operator hamiltonian, Complex[] z, double energy) {
    int sites = z.length;
    ComplexArray couplings = ComplexArray.zeros(sites * sites, true);
    ComplexArray field = ComplexArray.zeros(sites, true);
    for (int b = 0; b < sites; b++) {
      field.set(b, 0, b % 2 * Math.PI / 2);
      for (int a = 0; a < b; a++) {
        Complex log = z[a].subtract(z[b]).log().divide(2);
        couplings.set(a * sites + b, log.getReal(), log.getImaginary());
        couplings.set(b * sites + a, log.getReal(), log.getImaginary());
      }
    }
    return GeneralModel.ofSinglet(
        hamiltonian, new Sector(new Jastrow(couplings, field), sites / 2), energy);
  }
}
