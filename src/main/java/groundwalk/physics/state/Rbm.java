package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.List;
import java.util.Optional;

/**
 * A restricted Boltzmann machine: exp(sum of a_i s_i) times the product over j of cosh(theta_j),
 * with theta_j = b_j + sum of s_i W_ij.
 *
 * <p>The walker keeps each unit's shares exp(theta) / 2cosh(theta) and exp(-theta) / 2cosh(theta).
 * A flip multiplies them by tabulated factors, and their new sum is the unit's ratio. So neither a
 * ratio nor a move calls a transcendental function.
 */
public final class Rbm extends ClosedFormState {
  private final ComplexArray weights;
  private final ComplexArray bias;
  private final int hidden;
  private final boolean complex;

  /** Entry j of table 2i + b is exp(-2 s_i W_ij), with s_i given by the bit b. */
  private final ComplexArray[] tables;

  /** Takes W row by row, one row a site. */
  public Rbm(ComplexArray weights, ComplexArray bias, ComplexArray field) {
    super(field);
    this.weights = weights;
    this.bias = bias;
    hidden = bias.length();
    complex = weights.isComplex() || bias.isComplex();
    tables = exponentials(weights, sites, -2, complex);
  }

  /** Sets theta, negated if its real part is negative, and returns that sign. */
  private int angle(byte[] bits, int unit, MutableComplex theta) {
    theta.set(bias.re[unit], bias.im(unit));
    for (int site = 0; site < sites; site++) {
      theta.add(weights, site * hidden + unit, 1 - 2 * bits[site]);
    }
    int sign = theta.re < 0 ? -1 : 1;
    theta.multiply(sign, 0);
    return sign;
  }

  @Override
  void addLog(byte[] bits, MutableComplex result) {
    MutableComplex theta = new MutableComplex();
    MutableComplex rest = new MutableComplex();
    for (int unit = 0; unit < hidden; unit++) {
      angle(bits, unit, theta);
      rest.setExp(-2 * theta.re, -2 * theta.im);
      rest.re += 1;
      result.re += theta.re + StrictMath.log(rest.norm() / 4) / 2;
      result.im += theta.im + StrictMath.atan2(rest.im, rest.re);
    }
  }

  @Override
  public Optional<BondState> onBonds(Bonds bonds) {
    return signs()
        .filter(
            signs -> !complex && (long) hidden * bonds.moves().size() <= RbmOnBonds.LARGEST_TABLE)
        .map(signs -> new RbmOnBonds(this, weights.re, signs, bonds));
  }

  /** Sets tanh theta of each unit. */
  public void activations(byte[] bits, ComplexArray result) {
    MutableComplex theta = new MutableComplex();
    for (int unit = 0; unit < hidden; unit++) {
      int sign = angle(bits, unit, theta);
      theta.setExp(-2 * theta.re, -2 * theta.im);
      result.setQuotient(unit, sign * (1 - theta.re), -sign * theta.im, 1 + theta.re, theta.im);
    }
  }

  @Override
  public double ratioNanoseconds() {
    return 25 + (complex ? 8.0 : 1.0) * hidden;
  }

  @Override
  public double walkerBytes() {
    return 64.0 * (sites + hidden);
  }

  @Override
  CachedWalker walk(byte[] bits) {
    return new Walk(bits);
  }

  private final class Walk extends CachedWalker {
    private final ComplexArray up = ComplexArray.zeros(hidden, complex);
    private final ComplexArray down = ComplexArray.zeros(hidden, complex);
    private final ComplexArray newUp = ComplexArray.zeros(hidden, complex);
    private final ComplexArray newDown = ComplexArray.zeros(hidden, complex);

    Walk(byte[] bits) {
      super(bits);
    }

    @Override
    List<ComplexArray> caches() {
      return List.of(up, down);
    }

    @Override
    void refresh() {
      MutableComplex theta = new MutableComplex();
      for (int unit = 0; unit < hidden; unit++) {
        boolean positive = angle(bits, unit, theta) > 0;
        (positive ? newUp : newDown).set(unit, 1, 0);
        (positive ? newDown : newUp).setExp(unit, -2 * theta.re, -2 * theta.im);
      }
      adopt();
    }

    private void propose(Flips flips) {
      for (int k = 0; k < flips.count(); k++) {
        int table = 2 * flips.site(k) + bits[flips.site(k)];
        newUp.setProduct(k == 0 ? up : newUp, tables[table]);
        newDown.setProduct(k == 0 ? down : newDown, tables[table ^ 1]);
      }
    }

    private void adopt() {
      for (int unit = 0; unit < hidden; unit++) {
        double re = newUp.re[unit] + newDown.re[unit];
        double im = newUp.im(unit) + newDown.im(unit);
        up.setQuotient(unit, newUp.re[unit], newUp.im(unit), re, im);
        down.setQuotient(unit, newDown.re[unit], newDown.im(unit), re, im);
      }
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      setFieldRatio(bits, flips, result);
      if (!complex && flips.count() == 2) {
        result.multiply(
            realPairRatio(
                2 * flips.site(0) + bits[flips.site(0)], 2 * flips.site(1) + bits[flips.site(1)]),
            0);
        return;
      }
      propose(flips);
      if (complex) {
        for (int unit = 0; unit < hidden; unit++) {
          result.multiply(newUp.re[unit] + newDown.re[unit], newUp.im(unit) + newDown.im(unit));
        }
        return;
      }
      double product = 1;
      for (int unit = 0; unit < hidden; unit++) {
        product *= newUp.re[unit] + newDown.re[unit];
      }
      result.multiply(product, 0);
    }

    /**
     * The usual case: one loop that vectorises, then a product four at a time to hide its latency.
     */
    private double realPairRatio(int first, int second) {
      double[] sums = newUp.re;
      for (int unit = 0; unit < hidden; unit++) {
        sums[unit] =
            up.re[unit] * tables[first].re[unit] * tables[second].re[unit]
                + down.re[unit] * tables[first ^ 1].re[unit] * tables[second ^ 1].re[unit];
      }
      double product = 1;
      int unit = 0;
      for (; unit + 3 < hidden; unit += 4) {
        product *= (sums[unit] * sums[unit + 1]) * (sums[unit + 2] * sums[unit + 3]);
      }
      for (; unit < hidden; unit++) {
        product *= sums[unit];
      }
      return product;
    }

    @Override
    void update(Flips flips) {
      propose(flips);
      adopt();
    }
  }
}
