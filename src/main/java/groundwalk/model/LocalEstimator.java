package groundwalk.model;

/** Computes {@code <x|O|psi> / <x|psi>} at a walker's position. */
public final class LocalEstimator {
  private final Operator operator;
  private final Walker walker;
  private final Flips scratch;
  private final Ratio ratio = new Ratio();
  private final Ratio result = new Ratio();
  private final Operator.Visitor adder = this::add;

  public LocalEstimator(Operator operator, Walker walker) {
    this.operator = operator;
    this.walker = walker;
    scratch = new Flips(walker.bits().length);
  }

  /** The result is overwritten by the next call. */
  public Ratio evaluate() {
    result.set(operator.diagonal(walker.bits()), 0);
    operator.connect(walker.bits(), scratch, adder);
    return result;
  }

  private void add(Flips flips, double re, double im) {
    walker.ratio(flips, ratio);
    ratio.multiply(re, -im);
    result.re += ratio.re;
    result.im += ratio.im;
  }
}
