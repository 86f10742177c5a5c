package groundwalk.physics.operator;

import java.util.Arrays;

/** Several sets of flips from one bit string. Mutable, so that loops allocate nothing. */
public final class Moves {
  private final Flips view;

  /** Move m flips sites[starts[m]] up to, and without, sites[starts[m + 1]]. */
  private int[] starts = new int[16];

  private int[] sites = new int[16];
  private int count;

  public Moves(int systemSize) {
    view = new Flips(systemSize);
  }

  public int count() {
    return count;
  }

  public void clear() {
    count = 0;
  }

  public void add(Flips flips) {
    if (count + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    int end = starts[count];
    if (end + flips.count() > sites.length) {
      sites = Arrays.copyOf(sites, 2 * (end + flips.count()));
    }
    for (int k = 0; k < flips.count(); k++) {
      sites[end++] = flips.site(k);
    }
    starts[++count] = end;
  }

  /** The next call overwrites it. */
  public Flips get(int move) {
    return copy(move, view);
  }

  public Flips copy(int move, Flips result) {
    return result.set(sites, starts[move], starts[move + 1]);
  }
}
