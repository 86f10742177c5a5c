package groundwalk.physics.dynamics;

import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import java.util.Arrays;

/** The states that one column of an operator leads to, each with a weight; reused by loops. */
public final class Neighbours {
  private final Moves moves;

  /** Entry m is the weight of all moves before move m. */
  private double[] cumulative = new double[16];

  public Neighbours(int sites) {
    moves = new Moves(sites);
  }

  public void clear() {
    moves.clear();
  }

  public void add(Flips flips, double weight) {
    int count = moves.count();
    if (count + 1 == cumulative.length) {
      cumulative = Arrays.copyOf(cumulative, 2 * cumulative.length);
    }
    cumulative[count + 1] = cumulative[count] + weight;
    moves.add(flips);
  }

  public double total() {
    return cumulative[moves.count()];
  }

  /** Picks one by weight; the total must be above zero. */
  public Flips draw(RandomStream random, Flips result) {
    int found = Arrays.binarySearch(cumulative, 0, moves.count(), random.uniform() * total());
    return moves.copy(found >= 0 ? found : -found - 2, result);
  }
}
