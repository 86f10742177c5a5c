package groundwalk.models.haldaneshastry;

import groundwalk.dynamics.LaneSearch;

/** Weights with their sums in eights, so that one is drawn or changed in logarithmic time. */
final class SumTree {
  /** Level by level from the top, where node n has the children 8 (n + 1) and on. */
  private final double[] sums;

  private final int firstLeaf;
  private final LaneSearch search = new LaneSearch();

  /** What the last search left of its target: uniform within the weight that it found. */
  double rest;

  SumTree(int size) {
    int first = 0;
    for (int width = 8; width < size; width *= 8) {
      first += width;
    }
    firstLeaf = first;
    sums = new double[8 * (first + 1)];
  }

  /** The sums lag until {@link #renew}. */
  void set(int index, double weight) {
    sums[firstLeaf + index] = weight;
  }

  void renew(int first, int last) {
    for (int low = ((firstLeaf + first) >> 3) - 1, high = ((firstLeaf + last) >> 3) - 1;
        low >= 0;
        low = (low >> 3) - 1, high = (high >> 3) - 1) {
      for (int node = low; node <= high; node++) {
        sums[node] = LaneSearch.sum(sums, 8 * (node + 1));
      }
    }
  }

  double total() {
    return LaneSearch.sum(sums, 0);
  }

  /** Rounding can end it on a weight of zero. */
  int find(double target) {
    double left = target;
    int node = -1;
    while (node < firstLeaf) {
      search.accumulate(sums, 8 * (node + 1));
      int child = search.find(left);
      left -= search.before(child);
      node = 8 * (node + 1) + child;
    }
    rest = left;
    return node - firstLeaf;
  }
}
