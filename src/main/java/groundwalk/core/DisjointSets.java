package groundwalk.core;

import java.util.stream.IntStream;

/** A partition of the numbers below a size, whose sets can be joined: union-find. */
public final class DisjointSets {
  private final int[] parents;

  public DisjointSets(int size) {
    parents = IntStream.range(0, size).toArray();
  }

  /** The least member of this one's set. */
  public int root(int member) {
    int at = member;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  public void join(int first, int second) {
    int one = root(first);
    int other = root(second);
    parents[Math.max(one, other)] = Math.min(one, other);
  }
}
