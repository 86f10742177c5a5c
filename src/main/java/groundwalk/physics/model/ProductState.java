package groundwalk.physics.model;

import groundwalk.physics.operator.PauliString;
import java.io.Serializable;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * A state in which each spin points its own way: the classical, or mean-field, approximation.
 *
 * @param spins the means of X, Y and Z for each site in turn, which make unit vectors
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ProductState(double[] spins) implements Serializable {
  /** With less weight than this in a sector, the projection on it is left to rounding. */
  private static final double LEAST_WEIGHT = 1e-3;

  /** Terms times angles: about a second. */
  private static final long MOST_WORK = 10_000_000;

  /** The mean of Z on each site. */
  public double[] z() {
    return along(2);
  }

  /** The same of X, Y or Z, as the axis 0, 1 or 2. */
  public double[] along(int axis) {
    return IntStream.range(0, spins.length / 3)
        .mapToDouble(site -> spins[3 * site + axis])
        .toArray();
  }

  public double energy(Map<PauliString, Double> terms) {
    return matrixElement(terms, Complex.ONE).getReal();
  }

  /**
   * The energy of its part with this number of ones, which the terms must conserve; infinite if it
   * has hardly any, or the terms are too many. The projector is the mean of exp(i a (ones - n))
   * over equally spaced angles a.
   */
  public double energy(Map<PauliString, Double> terms, int ones) {
    // The number spreads by at most sqrt(N) / 2, so the nearest alias is 16 deviations away.
    int angles = 2 * (int) Math.ceil(4 * Math.sqrt(spins.length / 3.0)) + 1;
    if ((long) angles * terms.size() > MOST_WORK) {
      return Double.POSITIVE_INFINITY;
    }
    Map<PauliString, Double> identity = Map.of(PauliString.of('Z'), 1.0);
    double sum = 0;
    double weight = 0;
    for (int k = 0; k < angles; k++) {
      Complex turn = ComplexUtils.polar2Complex(1, 2 * Math.PI * k / angles);
      Complex back = ComplexUtils.polar2Complex(1, -2 * Math.PI * k * ones / angles);
      sum += matrixElement(terms, turn).multiply(back).getReal();
      weight += matrixElement(identity, turn).multiply(back).getReal();
    }
    return weight / angles < LEAST_WEIGHT ? Double.POSITIVE_INFINITY : sum / weight;
  }

  /** Between this state, and the same with each 1 multiplied by {@code turn}, which is not -1. */
  private Complex matrixElement(Map<PauliString, Double> terms, Complex turn) {
    Complex overlap = Complex.ONE;
    Complex[] factors = new Complex[spins.length];
    for (int at = 0; at < spins.length; at += 3) {
      Complex up = new Complex((1 + spins[at + 2]) / 2);
      Complex down = turn.multiply((1 - spins[at + 2]) / 2);
      Complex lowered = new Complex(spins[at] / 2, spins[at + 1] / 2).multiply(turn);
      Complex raised = new Complex(spins[at] / 2, -spins[at + 1] / 2);
      Complex own = up.add(down);
      overlap = overlap.multiply(own);
      factors[at] = raised.add(lowered).divide(own);
      factors[at + 1] = raised.subtract(lowered).multiply(Complex.I).divide(own);
      factors[at + 2] = up.subtract(down).divide(own);
    }
    Complex sum = Complex.ZERO;
    for (Map.Entry<PauliString, Double> term : terms.entrySet()) {
      Complex product = new Complex(term.getValue());
      for (int k = 0; k < term.getKey().weight(); k++) {
        product = product.multiply(factors[index(term.getKey(), k)]);
      }
      sum = sum.add(product);
    }
    return sum.multiply(overlap);
  }

  /** Where the mean of one factor of a string stands among the spins. */
  static int index(PauliString pauli, int factor) {
    return 3 * pauli.site(factor) + pauli.letters().charAt(factor) - 'X';
  }
}
