package groundwalk.physics.observable;

import groundwalk.core.MutableComplex;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.stream.IntStream;

/** The mean of Z_i Z_j, or of S_i.S_j, over all pairs of a lattice's sites at one displacement. */
final class Correlator implements Sampled, PairMean {
  static final String DISPLACEMENT =
      "(?::(?:all|(-?\\d{1,9})(?:x(-?\\d{1,9}))?(?::(\\d):(\\d))?))?";

  static final Family ZZ =
      new Family(
          "zz" + DISPLACEMENT,
          List.of("zz:1x0"),
          (name, model) -> meant("zz", name, model),
          LatticeFactor::hasGeometry);

  static final Family SPIN =
      new Family(
              "spin" + DISPLACEMENT,
              List.of("spin:1", "spin:1x0", "spin:all"),
              (name, model) -> meant("spin", name, model))
          .withCaveat(RingNumbering::caveat);

  private final String name;
  private final boolean spin;
  private final boolean balanced;

  /**
   * For each row of cells, and each site within a row: its partner's; or -1 beyond an open edge.
   */
  private final int[] rows;

  private final int[] places;
  private final long pairs;

  /**
   * From site {@code from} of a cell to site {@code to}; or, if they are -1, from each to its like.
   */
  private Correlator(String name, Lattice lattice, int dx, int dy, int from, int to) {
    this.name = name;
    spin = name.startsWith("spin");
    balanced = true;
    int width = lattice.columns() * lattice.basis();
    rows =
        IntStream.range(0, lattice.rows())
            .map(row -> lattice.shifted(row * width, 0, dy, 0))
            .toArray();
    places =
        IntStream.range(0, width)
            .map(
                site ->
                    from < 0
                        ? lattice.shifted(site, dx, 0, site % lattice.basis())
                        : site % lattice.basis() == from ? lattice.shifted(site, dx, 0, to) : -1)
            .toArray();
    pairs =
        Arrays.stream(rows).filter(row -> row >= 0).count()
            * Arrays.stream(places).filter(place -> place >= 0).count();
  }

  private Correlator(Correlator original, boolean spin) {
    name = original.name;
    this.spin = spin;
    balanced = false;
    rows = original.rows;
    places = original.places;
    pairs = original.pairs;
  }

  @Override
  public Estimator unbalanced() {
    return new Correlator(this, spin);
  }

  @Override
  public Optional<Observable> inSinglet() {
    return spin ? Optional.of(new Isotropic(new Correlator(this, false))) : Optional.empty();
  }

  /** S_i.S_j where X X, Y Y and Z Z have one mean: 3/4 of Z Z. */
  private record Isotropic(Correlator zz) implements Sampled {
    @Override
    public String name() {
      return zz.name;
    }

    @Override
    public double lowest() {
      return -0.75;
    }

    @Override
    public double highest() {
      return 0.25;
    }

    @Override
    public OptionalDouble exact(QuantumSystem model) {
      return model.known().mean(this);
    }

    @Override
    public double value(List<Walker> replicas) {
      return 0.75 * zz.value(replicas);
    }
  }

  /** Of Z Z, from each site to its like in the next column. */
  static Correlator alongRows(Lattice lattice) {
    return new Correlator(LatticeFactor.name("zz", lattice, 1, 0), lattice, 1, 0, -1, -1);
  }

  /** Those of S.S for the kind "spin", and otherwise of Z Z. */
  static List<Observable> meant(String kind, Matcher name, QuantumSystem model) {
    Lattice lattice = model.lattice().orElseGet(() -> Lattice.ring(model.sites()));
    if (name.group(1) == null) {
      boolean isRing = lattice.kind() == Lattice.Kind.CHAIN && lattice.periodic();
      return IntStream.range(
              1, isRing ? lattice.columns() / 2 + 1 : lattice.columns() * lattice.rows())
          .boxed()
          .<Observable>map(
              cell -> {
                int dx = cell % lattice.columns();
                int dy = cell / lattice.columns();
                return new Correlator(
                    LatticeFactor.name(kind, lattice, dx, dy), lattice, dx, dy, -1, -1);
              })
          .toList();
    }
    int dx = Integer.parseInt(name.group(1));
    int dy = name.group(2) == null ? 0 : Integer.parseInt(name.group(2));
    int from = name.group(3) == null ? -1 : Integer.parseInt(name.group(3));
    int to = name.group(4) == null ? -1 : Integer.parseInt(name.group(4));
    if (Math.abs(dx) >= lattice.columns()
        || Math.abs(dy) >= lattice.rows()
        || Math.max(from, to) >= lattice.basis()
        || (dx == 0 && dy == 0 && from == to)) {
      return List.of();
    }
    String base =
        name.group(2) == null
            ? LatticeFactor.name(kind, lattice, dx, dy)
            : kind + ":" + dx + "x" + dy;
    return List.of(
        new Correlator(base + (from < 0 ? "" : ":" + from + ":" + to), lattice, dx, dy, from, to));
  }

  @Override
  public double lowest() {
    return spin ? -0.75 : -1;
  }

  @Override
  public double highest() {
    return spin ? 0.25 : 1;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isDiagonal() {
    return !spin;
  }

  @Override
  public OptionalDouble exact(QuantumSystem model) {
    return model.known().mean(this);
  }

  /** An exchange takes the balanced estimator, as a single Pauli string does. */
  @Override
  public double value(List<Walker> replicas) {
    Walker walker = replicas.get(0);
    byte[] bits = walker.bits();
    Flips flips = new Flips(2);
    MutableComplex ratio = new MutableComplex();
    int unequal = 0;
    double exchanges = 0;
    for (int row = 0; row < rows.length; row++) {
      for (int place = 0; rows[row] >= 0 && place < places.length; place++) {
        int site = row * places.length + place;
        int partner = places[place] < 0 ? site : rows[row] + places[place];
        unequal += bits[site] ^ bits[partner];
        if (spin && bits[site] != bits[partner]) {
          walker.ratio(flips.setPair(site, partner), ratio);
          exchanges += ratio.re / (balanced ? 1 + ratio.norm() : 2);
        }
      }
    }
    double zz = 1 - 2.0 * unequal / pairs;
    return spin ? zz / 4 + exchanges / pairs : zz;
  }

  @Override
  public int partner(int site, int sites) {
    int row = rows[site / places.length];
    int place = places[site % places.length];
    return Math.min(row, place) < 0 ? -1 : row + place;
  }
}
