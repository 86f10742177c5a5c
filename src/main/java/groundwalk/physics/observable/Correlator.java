package groundwalk.physics.observable;

import groundwalk.core.MutableComplex;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mean of Z_i Z_j, or of S_i.S_j, over all pairs of a lattice's sites at one displacement. */
final class Correlator implements Sampled, PairMean {
  static final String DISPLACEMENT =
      "(?::(?:all|" + LatticeFactor.VECTOR + "(?::(\\d{1,2}):(\\d{1,2}))?))?";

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

  private final Displacement displacement;

  /**
   * From site {@code from} of a cell to site {@code to}; or, if they are -1, from each to its like.
   */
  private static final class Displacement implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Lattice lattice;
    private final int[] shift;
    private final int from;
    private final int to;

    /** Built where it is used, since a whole map would make a large broadcast. */
    private transient volatile int @Nullable [] partners;

    Displacement(Lattice lattice, int[] shift, int from, int to) {
      this.lattice = lattice;
      this.shift = shift;
      this.from = from;
      this.to = to;
    }

    private int partner(int site) {
      return from < 0
          ? lattice.shifted(site, shift)
          : site % lattice.basis() == from ? lattice.shifted(site, shift, to) : -1;
    }

    /** Of each site; -1 if it has none. */
    int[] partners() {
      int[] known = partners;
      if (known == null) {
        known = IntStream.range(0, lattice.sites()).map(this::partner).toArray();
        partners = known;
      }
      return known;
    }

    boolean joinsTwoSites() {
      return IntStream.range(0, lattice.sites())
          .anyMatch(site -> partner(site) >= 0 && partner(site) != site);
    }
  }

  private Correlator(String name, Displacement displacement, boolean spin, boolean balanced) {
    this.name = name;
    this.displacement = displacement;
    this.spin = spin;
    this.balanced = balanced;
  }

  private static Correlator of(String kind, String numbers, Displacement displacement) {
    return new Correlator(kind + ":" + numbers, displacement, kind.equals("spin"), true);
  }

  @Override
  public Estimator unbalanced() {
    return new Correlator(name, displacement, spin, false);
  }

  @Override
  public Optional<Observable> inSinglet() {
    return spin
        ? Optional.of(new Isotropic(new Correlator(name, displacement, false, false)))
        : Optional.empty();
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
    return between("zz", lattice, lattice.cells().coordinates(axis -> axis == 0 ? 1 : 0));
  }

  private static Correlator between(String kind, Lattice lattice, int[] shift) {
    return of(kind, Supercell.name(shift), new Displacement(lattice, shift, -1, -1));
  }

  /** Those of S.S for the kind "spin", and otherwise of Z Z. */
  static List<Observable> meant(String kind, Matcher name, QuantumSystem model) {
    Lattice lattice = model.lattice().orElseGet(() -> Lattice.ring(model.sites()));
    Supercell cells = lattice.cells();
    if (name.group(1) == null) {
      return IntStream.range(0, lattice.isRing() ? cells.count() / 2 + 1 : cells.count())
          .mapToObj(cells::cell)
          .filter(shift -> IntStream.of(shift).anyMatch(step -> step != 0))
          .<Observable>map(shift -> between(kind, lattice, shift))
          .toList();
    }
    int from = name.group(2) == null ? -1 : Integer.parseInt(name.group(2));
    int to = name.group(3) == null ? -1 : Integer.parseInt(name.group(3));
    int written = Math.max(lattice.dimension(), name.group(1).split("[xX]", -1).length);
    return LatticeFactor.vector(name.group(1), lattice.dimension()).stream()
        .filter(
            shift ->
                Math.max(from, to) < lattice.basis()
                    && IntStream.range(0, shift.length)
                        .allMatch(axis -> Math.abs(shift[axis]) < cells.extent(axis)))
        .map(
            shift ->
                of(
                    kind,
                    Supercell.name(Arrays.copyOf(shift, written))
                        + (from < 0 ? "" : ":" + from + ":" + to),
                    new Displacement(lattice, shift, from, to)))
        .filter(own -> own.displacement.joinsTwoSites())
        .map(Observable.class::cast)
        .toList();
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
    int[] partners = displacement.partners();
    int pairs = 0;
    int unequal = 0;
    double exchanges = 0;
    for (int site = 0; site < partners.length; site++) {
      if (partners[site] >= 0) {
        pairs++;
        unequal += bits[site] ^ bits[partners[site]];
        if (spin && bits[site] != bits[partners[site]]) {
          walker.ratio(flips.setPair(site, partners[site]), ratio);
          exchanges += ratio.re / (balanced ? 1 + ratio.norm() : 2);
        }
      }
    }

    double zz = 1 - 2.0 * unequal / pairs;
    return spin ? zz / 4 + exchanges / pairs : zz;
  }

  @Override
  public int partner(int site, int sites) {
    return displacement.partners()[site];
  }
}
