package groundwalk.physics.observable;

import groundwalk.core.ComplexArray;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** |sum of exp(i q.r) Z_r|^2 / N on a lattice, at q = 2 pi (a / columns, b / rows). */
final class LatticeFactor implements Sampled {
  private static final String NAME = "structure-factor";

  static final Family FAMILY =
      new Family(
          "structure[-_]factor(?::(?:all|(-?\\d{1,6})(?:x(-?\\d{1,6}))?))?",
          List.of(NAME + ":1x1"),
          (name, model) -> meant(name, model.lattice().orElseThrow()),
          LatticeFactor::hasGeometry);

  static final Family ORDER =
      new Family(
          "order",
          List.of("order"),
          (name, model) -> List.of(order(model, allowedWave(model))),
          model -> model.lattice().isPresent(),
          LatticeFactor::aboutFrustration);

  private final String name;
  private final double scale;

  /** The phase factors of each row of cells, and of each site within a row. */
  private final ComplexArray rows;

  private final ComplexArray places;

  private LatticeFactor(String name, Lattice lattice, double a, double b, double scale) {
    this.name = name;
    this.scale = scale;
    rows = ComplexArray.zeros(lattice.rows(), true);
    places = ComplexArray.zeros(lattice.columns() * lattice.basis(), true);
    for (int row = 0; row < rows.length(); row++) {
      rows.setExp(row, 0, 2 * Math.PI * b * row / lattice.rows());
    }
    for (int site = 0; site < places.length(); site++) {
      places.setExp(
          site,
          0,
          2
              * Math.PI
              * (a * lattice.coordinate(site, 0) / lattice.columns()
                  + b * lattice.coordinate(site, 1) / lattice.rows()));
    }
  }

  /** A periodic chain is the ring that the other observables take every model to be. */
  static boolean hasGeometry(QuantumSystem model) {
    return model
        .lattice()
        .filter(lattice -> !lattice.equals(Lattice.ring(model.sites())))
        .isPresent();
  }

  static String name(String kind, Lattice lattice, int first, int second) {
    return kind
        + ":"
        + first
        + (lattice.kind() == Lattice.Kind.CHAIN && second == 0 ? "" : "x" + second);
  }

  private static List<Observable> meant(Matcher name, Lattice lattice) {
    if (name.group(1) == null) {
      return IntStream.range(0, lattice.columns() * lattice.rows())
          .mapToObj(cell -> at(lattice, cell % lattice.columns(), cell / lattice.columns()))
          .toList();
    }
    int a = Integer.parseInt(name.group(1));
    int b = name.group(2) == null ? 0 : Integer.parseInt(name.group(2));
    // With several sites in a cell, the next zones differ from the first.
    return Math.abs(a) < lattice.basis() * lattice.columns()
            && Math.abs(b) < lattice.basis() * lattice.rows()
        ? List.of(at(lattice, a, b))
        : List.of();
  }

  private static Observable at(Lattice lattice, int a, int b) {
    return new LatticeFactor(name(NAME, lattice, a, b), lattice, a, b, 1.0 / lattice.sites());
  }

  private static boolean isStaggered(QuantumSystem model) {
    Operator hamiltonian = model.hamiltonian();
    return hamiltonian.connections() > 0
        && hamiltonian.bonds().filter(Bonds::onlyExchanges).isPresent();
  }

  /** The a and b of the staggered order of exchanges, or else of the magnetisation. */
  static double[] orderingWave(QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    double[] turns =
        switch (lattice.kind()) {
          case CHAIN, SQUARE -> new double[] {0.5, 0.5};
          case TRIANGULAR -> new double[] {2 / 3.0, 1 / 3.0};
          case HONEYCOMB -> new double[] {1, 1};
          case KAGOME -> new double[] {4 / 3.0, 2 / 3.0};
        };
    return isStaggered(model)
        ? new double[] {turns[0] * lattice.columns(), turns[1] * lattice.rows()}
        : new double[2];
  }

  /** Round a periodic side a wave must close, or its phase would jump between two neighbours. */
  private static double[] allowedWave(QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    double[] wave = orderingWave(model);
    int[] sides = {lattice.columns(), lattice.rows()};
    Arrays.setAll(
        wave,
        axis -> lattice.periodic() && sides[axis] > 1 ? Math.floor(wave[axis] + 0.5) : wave[axis]);
    return wave;
  }

  static boolean frustratesItsOrder(QuantumSystem model) {
    return model.lattice().isPresent()
        && MathArrays.distance(orderingWave(model), allowedWave(model)) > 1e-9;
  }

  private static Optional<String> aboutFrustration(QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    double[] wave = allowedWave(model);
    return frustratesItsOrder(model)
        ? Optional.of(
            "the nearest allowed wave vector is taken, that of %s, since the order does not fit %s periodic cells. It fits sides that are multiples of %d."
                .formatted(
                    name(NAME, lattice, (int) wave[0], (int) wave[1]),
                    lattice.cells(),
                    lattice.kind() == Lattice.Kind.CHAIN || lattice.kind() == Lattice.Kind.SQUARE
                        ? 2
                        : 3))
        : Optional.empty();
  }

  /** The square of the order parameter. */
  static Observable order(QuantumSystem model, double[] wave) {
    Lattice lattice = model.lattice().orElseThrow();
    LatticeFactor factor =
        new LatticeFactor("order", lattice, wave[0], wave[1], Math.pow(lattice.sites(), -2));
    if (isStaggered(model) && lattice.kind() == Lattice.Kind.HONEYCOMB) {
      // No wave vector gives the two sublattices opposite signs.
      IntStream.range(0, factor.places.length())
          .forEach(site -> factor.places.set(site, 1 - 2 * (site % 2), 0));
    }
    return factor;
  }

  @Override
  public double lowest() {
    return 0;
  }

  @Override
  public double highest() {
    return scale * Math.pow(rows.length() * places.length(), 2);
  }

  @Override
  public String name() {
    return name;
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
    for (int row = 0, site = 0; row < rows.length(); row++) {
      double rowRe = 0;
      double rowIm = 0;
      for (int place = 0; place < places.length(); place++, site++) {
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
