package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;

/** A look at a neighbour of a walker's position, which leaves the walker where it is. */
public final class Displaced implements Walker {
  private final Walker base;
  private final byte[] bits;
  private final Flips difference;

  /** psi(base) / psi(here). */
  private final MutableComplex back = new MutableComplex();

  /** The amplitude at the neighbour must not be zero. */
  public Displaced(Walker base, Flips toNeighbour) {
    this.base = base;
    bits = base.bits().clone();
    toNeighbour.applyTo(bits);
    difference = new Flips(bits.length);
    base.ratio(toNeighbour, back);
    back.set(back.re / back.norm(), -back.im / back.norm());
  }

  @Override
  public byte[] bits() {
    return bits;
  }

  @Override
  public void ratio(Flips flips, MutableComplex result) {
    flips.applyTo(bits);
    difference.setDifference(base.bits(), bits);
    flips.applyTo(bits);
    result.set(1, 0);
    if (difference.count() > 0) {
      base.ratio(difference, result);
    }
    result.multiply(back.re, back.im);
  }

  @Override
  public void move(Flips flips) {
    throw new UnsupportedOperationException("a look does not move");
  }
}
