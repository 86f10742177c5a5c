package groundwalk.app.catalogue;

import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.io.BondFile;
import groundwalk.io.PauliFile;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.UnitCell;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bonds of a spin model at one parameter point, from a lattice or from a file.
 *
 * @param edges with the job's couplings and disorder, but without its factors on the axes
 */
record SpinGraph(BondFile edges, int sites, @Nullable Lattice lattice, Couplings couplings) {
  static final Key BONDS =
      new Key(
          "bonds",
          "FILE",
          null,
          "In place of a lattice: any graph, as rows of two sites and their coupling.",
          Key.Kind.FILE);

  /** A job with any of these has other couplings than a lattice's customary order was meant for. */
  private static final List<Key> BEYOND_CUSTOM =
      List.of(Couplings.BY_NAME, Couplings.J3, Couplings.JX, Couplings.JY);

  /**
   * By size, and then by the value of a swept coupling. Takes the further key that unseats this
   * model's customary order.
   */
  static Stream<SpinGraph> of(Settings settings, Inputs inputs, Key beyondCustom) {
    if (settings.has(BONDS)) {
      ofLattices().forEach(key -> settings.refuseBoth(BONDS, key));
      return fromFile(inputs.open(settings.text(BONDS)), settings);
    }
    List<Lattice> lattices = LatticeKeys.lattices(settings, inputs);
    UnitCell unit = lattices.get(0).unit();
    List<Couplings> points =
        Couplings.of(
            settings,
            unit.kinds().keySet().stream()
                .filter(kind -> Character.isLetter(kind.charAt(0)))
                .toList());
    boolean customary =
        Key.isFile(settings.text(LatticeKeys.LATTICE))
            || (BEYOND_CUSTOM.stream().noneMatch(settings::has) && !settings.has(beyondCustom));
    return lattices.stream()
        .map(lattice -> customary ? lattice : new Lattice(unit.withoutOrder(), lattice.cells()))
        .flatMap(lattice -> points.stream().map(point -> on(lattice, point)));
  }

  /** The keys that a file of bonds replaces. */
  static List<Key> ofLattices() {
    return new KeyList().with(LatticeKeys.KEYS).with(Couplings.BY_NAME, Couplings.J2, Couplings.J3);
  }

  private static SpinGraph on(Lattice lattice, Couplings point) {
    List<BondFile.Bond> bonds = new ArrayList<>();
    List<Lattice.Bond> joined = new ArrayList<>();
    lattice
        .unit()
        .kinds()
        .forEach(
            (kind, usual) -> {
              double value = point.get(kind, usual.value());
              if (value != 0) {
                List<UnitCell.Bond> steps = lattice.unit().bonds(kind);
                if (steps.isEmpty()) {
                  throw new BadInputException(
                      "%s lists all pairs at the distance of %s as other kinds of bond; set those with --couplings"
                          .formatted(lattice.unit().name(), kind));
                }
                DoubleSupplier disorder = point.disorder(kind, lattice.sites());
                for (Lattice.Bond bond : lattice.bonds(steps)) {
                  double size = value * disorder.getAsDouble();
                  bonds.add(
                      new BondFile.Bond(
                          bond.from(),
                          bond.to(),
                          size * usual.x(),
                          size * usual.y(),
                          size * usual.z()));
                  joined.add(bond);
                }
              }
            });
    boolean isotropic =
        bonds.stream().allMatch(bond -> bond.x() == bond.z() && bond.y() == bond.z());
    return new SpinGraph(
        new BondFile(
            lattice.sites(),
            bonds,
            Map.of(),
            isotropic ? BondFile.Couplings.ONE : BondFile.Couplings.BY_AXIS,
            doubling(lattice, joined).stream().toList()),
        lattice.sites(),
        lattice,
        point);
  }

  /** A note, if two sites are joined both ways round a periodic side. */
  private static Optional<String> doubling(Lattice lattice, List<Lattice.Bond> bonds) {
    Map<Set<Integer>, Set<List<Integer>>> ways = new LinkedHashMap<>();
    for (Lattice.Bond bond : bonds) {
      ways.computeIfAbsent(Set.of(bond.from(), bond.to()), pair -> new HashSet<>())
          .add(bond.offset().stream().map(step -> bond.from() < bond.to() ? step : -step).toList());
    }
    return ways.entrySet().stream()
        .filter(pair -> pair.getValue().size() > 1)
        .findFirst()
        .map(
            pair ->
                "A periodic side of the %s cells is so short that some sites, such as %d and %d, are joined both ways round, and those couplings add. An open --boundary or more cells avoid that."
                    .formatted(
                        lattice.cells(),
                        Collections.min(pair.getKey()),
                        Collections.max(pair.getKey())));
  }

  private static Stream<SpinGraph> fromFile(Source source, Settings settings) {
    Integer given =
        settings.has(Keys.SITES) ? (int) settings.whole(Keys.SITES, 2, PauliFile.MAX_SITES) : null;
    BondFile file =
        FormerRule.BONDS_BY_POSITION.holdsFor(settings)
            ? BondFile.readAsBefore(source, given)
            : BondFile.read(source, given);
    int sites =
        (int)
            settings
                .withDefault(Keys.SITES, file.sites())
                .whole(Keys.SITES, file.sites(), PauliFile.MAX_SITES);
    return Couplings.of(settings, List.of()).stream()
        .map(
            point -> {
              DoubleSupplier disorder = point.disorder(BONDS.name(), sites);
              return new SpinGraph(
                  new BondFile(
                      file.sites(),
                      file.bonds().stream()
                          .map(bond -> bond.times(disorder.getAsDouble()))
                          .toList(),
                      file.fields(),
                      file.couplings(),
                      file.notes()),
                  sites,
                  null,
                  point);
            });
  }
}
