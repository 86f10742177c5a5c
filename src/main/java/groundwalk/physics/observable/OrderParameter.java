package groundwalk.physics.observable;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Numbers;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.lattice.UnitCell;
import groundwalk.physics.operator.Bonds;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The square of an order parameter along Z, |sum of f_r Z_r|^2 / N^2, with the pattern f that a
 * name asks for.
 *
 * @param wanted its wave, in the units of the structure factor
 * @param withinCell the factors of a cell's sites, for the wave that is taken
 * @param doubt what the user should hear of the choice
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OrderParameter(
    Lattice lattice,
    double[] wanted,
    Function<double[], ComplexArray> withinCell,
    Optional<String> doubt) {
  private static final String NUMBER = "-?\\d{1,6}(?:\\.\\d{1,20})?";
  private static final Pattern NAME =
      Pattern.compile(
          "order(?::(?:(classical)|(%1$s(?:x%1$s){0,2})(G)?))?".formatted(NUMBER),
          Pattern.CASE_INSENSITIVE);

  static final Family FAMILY =
      new Family(
          NAME.pattern(),
          List.of("order", "order:classical", "order:2x2"),
          (name, model) ->
              List.of(
                  of(name, model).fitted(name.group().toLowerCase(Locale.ROOT).replace('g', 'G'))),
          model -> model.lattice().isPresent(),
          (name, model) -> of(name, model).caveat());

  /** In turns along a periodic side: a wave that is further from closing was not just rounded. */
  private static final double ROUNDED = 0.02;

  private static OrderParameter of(Matcher name, QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    if (name.group(2) == null) {
      return name.group(1) == null && lattice.unit().order() != null
          ? customary(model)
          : classical(model);
    }
    double[] given =
        Stream.of(name.group(2).split("[xX]", -1)).mapToDouble(Double::parseDouble).toArray();
    int axes = lattice.dimension();
    boolean isLayered = given.length == axes + 1 && lattice.unit().layers().size() > 1;
    if (given.length != axes && !isLayered) {
      throw new BadInputException(
          "observable %s needs a number for each of the lattice's %d axes"
              .formatted(BadInputException.quote(name.group()), lattice.dimension()));
    }
    double[] along = Arrays.copyOf(given, axes);
    double across =
        !isLayered ? 0 : given[axes] * (name.group(3) == null ? 1 : lattice.unit().layers().size());
    return new OrderParameter(
        lattice,
        name.group(3) == null ? along : lattice.cells().inSupercellUnits(along),
        wave -> LatticeFactor.acrossLayers(lattice, wave, across),
        Optional.empty());
  }

  /** The unit cell's own order, or the magnetisation if that order is not meant for this model. */
  static OrderParameter customary(QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    UnitCell.Order order = Objects.requireNonNull(lattice.unit().order());
    Optional<Bonds> bonds = model.hamiltonian().bonds();
    boolean staggered =
        !order.forExchanges()
            || (model.hamiltonian().connections() > 0
                && bonds.filter(Bonds::onlyExchanges).isPresent());
    double[] wanted =
        lattice
            .cells()
            .inSupercellUnits(
                order.wave().stream().mapToDouble(turns -> staggered ? turns : 0).toArray());
    return new OrderParameter(
        lattice,
        wanted,
        wave -> {
          ComplexArray factors = LatticeFactor.atOwnPlaces(lattice, wave);
          for (int site = 0; staggered && site < order.signs().size(); site++) {
            factors.set(
                site,
                order.signs().get(site) * factors.re[site],
                order.signs().get(site) * factors.im(site));
          }
          return factors;
        },
        bonds
            .filter(own -> LuttingerTisza.isUndercut(lattice, own, closed(lattice, wanted)))
            .map(
                own ->
                    "this lattice's customary wave vector is taken, although these couplings favour another. order:classical follows them."));
  }

  private static OrderParameter classical(QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    LuttingerTisza order =
        LuttingerTisza.of(
            lattice,
            model
                .hamiltonian()
                .bonds()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "the classical order is found only for real terms of two sites; give the wave vector, as in order:2x2")));
    return new OrderParameter(
        lattice,
        order.wave(),
        wave -> order.withinCell(),
        order.axis() != 'Z'
            ? Optional.of(
                "the pattern of the classical order is taken, but that order lies along %s, and Z is measured."
                    .formatted(order.axis()))
            : order.unique()
                ? Optional.empty()
                : Optional.of(
                    "the wave vector %s is taken, which is only one of several that are classically as low. structure-factor gives them all."
                        .formatted(name(order.wave()))));
  }

  /** Round a periodic side a wave must close, or its phase would jump between two neighbours. */
  private static double[] closed(Lattice lattice, double[] wave) {
    Supercell cells = lattice.cells();
    return IntStream.range(0, wave.length)
        .mapToDouble(
            axis ->
                cells.isPeriodic(axis) && (cells.isTilted() || cells.extent(axis) > 1)
                    ? Math.floor(wave[axis] + 0.5)
                    : wave[axis])
        .toArray();
  }

  boolean doesNotFit() {
    return MathArrays.distanceInf(wanted, closed(lattice, wanted)) > ROUNDED;
  }

  private Optional<String> caveat() {
    return !doesNotFit()
        ? doubt
        : Optional.of(
            "the nearest allowed wave vector is taken, that of structure-factor:%s, since the order does not fit %s periodic cells."
                .formatted(name(closed(lattice, wanted)), lattice.cells()));
  }

  private Observable fitted(String name) {
    return at(name, closed(lattice, wanted));
  }

  Observable at(String name, double[] wave) {
    return new LatticeFactor(
        name, lattice, wave, withinCell.apply(wave), Math.pow(lattice.sites(), -2), name(wave));
  }

  private static String name(double[] wave) {
    return Arrays.stream(wave)
        .mapToObj(turns -> Numbers.round(turns, 6))
        .collect(Collectors.joining("x"));
  }
}
