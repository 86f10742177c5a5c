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
  static Optional<int[]> vector(String text, Lattice lattice) {
    int[] given = Stream.of(text.split("[xX]", -1)).mapToInt(Integer::parseInt).toArray();
    return IntStream.of(given).skip(lattice.dimension()).allMatch(step -> step == 0)
        ? Optional.of(Arrays.copyOf(given, lattice.dimension()))
        : Optional.empty();
  }

  private static List<Observable> meant(Matcher name, Lattice lattice) {
    Supercell cells = lattice.cells();
    // With several sites in a cell, the next zones differ from the first.
    Stream<int[]> waves =
        name.group(1) == null
            ? cells.waves().stream()
            : vector(name.group(1), lattice).stream()
                .filter(
                    wave ->
                        IntStream.range(0, wave.length)
                            .allMatch(
                                axis ->
                                    Math.abs(wave[axis])
                                        < lattice.basis()
                                            * IntStream.of(cells.vector(axis))
                                                .map(Math::abs)
                                                .sum()));
    return waves
        .<Observable>map(
            whole -> {
              double[] wave = IntStream.of(whole).asDoubleStream().toArray();
              return new LatticeFactor(
                  NAME + ":" + Supercell.name(whole),
                  lattice,
                  wave,
                  atOwnPlaces(lattice, wave),
                  1.0 / lattice.sites(),
                  null);
            })
        .toList();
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
