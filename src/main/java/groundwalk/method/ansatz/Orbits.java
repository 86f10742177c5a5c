package groundwalk.method.ansatz;

import groundwalk.core.DisjointSets;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Symmetry;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Labels a Jastrow state's fields and couplings, alike where any symmetry of H takes one to the
 * other. That loses nothing without a sign problem, where the ground state has all those symmetries
 * (Perron and Frobenius). Where the couplings are still too many, the distant ones share a
 * parameter for each distance and each sign of the classical order.
 */
final class Orbits {
  /** A step costs the cube of the parameters, and with this many stays under a second. */
  private static final int MOST_COUPLINGS = 700;

  /** A product state with a smaller mean of Z says nothing of a site's order. */
  private static final double ORDERED = 0.1;

  /** As {@link Translations} gives them; zero for a parameter that symmetry makes zero. */
  private final int[] fields;

  private final int[] couplings;

  /**
   * Takes each site's mean of Z in the best product state, and the symmetries that keep the sector.
   */
  Orbits(Bonds bonds, double[] z, List<Symmetry> symmetries) {
    int sites = z.length;
    fields =
        labels(
            sites,
            symmetries,
            (symmetry, site) -> symmetry.sign(site) * (1 + symmetry.image(site)));
    int[] exact =
        labels(
            sites * sites,
            symmetries,
            (symmetry, at) ->
                symmetry.sign(at / sites)
                    * symmetry.sign(at % sites)
                    * (1 + pair(symmetry.image(at / sites), symmetry.image(at % sites), sites)));
    int[] distances = distances(bonds, sites);
    int[] classes = new int[sites + 1];
    int[] orders = new int[exact.length];
    for (int at = 0; at < exact.length; at++) {
      if (at / sites < at % sites && exact[at] != 0) {
        classes[distances[at]] += exact[at] == at + 1 ? 1 : 0;
        orders[Math.abs(exact[at]) - 1] +=
            order(z[at / sites]) * order(z[at % sites]) * Integer.signum(exact[at]);
      }
    }
    Arrays.parallelPrefix(classes, Integer::sum);
    couplings = new int[exact.length];
    for (int at = 0; at < exact.length; at++) {
      boolean near = distances[at] == 1 || classes[distances[at]] <= MOST_COUPLINGS;
      couplings[at] =
          near || exact[at] == 0
              ? exact[at]
              : Integer.signum(exact[at])
                  * (exact.length
                      + 3 * distances[at]
                      + Integer.signum(orders[Math.abs(exact[at]) - 1]));
    }
  }

  private static int order(double z) {
    return Math.abs(z) < ORDERED ? 0 : (int) Math.signum(z);
  }

  private static int pair(int first, int second, int sites) {
    return Math.min(first, second) * sites + Math.max(first, second);
  }

  long ofSite(int site) {
    return fields[site];
  }

  long ofCoupling(int first, int second) {
    return couplings[pair(first, second, fields.length)];
  }

  /**
   * For each entry, the least of its orbit plus one, with the sign between them. The action gives
   * an entry's image in the same form.
   */
  private static int[] labels(
      int count, List<Symmetry> symmetries, ToIntBiFunction<Symmetry, Integer> action) {
    // Node 2 k is entry k, and node 2 k + 1 is its negative.
    DisjointSets alike = new DisjointSets(2 * count);
    for (Symmetry symmetry : symmetries) {
      for (int at = 0; at < count; at++) {
        int image = action.applyAsInt(symmetry, at);
        int node = 2 * (Math.abs(image) - 1) + (image < 0 ? 1 : 0);
        alike.join(2 * at, node);
        alike.join(2 * at + 1, node ^ 1);
      }
    }
    return IntStream.range(0, count)
        .map(
            at -> {
              int root = alike.root(2 * at);
              return root == alike.root(2 * at + 1) ? 0 : (1 - 2 * (root % 2)) * (1 + root / 2);
            })
        .toArray();
  }

  /** The bonds between each two sites; the number of sites where no way joins them. */
  private static int[] distances(Bonds bonds, int sites) {
    List<Set<Integer>> neighbours =
        Stream.<Set<Integer>>generate(HashSet::new).limit(sites).toList();
    BiConsumer<Integer, Integer> join =
        (first, second) -> {
          if (second != Bonds.NONE) {
            neighbours.get(first).add(second);
            neighbours.get(second).add(first);
          }
        };
    bonds.moves().forEach(move -> join.accept(move.first(), move.second()));
    bonds.couplings().forEach(term -> join.accept(term.first(), term.second()));
    int[] distances = new int[sites * sites];
    Arrays.fill(distances, sites);
    for (int from = 0; from < sites; from++) {
      distances[from * sites + from] = 0;
      for (Deque<Integer> queue = new ArrayDeque<>(List.of(from)); !queue.isEmpty(); ) {
        int site = queue.remove();
        for (int next : neighbours.get(site)) {
          if (distances[from * sites + next] == sites) {
            distances[from * sites + next] = distances[from * sites + site] + 1;
            queue.add(next);
          }
        }
      }
    }
    return distances;
  }
}
