package groundwalk.physics.operator;

import groundwalk.core.DisjointSets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the symmetries of a Hamiltonian of bonds from its couplings alone: the automorphisms of its
 * coloured graph, and spin flips. It backtracks along a chain of stabilisers (Sims 1970). Unlike a
 * library's search, it gives up after a fixed amount of work, and then returns a subgroup.
 */
public final class Automorphisms {
  private static final int MOST_SITES = 4096;

  /** Edges compared: a few tenths of a second. */
  private static final long BUDGET = 20_000_000;

  private static final int UNMAPPED = -1;

  /** The entries on a bond or, with the site as its own partner, on a site. */
  private record Colour(double unequal, double equal, double diagonal) {
    Colour plus(Colour other) {
      return new Colour(unequal + other.unequal, equal + other.equal, diagonal + other.diagonal);
    }
  }

  private static final Colour BLANK = new Colour(0, 0, 0);

  private final int sites;
  private final List<Map<Integer, Colour>> edges;
  private final Colour[] own;

  /** Breadth first, so that each site but a piece's first has a parent before it. */
  private final List<Integer> order = new ArrayList<>();

  private final int[] parents;
  private final int[] images;
  private final BitSet taken = new BitSet();
  private long work;

  private Automorphisms(Bonds bonds, int sites) {
    this.sites = sites;
    edges = Stream.<Map<Integer, Colour>>generate(LinkedHashMap::new).limit(sites).toList();
    own = Collections.nCopies(sites, BLANK).toArray(Colour[]::new);
    bonds
        .moves()
        .forEach(
            move -> add(move.first(), move.second(), new Colour(move.unequal(), move.equal(), 0)));
    bonds
        .couplings()
        .forEach(term -> add(term.first(), term.second(), new Colour(0, 0, term.strength())));
    parents = new int[sites];
    images = new int[sites];
    BitSet seen = new BitSet();
    for (int at = 0; at < sites; at++) {
      if (at == order.size()) {
        visit(seen.nextClearBit(0), UNMAPPED, seen);
      }
      for (int next : edges.get(order.get(at)).keySet()) {
        visit(next, order.get(at), seen);
      }
    }
  }

  private void add(int first, int second, Colour colour) {
    // The sum with zeros also turns -0.0 into 0.0.
    if (second == Bonds.NONE) {
      own[first] = own[first].plus(colour);
    } else {
      edges.get(first).merge(second, BLANK.plus(colour), Colour::plus);
      edges.get(second).merge(first, BLANK.plus(colour), Colour::plus);
    }
  }

  private void visit(int site, int parent, BitSet seen) {
    if (!seen.get(site)) {
      seen.set(site);
      parents[site] = parent;
      order.add(site);
    }
  }

  /** Generators of the group, with the spin flips first. None if H has terms of three sites. */
  public static List<Symmetry> of(Operator hamiltonian, int sites) {
    return sites > MOST_SITES
        ? List.of()
        : hamiltonian
            .bonds()
            .map(bonds -> new Automorphisms(bonds, sites).generators())
            .orElse(List.of());
  }

  private List<Symmetry> generators() {
    List<Symmetry> found = new ArrayList<>(flips());
    DisjointSets orbits = new DisjointSets(sites);
    // From the deepest level up, so that every generator so far fixes the sites before this one.
    for (int level = sites - 1; level >= 0 && work < BUDGET; level--) {
      int site = order.get(level);
      fixFirst(level);
      for (int target : candidates(site)) {
        if (orbits.root(site) != orbits.root(target) && extend(level, target, 1)) {
          found.add(Symmetry.of(sites, each -> images[each], each -> false));
          IntStream.range(0, sites).forEach(each -> orbits.join(each, images[each]));
          fixFirst(level);
        }
      }
    }
    return found;
  }

  /**
   * The flip of all spins, after a permutation that reverses the fields along Z if there are any;
   * and that of each further part that has no such field and no bond to the rest.
   */
  private List<Symmetry> flips() {
    List<Symmetry> flips = new ArrayList<>();
    fixFirst(0);
    if (Stream.of(own).allMatch(colour -> colour.diagonal == 0)) {
      flips.add(Symmetry.spinFlip(sites));
    } else if (extend(0, -1)) {
      flips.add(Symmetry.of(sites, site -> images[site], site -> true));
    }
    DisjointSets parts = new DisjointSets(sites);
    order.stream()
        .filter(site -> parents[site] != UNMAPPED)
        .forEach(site -> parts.join(site, parents[site]));
    Map<Integer, List<Integer>> byRoot =
        order.stream()
            .collect(Collectors.groupingBy(parts::root, TreeMap::new, Collectors.toList()));
    byRoot.forEach(
        (root, part) -> {
          if (part.size() < sites && part.stream().allMatch(site -> own[site].diagonal == 0)) {
            flips.add(Symmetry.of(sites, site -> site, site -> parts.root(site) == root));
          }
        });
    return flips;
  }

  private void fixFirst(int count) {
    Arrays.fill(images, UNMAPPED);
    taken.clear();
    for (int site : order.subList(0, count)) {
      images[site] = site;
      taken.set(site);
    }
  }

  private Collection<Integer> candidates(int site) {
    return parents[site] == UNMAPPED ? order : edges.get(images[parents[site]]).keySet();
  }

  /** Maps the sites from this level on. The fields along Z are multiplied by {@code sign}. */
  private boolean extend(int level, int sign) {
    if (level == sites) {
      return true;
    }
    for (int target : candidates(order.get(level))) {
      if (extend(level, target, sign)) {
        return true;
      }
    }
    return false;
  }

  private boolean extend(int level, int target, int sign) {
    int site = order.get(level);
    if (++work > BUDGET || taken.get(target) || !fits(site, target, sign)) {
      return false;
    }
    images[site] = target;
    taken.set(target);
    if (extend(level + 1, sign)) {
      return true;
    }
    images[site] = UNMAPPED;
    taken.clear(target);
    return false;
  }

  private boolean fits(int site, int target, int sign) {
    if (own[site].equal != own[target].equal
        || sign * own[site].diagonal != own[target].diagonal
        || edges.get(site).size() != edges.get(target).size()) {
      return false;
    }
    for (Map.Entry<Integer, Colour> edge : edges.get(site).entrySet()) {
      work++;
      int partner = images[edge.getKey()];
      if (partner != UNMAPPED && !edge.getValue().equals(edges.get(target).get(partner))) {
        return false;
      }
    }
    return true;
  }
}
