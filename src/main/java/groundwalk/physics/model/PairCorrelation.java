package groundwalk.physics.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The energy that a product state gains from flipping pairs of its spins, to second order:
 *
 * <pre>
 *   sum over i &lt; j of  D_ij / 2 - sqrt(D_ij^2 / 4 + |A_ij|^2),
 * </pre>
 *
 * <p>where A_ij is the element of H that turns over the spins i and j, and D_ij is what that adds
 * to the mean of H (the denominators of Epstein and Nesbet). Each term is the shift of a system of
 * two levels. That is -|A|^2 / D where A is small, and stays finite where it is not. Single flips
 * add nothing, since a mean-field state is stationary.
 */
final class PairCorrelation {
  /** For two sites: A, and the mean of the terms that act on both. */
  private static final class Pair {
    Complex element = Complex.ZERO;
    double shared;
  }

  private PairCorrelation() {}

  /** For each site, half of the terms of its pairs. */
  static double[] bySite(PauliTerms terms, ProductState state) {
    double[] spins = state.spins();
    Complex[] flips = flipElements(spins);
    double[] local = new double[terms.sites()];
    Map<List<Integer>, Pair> pairs = new LinkedHashMap<>();
    terms
        .coefficients()
        .forEach(
            (pauli, coefficient) -> {
              int[] factors =
                  IntStream.range(0, pauli.weight())
                      .map(k -> ProductState.index(pauli, k))
                      .toArray();
              double mean = coefficient * product(spins, factors, -1, -1);
              for (int i = 0; i < factors.length; i++) {
                local[pauli.site(i)] += mean;
                for (int j = 0; j < i; j++) {
                  Pair pair =
                      pairs.computeIfAbsent(
                          List.of(pauli.site(i), pauli.site(j)), key -> new Pair());
                  double rest = coefficient * product(spins, factors, i, j);
                  pair.element =
                      pair.element.add(
                          flips[factors[i]].multiply(flips[factors[j]]).multiply(rest));
                  pair.shared += mean;
                }
              }
            });
    double[] shares = new double[terms.sites()];
    pairs.forEach(
        (sites, pair) -> {
          // A term changes its sign if it acts on just one of the two.
          double cost =
              Math.max(0, 4 * pair.shared - 2 * (local[sites.get(0)] + local[sites.get(1)]));
          double shift = cost / 2 - StrictMath.hypot(cost / 2, pair.element.abs());
          sites.forEach(site -> shares[site] += shift / 2);
        });
    return shares;
  }

  /** Of the means of a string's factors, leaving out up to two. */
  private static double product(double[] spins, int[] factors, int first, int second) {
    double product = 1;
    for (int k = 0; k < factors.length; k++) {
      product *= k == first || k == second ? 1 : spins[factors[k]];
    }
    return product;
  }

  /**
   * The elements of X, Y and Z that turn each spin over. They are u + i v, where u, v and the spin
   * are perpendicular unit vectors.
   */
  private static Complex[] flipElements(double[] spins) {
    Complex[] elements = new Complex[spins.length];
    for (int at = 0; at < spins.length; at += 3) {
      double azimuth = StrictMath.atan2(spins[at + 1], spins[at]);
      elements[at] = new Complex(spins[at + 2] * StrictMath.cos(azimuth), -StrictMath.sin(azimuth));
      elements[at + 1] =
          new Complex(spins[at + 2] * StrictMath.sin(azimuth), StrictMath.cos(azimuth));
      elements[at + 2] = new Complex(-StrictMath.hypot(spins[at], spins[at + 1]));
    }
    return elements;
  }
}
