package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import java.util.List;

/** A walker whose caches are updated by each flip, and recomputed now and then to clear drift. */
abstract class CachedWalker implements Walker {
  private static final int MOVES_BETWEEN_REFRESHES = 4096;

  final byte[] bits;
  private int moves;

  CachedWalker(byte[] bits) {
    this.bits = bits.clone();
  }

  abstract List<ComplexArray> caches();

  abstract void refresh();

  /** Called before the bits change. */
  abstract void update(Flips flips);

  @Override
  public final byte[] bits() {
    return bits;
  }

  @Override
  public final void move(Flips flips) {
    update(flips);
    flips.applyTo(bits);
    if (++moves == MOVES_BETWEEN_REFRESHES) {
      moves = 0;
      refresh();
    }
  }

  @Override
  public final void copyFrom(Walker other) {
    CachedWalker source = (CachedWalker) other;
    System.arraycopy(source.bits, 0, bits, 0, bits.length);
    moves = source.moves;
    for (int k = 0; k < caches().size(); k++) {
      caches().get(k).copyFrom(source.caches().get(k));
    }
  }

  @Override
  public final void save(Packer out) {
    out.putInt(moves);
    caches().forEach(cache -> cache.save(out));
  }

  @Override
  public final void restore(Unpacker in) {
    moves = in.getInt();
    caches().forEach(cache -> cache.restore(in));
  }
}
