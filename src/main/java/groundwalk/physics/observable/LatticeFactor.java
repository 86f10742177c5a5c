package groundwalk.physics.observable;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * |sum over sites of f_r Z_r|^2, where f_r is a plane wave, perhaps times a factor for each site of
 * the cell.
 */
final class LatticeFactor implements Sampled {
  private static final String NAME = "structure-factor";

  /** Up to three whole numbers. */
  static final String VECTOR = "(-?\\d{1,9}(?:x-?\\d{1,9}){0,2})";

  static final Family FAMILY =
      new Family(
          "structure[-_]factor(?::(?:all|" + VECTOR + "))?",
          List.of(NAME + ":1x1"),
          (name, model) -> meant(name, model.lattice().orElseThrow()),
          LatticeFactor::hasGeometry);

  private final String name;
  private final double scale;
  private final @Nullable String waveVector;

  /**
   * Where each row of cells ends. A site's factor is that of its row, times that of its place
   * within the row.
   */
  private final int[] ends;

  private final ComplexArray rows;
  private final ComplexArray places;

  /**
   * Takes the wave in the units of the structure factor, and the factor of each site of the cell
   * beside the phase of the cell itself.
   */
  LatticeFactor(
      String name,
      Lattice lattice,
      double[] wave,
      ComplexArray withinCell,
      double scale,
      @Nullable String waveVector) {
    this.name = name;
    this.scale = scale;
    this.waveVector = waveVector;
    Supercell cells = lattice.cells();
    double[] turns = cells.inCellUnits(wave);
    int[] next = cells.coordinates(axis -> axis == 0 ? 1 : 0);
    int[] starts =
        IntStream.rangeClosed(0, cells.count())
            .filter(
                cell ->
                    cell == 0
                        || cell == cells.count()
                        || !Arrays.equals(
                            cells.cell(cell), Supercell.plus(cells.cell(cell - 1), 1, next)))
            .toArray();
    ends = IntStream.of(starts).skip(1).map(cell -> cell * lattice.basis()).toArray();
    rows = ComplexArray.zeros(ends.length, true);
    for (int row = 0; row < ends.length; row++) {
      int[] first = cells.cell(starts[row]);
      rows.setExp(
          row,
          0,
          2
              * Math.PI
              * IntStream.range(0, turns.length)
                  .mapToDouble(axis -> turns[axis] * first[axis])
                  .sum());
    }
    places = ComplexArray.zeros(cells.extent(0) * lattice.basis(), true);
    MutableComplex factor = new MutableComplex();
    for (int place = 0; place < places.length(); place++) {
      int column = place / lattice.basis();
      factor.setExp(0, 2 * Math.PI * turns[0] * column);
      factor.multiply(withinCell, place % lattice.basis());
      places.set(place, factor.re, factor.im);
    }
  }

  /** The factors within a cell that put each site at its own place. */
  static ComplexArray atOwnPlaces(Lattice lattice, double[] wave) {
    double[] turns = lattice.cells().inCellUnits(wave);
    ComplexArray factors = ComplexArray.zeros(lattice.basis(), true);
    for (int site = 0; site < lattice.basis(); site++) {
      List<Double> place = lattice.unit().sites().get(site);
      factors.setExp(
          site,
          0,
          2
              * Math.PI
              * IntStream.range(0, turns.length)
                  .mapToDouble(axis -> turns[axis] * place.get(axis))
                  .sum());
    }
    return factors;
  }

  /** A periodic chain is the ring that the other observables take every model to be. */
  static boolean hasGeometry(QuantumSystem model) {
    return model.lattice().filter(lattice -> !lattice.isRing()).isPresent();
  }

  /**
   * From a name's numbers, with zeros for those that it leaves out; nothing if it goes along an
   * axis that the lattice lacks.
   */
  static Optional<int[]> vector(String text, int axes) {
    int[] given = Stream.of(text.split("[xX]", -1)).mapToInt(Integer::parseInt).toArray();
    return IntStream.of(given).skip(axes).allMatch(step -> step == 0)
        ? Optional.of(Arrays.copyOf(given, axes))
        : Optional.empty();
  }

  private static List<Observable> meant(Matcher name, Lattice lattice) {
    int layers = lattice.unit().layers().size();
    int axes = lattice.dimension() + (layers > 1 ? 1 : 0);
    Stream<int[]> waves =
        name.group(1) == null
            ? IntStream.range(0, layers)
                .boxed()
                .flatMap(
                    across ->
                        lattice.cells().waves().stream()
                            .map(
                                wave ->
                                    IntStream.concat(IntStream.of(wave), IntStream.of(across))
                                        .limit(axes)
                                        .toArray()))
            : vector(name.group(1), axes).stream()
                .filter(
                    wave ->
                        IntStream.range(0, axes)
                            .allMatch(axis -> Math.abs(wave[axis]) < period(lattice, axis)));
    return waves.map(whole -> at(whole, lattice)).toList();
  }

  /** With several sites in a cell, the next zones differ from the first. */
  private static int period(Lattice lattice, int axis) {
    return axis == lattice.dimension()
        ? lattice.unit().layers().size()
        : lattice.basis() * IntStream.of(lattice.cells().vector(axis)).map(Math::abs).sum();
  }

  /** The same with so many turns across the lattice's layers, as along an open side. */
  static ComplexArray acrossLayers(Lattice lattice, double[] wave, double turns) {
    ComplexArray factors = atOwnPlaces(lattice, wave);
    List<Double> layers = lattice.unit().layers();
    MutableComplex factor = new MutableComplex();
    for (int site = 0; turns != 0 && site < lattice.basis(); site++) {
      int layer = layers.indexOf(lattice.unit().sites().get(site).get(wave.length) + 0.0);
      factor.setExp(0, 2 * Math.PI * turns * layer / layers.size());
      factor.multiply(factors, site);
      factors.set(site, factor.re, factor.im);
    }
    return factors;
  }

  /** A number beyond the lattice's axes counts the turns across its layers. */
  private static Observable at(int[] whole, Lattice lattice) {
    int axes = lattice.dimension();
    double[] wave = IntStream.of(whole).limit(axes).asDoubleStream().toArray();
    ComplexArray factors = acrossLayers(lattice, wave, whole.length > axes ? whole[axes] : 0);
    return new LatticeFactor(
        NAME + ":" + Supercell.name(whole), lattice, wave, factors, 1.0 / lattice.sites(), null);
  }

  @Override
  public double lowest() {
    return 0;
  }

  @Override
  public double highest() {
    return scale * Math.pow(ends[ends.length - 1], 2);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<String> waveVector() {
    return Optional.ofNullable(waveVector);
  }

  @Override
  public OptionalDouble exact(QuantumSystem model) {
    return model.known().mean(this);
  }

  @Override
  public double value(List<Walker> replicas) {
    byte[] bits = replicas.get(0).bits();
    double re = 0;
    double im = 0;
    for (int row = 0, site = 0; row < ends.length; row++) {
      double rowRe = 0;
      double rowIm = 0;
      for (int place = 0; site < ends[row]; place++, site++) {
        rowRe += (1 - 2 * bits[site]) * places.re[place];
        rowIm += (1 - 2 * bits[site]) * places.im(place);
      }
      re += rowRe * rows.re[row] - rowIm * rows.im(row);
      im += rowRe * rows.im(row) + rowIm * rows.re[row];
    }
    // A sum that cancels leaves rounding.
    return re * re + im * im < 1e-20 ? 0 : scale * (re * re + im * im);
  }
}
