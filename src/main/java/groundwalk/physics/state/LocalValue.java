package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Operator;

/** Computes {@code <x|O|psi> / <x|psi>} at a walker's position. */
public final class LocalValue {
  private final Operator operator;
  private final Walker walker;
  private final boolean balanced;
  private final ConnectedRatios column;
  private final MutableComplex result = new MutableComplex();

  public LocalValue(Operator operator, Walker walker) {
    this(operator, walker, false);
  }

  /**
   * A pair of states adds half of its share at each end, and a chain may never see the rarer end.
   * With {@code balanced}, the ends share in proportion to their probabilities instead. That keeps
   * the mean, bounds the estimator, and removes the bias near zeros of the state; but an eigenstate
   * no longer gives a constant.
   */
  public LocalValue(Operator operator, Walker walker, boolean balanced) {
    this.balanced = balanced;
    this.operator = operator;
    this.walker = walker;
    column = new ConnectedRatios(operator, walker, (flips, re, im, ratio) -> add(re, im, ratio));
  }

  /** The result is overwritten by the next call. */
  public MutableComplex evaluate() {
    result.set(operator.diagonal(walker.bits()), 0);
    column.visitAll();
    return result;
  }

  private void add(double re, double im, MutableComplex ratio) {
    double share = balanced ? 2 / (1 + ratio.norm()) : 1;
    ratio.multiply(share * re, -share * im);
    result.re += ratio.re;
    result.im += balanced ? 0 : ratio.im;
  }
}
