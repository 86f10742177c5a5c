package groundwalk.physics.state;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.util.BitSet;
import java.util.Optional;

/** A state with an amplitude everywhere: exp(sum of a_k s_k) times a subclass's factor, s = Z. */
abstract class ClosedFormState implements State {
  final int sites;
  final ComplexArray field;

  /** For each site and its bit, what flipping it does to exp(a s). */
  private final ComplexArray flipFactors;

  ClosedFormState(ComplexArray field) {
    this.field = field;
    sites = field.length();
    flipFactors = ComplexArray.zeros(2 * sites, true);
    for (int entry = 0; entry < 2 * sites; entry++) {
      int change = 4 * (entry % 2) - 2;
      flipFactors.setExp(entry, change * field.re[entry / 2], change * field.im(entry / 2));
    }
  }

  /** Adds the log of the subclass's factor. */
  abstract void addLog(byte[] bits, MutableComplex result);

  /**
   * For each row of a matrix and each bit: exp(factor * row) for a 0, and its reciprocal for a 1.
   */
  static ComplexArray[] exponentials(
      ComplexArray matrix, int rows, double factor, boolean complex) {
    int columns = matrix.length() / rows;
    ComplexArray[] tables = new ComplexArray[2 * rows];
    for (int table = 0; table < tables.length; table++) {
      tables[table] = ComplexArray.zeros(columns, complex);
      double signed = table % 2 == 0 ? factor : -factor;
      for (int column = 0; column < columns; column++) {
        int entry = table / 2 * columns + column;
        tables[table].setExp(column, signed * matrix.re[entry], signed * matrix.im(entry));
      }
    }
    return tables;
  }

  /** For each site, whether flipping it turns the sign; nothing if it turns the phase otherwise. */
  final Optional<BitSet> signs() {
    BitSet signs = new BitSet();
    for (int site = 0; site < sites; site++) {
      if (Math.abs(flipFactors.im(2 * site)) > 1e-14 * Math.abs(flipFactors.re[2 * site])) {
        return Optional.empty();
      }
      signs.set(site, flipFactors.re[2 * site] < 0);
    }
    return Optional.of(signs);
  }

  abstract CachedWalker walk(byte[] bits);

  @Override
  public final Walker walker(byte[] bits) {
    CachedWalker walker = walk(bits);
    walker.refresh();
    return walker;
  }

  final void setFieldRatio(byte[] bits, Flips flips, MutableComplex result) {
    result.set(1, 0);
    for (int k = 0; k < flips.count(); k++) {
      result.multiply(flipFactors, 2 * flips.site(k) + bits[flips.site(k)]);
    }
  }

  @Override
  public final int sites() {
    return sites;
  }

  @Override
  public final void logAmplitude(byte[] bits, MutableComplex result) {
    result.set(0, 0);
    for (int site = 0; site < sites; site++) {
      result.add(field, site, 1 - 2 * bits[site]);
    }
    addLog(bits, result);
  }

  @Override
  public final byte[] randomStart(RandomStream random) {
    return Bits.random(sites, random);
  }

  @Override
  public final Optional<String> objectionTo(byte[] bits) {
    return Optional.empty();
  }
}
