package groundwalk.app.catalogue.states;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.job.keys.Key;
import groundwalk.physics.lattice.Lattice;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ways in which a network may number the sites. */
enum SiteOrder {
  SAME,
  REVERSED,
  /** With the lattice's last axis running fastest. */
  TRANSPOSED,
  /** The first site of every cell, then the second, and so on, as channels are. */
  BY_SUBLATTICE,
  BY_SUBLATTICE_TRANSPOSED;

  static final Key KEY =
      new Key(
          "site-order",
          "ORDER",
          null,
          "reversed, transposed, by-sublattice or by-sublattice-transposed, if a network numbers its sites otherwise.");

  /** Those that H can tell from this one, and from each other. */
  List<SiteOrder> rivals(StateRequest request) {
    Lattice lattice = request.problem.lattice;
    int[] own = sites(request);
    Set<List<Integer>> seen = new HashSet<>();
    return Stream.of(values())
        .filter(order -> lattice != null || order.compareTo(REVERSED) <= 0)
        .filter(
            order -> {
              int[] numbers = order.numbers(request);
              return seen.add(IntStream.of(numbers).boxed().toList())
                  && !request.terms.isSymmetric(site -> own[numbers[site]]);
            })
        .toList();
  }

  /** The job's sites, in the order in which the network numbers them. */
  int[] sites(StateRequest request) {
    Lattice lattice = request.problem.lattice;
    IntStream all = IntStream.range(0, request.sites);
    if (this == SAME || this == REVERSED) {
      return all.map(site -> this == SAME ? site : request.sites - 1 - site).toArray();
    }
    if (lattice == null) {
      throw new BadInputException(
          "site-order " + Names.of(this) + " needs a lattice; give --lattice and --cells");
    }
    Comparator<Integer> order =
        Comparator.comparing(site -> this == TRANSPOSED ? 0 : site % lattice.basis());
    return all.boxed()
        .sorted(this == BY_SUBLATTICE ? order : order.thenComparing(lattice::cell, Arrays::compare))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** For each of the job's sites, its number in the network. */
  int[] numbers(StateRequest request) {
    int[] sites = sites(request);
    int[] numbers = new int[sites.length];
    IntStream.range(0, sites.length).forEach(number -> numbers[sites[number]] = number);
    return numbers;
  }
}
