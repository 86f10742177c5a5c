package groundwalk.app.catalogue.states;

import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.state.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one row of a network's input lies on the job's sites.
 *
 * @param extents with those that the file leaves free filled in
 * @param order what they suggest
 */
record NetworkShape(List<Long> extents, SiteOrder order) {
  static NetworkShape of(Network network, StateRequest request) {
    List<Long> given = network.rowShape();
    Map<SiteOrder, List<Long>> fitting = ofLattice(request.problem.lattice);
    for (Map.Entry<SiteOrder, List<Long>> each : fitting.entrySet()) {
      List<Long> filled = filled(given, each.getValue());
      if (filled != null) {
        return new NetworkShape(filled, each.getKey());
      }
    }
    List<Long> flat = filled(given, List.of((long) request.sites));
    if (flat != null) {
      return new NetworkShape(flat, SiteOrder.SAME);
    }
    String shape =
        given.stream()
            .map(extent -> extent < 0 ? "any" : "" + extent)
            .collect(Collectors.joining("x"));
    if (given.isEmpty() || given.stream().anyMatch(extent -> extent < 0)) {
      throw network.refusal(
          "its input has the shape %s for each row, which does not fit the %d sites; export it with only the batch axis free"
              .formatted(shape, request.sites));
    }
    request.requireSites(
        (int) given.stream().mapToDouble(extent -> extent).reduce(1, (a, b) -> a * b));
    if (!fitting.isEmpty() && !request.settings.has(SiteOrder.KEY)) {
      throw network.refusal(
          "its input has the shape %s, which is not that of these cells; check --cells, or give --site-order same to fill it row by row"
              .formatted(shape));
    }
    return new NetworkShape(given, SiteOrder.SAME);
  }

  /** The slowest axis first, and without extents of one. None if the cells are no box. */
  private static Map<SiteOrder, List<Long>> ofLattice(@Nullable Lattice lattice) {
    Map<SiteOrder, List<Long>> shapes = new EnumMap<>(SiteOrder.class);
    if (lattice == null || lattice.cells().isTilted()) {
      return shapes;
    }
    List<Long> axes =
        IntStream.range(0, lattice.dimension())
            .mapToObj(axis -> (long) lattice.cells().extent(axis))
            .toList();
    List<Long> rows = new ArrayList<>(axes);
    Collections.reverse(rows);
    List<Long> basis = List.of((long) lattice.basis());
    shapes.put(SiteOrder.SAME, joined(rows, basis));
    shapes.put(SiteOrder.TRANSPOSED, joined(axes, basis));
    shapes.put(SiteOrder.BY_SUBLATTICE, joined(basis, rows));
    shapes.put(SiteOrder.BY_SUBLATTICE_TRANSPOSED, joined(basis, axes));
    return shapes;
  }

  private static List<Long> joined(List<Long> slow, List<Long> fast) {
    return Stream.concat(slow.stream(), fast.stream()).filter(extent -> extent > 1).toList();
  }

  /** The given extents with the free ones taken from those wanted; null if they do not agree. */
  private static @Nullable List<Long> filled(List<Long> given, List<Long> wanted) {
    Deque<Long> left = new ArrayDeque<>(wanted);
    List<Long> filled = new ArrayList<>();
    for (long extent : given) {
      Long next = extent == 1 ? Long.valueOf(1) : left.poll();
      if (next == null || (extent >= 0 && extent != next)) {
        return null;
      }
      filled.add(next);
    }
    return left.isEmpty() ? filled : null;
  }
}
