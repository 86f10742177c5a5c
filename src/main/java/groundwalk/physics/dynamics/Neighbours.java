package groundwalk.physics.dynamics;

import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;

/** The states that one column of an operator leads to, each with a weight; reused by loops. */
public final class Neighbours {
  // Entry m has the weight cumulative[m + 1] - cumulative[m] and flips sites[start[m]..start[m+1]).
  private double[] cumulative = new double[16];
  private int[] start = new int[16];
  private int[] sites = new int[16];
  private int count;

  public void clear() {
    count = 0;
  }

  public void add(Flips flips, double weight) {
    if (count + 1 == start.length) {
      start = Arrays.copyOf(start, 2 * start.length);
      cumulative = Arrays.copyOf(cumulative, start.length);
    }
    int end = start[count];
    if (end + flips.count() > sites.length) {
      sites = Arrays.copyOf(sites, 2 * (end + flips.count()));
    }
    for (int k = 0; k < flips.count(); k++) {
      sites[end++] = flips.site(k);
    }
    cumulative[count + 1] = cumulative[count] + weight;
    start[++count] = end;
  }

  public double total() {
    return cumulative[count];
  }

  /** Picks one by weight; the total must be above zero. */
  public Flips draw(RandomStream random, Flips result) {
    int found = Arrays.binarySearch(cumulative, 0, count, random.uniform() * total());
    int entry = found >= 0 ? found : -found - 2;
    return result.set(sites, start[entry], start[entry + 1]);
  }
}
