package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import groundwalk.io.TomlValues.Item;
import groundwalk.physics.lattice.UnitCell;
import groundwalk.physics.lattice.UnitCell.Bond;
import groundwalk.physics.lattice.UnitCell.Coupling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Reads a unit cell from TOML. The built-in lattices are such files too. */
public final class LatticeFile {
  public static final List<String> BUILT_IN =
      List.of(
          "chain",
          "ladder",
          "square",
          "triangular",
          "honeycomb",
          "kagome",
          "shuriken",
          "shastry-sutherland",
          "kitaev",
          "cubic",
          "pyrochlore");

  private static final List<String> KEYS =
      List.of("vectors", "sites", "bonds", "couplings", "order");
  private static final int MOST_SITES = 64;
  private static final int MOST_BONDS = 4096;
  private static final int FURTHEST = 4096;

  /** In units of the vectors: two sites that are closer lie at one place. */
  private static final double SAME_PLACE = 1e-4;

  private final Source source;
  private final TomlTable toml;
  private final TomlValues values;

  private LatticeFile(Source source) {
    this.source = source;
    toml = TomlFile.parse(source);
    values = new TomlValues(source);
  }

  public static UnitCell builtIn(String name) {
    try (InputStream in =
        Objects.requireNonNull(
            LatticeFile.class.getResourceAsStream("/lattices/" + name + ".toml"))) {
      return read(Source.of(name, in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static UnitCell read(Source source) {
    return Foreign.explained(source, () -> new LatticeFile(source).cell());
  }

  private UnitCell cell() {
    values.requireKnown(toml, KEYS, "key");
    List<List<Double>> vectors = vectors();
    UnitCell bare =
        new UnitCell(source.name(), vectors, sites(vectors.size()), List.of(), Map.of(), null);
    Map<String, Coupling> couplings = couplings();
    List<Bond> bonds = toml.contains("bonds") ? bonds(bare, couplings) : bare.shell(1, "j1");
    UnitCell cell =
        new UnitCell(
            bare.name(),
            vectors,
            bare.sites(),
            bonds,
            couplings,
            toml.contains("order") ? order(bare) : null);
    if (toml.contains("couplings")) {
      values.requireKnown(
          table("couplings", "j1 = 1"), List.copyOf(cell.kinds().keySet()), "kind of bond");
    }
    return cell;
  }

  private Item item(TomlTable table, String key) {
    Object value = table.get(List.of(key));
    if (value == null) {
      throw source.refusal(
          "it has no "
              + key
              + "; a lattice needs at least vectors = [[1, 0], [0, 1]] and sites = [[0, 0]]");
    }
    return new Item(value, TomlFile.line(table, key));
  }

  private TomlTable table(String key, String example) {
    if (item(toml, key).value() instanceof TomlTable table) {
      return table;
    }
    throw source.refusal(
        item(toml, key).line(), "%s is no table; write %1$s = { %s }".formatted(key, example));
  }

  /** Each with three components. */
  private static List<Double> padded(List<Double> given) {
    return Stream.concat(given.stream(), Stream.of(0.0, 0.0)).limit(3).toList();
  }

  private List<List<Double>> vectors() {
    Item all = item(toml, "vectors");
    List<Item> rows = values.items(all, 1, 3, "one to three vectors, as in [[1, 0], [0, 1]]");
    int components =
        values
            .items(
                rows.get(0),
                rows.size(),
                3,
                "each vector as a list of " + rows.size() + " to 3 numbers")
            .size();
    List<List<Double>> vectors =
        rows.stream()
            .map(
                row ->
                    padded(
                        values.numbers(
                            row,
                            components,
                            components,
                            "each vector as many components as the first")))
            .toList();
    double[][] matrix =
        vectors.stream()
            .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
    if (!(new SingularValueDecomposition(MatrixUtils.createRealMatrix(matrix))
            .getInverseConditionNumber()
        > SAME_PLACE)) {
      throw source.refusal(
          all.line(),
          "the vectors are not independent; give one for each direction in which the lattice repeats");
    }
    return vectors;
  }

  private List<List<Double>> sites(int dimension) {
    List<List<Double>> sites = new ArrayList<>();
    for (Item row :
        values.items(
            item(toml, "sites"),
            1,
            MOST_SITES,
            "a list of 1 to " + MOST_SITES + " sites, as in [[0, 0], [0.5, 0.5]]")) {
      List<Double> site =
          padded(
              values.numbers(
                  row,
                  dimension,
                  3,
                  "each site as a list with a coordinate for each of the "
                      + dimension
                      + " vectors"));
      for (int other = 0; other < sites.size(); other++) {
        List<Double> earlier = sites.get(other);
        if (IntStream.range(0, 3)
            .allMatch(
                axis -> {
                  double apart = site.get(axis) - earlier.get(axis);
                  return Math.abs(apart - (axis < dimension ? Math.rint(apart) : 0)) < SAME_PLACE;
                })) {
          throw source.refusal(
              row.line(),
              "site %d lies where site %d or a copy of it does; give its place in units of the vectors"
                  .formatted(sites.size(), other));
        }
      }
      sites.add(site);
    }
    return sites;
  }

  private Map<String, Coupling> couplings() {
    Map<String, Coupling> couplings = new HashMap<>();
    if (toml.contains("couplings")) {
      TomlTable table = table("couplings", "j1 = 1");
      table.keySet().forEach(kind -> couplings.put(kind, coupling(item(table, kind))));
    }
    return couplings;
  }

  private Coupling coupling(Item item) {
    if (!(item.value() instanceof TomlArray)) {
      return Coupling.of(values.number(item));
    }
    List<Double> axes = values.numbers(item, 3, 3, "a coupling as one number, or as [Jx, Jy, Jz]");
    return new Coupling(1, axes.get(0), axes.get(1), axes.get(2));
  }

  /** Adds the couplings that stand in a bond's own row, under names that no job can set. */
  private List<Bond> bonds(UnitCell cell, Map<String, Coupling> couplings) {
    String example =
        "[0, 0, %s, \"j1\"]"
            .formatted(
                IntStream.range(0, cell.dimension()).mapToObj(axis -> axis == 0 ? 1 : 0).toList());
    List<Item> rows =
        values.items(
            item(toml, "bonds"),
            1,
            MOST_BONDS,
            "a list of 1 to %d bonds, as in [%s]".formatted(MOST_BONDS, example));
    List<Bond> bonds = new ArrayList<>();
    for (Item row : rows) {
      List<Item> fields =
          values.items(
              row,
              3,
              4,
              "a bond as two sites, the offset of the second one's cell, and a kind or a coupling, as in "
                  + example);
      String noSite =
          "the bond leads to site %s, but the cell's sites count from 0 to "
              + (cell.basis() - 1)
              + "; correct it, or add the site";
      Bond bond =
          new Bond(
              values.whole(fields.get(0), 0, cell.basis() - 1, noSite),
              values.whole(fields.get(1), 0, cell.basis() - 1, noSite),
              values
                  .items(
                      fields.get(2),
                      cell.dimension(),
                      cell.dimension(),
                      "a bond's offset as a list with a number for each vector, as in " + example)
                  .stream()
                  .map(
                      step ->
                          values.whole(
                              step,
                              -FURTHEST,
                              FURTHEST,
                              "the offset %s is no number of cells; give a whole number"))
                  .toList(),
              fields.size() == 3 ? "j1" : kind(fields.get(3), couplings));
      if (bond.from() == bond.to() && bond.offset().stream().allMatch(step -> step == 0)) {
        throw source.refusal(
            row.line(),
            "the bond joins site "
                + bond.from()
                + " to itself; give another site, or the offset of another cell");
      }
      for (int k = 0; k < bonds.size(); k++) {
        if (bonds.get(k).joinsTheSame(bond) && hasTheSameAxes(bonds.get(k), bond, couplings)) {
          throw source.refusal(
              row.line(),
              "this bond is given twice, first on line %d; keep one, since a bond has no direction"
                  .formatted(rows.get(k).line()));
        }
      }
      bonds.add(bond);
    }
    return bonds;
  }

  /**
   * A pair of sites may have two couplings only if they differ in more than their size, as in a
   * Kitaev-Heisenberg model.
   */
  private static boolean hasTheSameAxes(Bond first, Bond second, Map<String, Coupling> couplings) {
    Coupling one = couplings.getOrDefault(first.kind(), Coupling.of(1));
    Coupling other = couplings.getOrDefault(second.kind(), Coupling.of(1));
    return one.x() * other.y() == one.y() * other.x()
        && one.y() * other.z() == one.z() * other.y()
        && one.z() * other.x() == one.x() * other.z();
  }

  private String kind(Item item, Map<String, Coupling> couplings) {
    if (item.value() instanceof String name && !TomlValues.isNumber(name)) {
      if (!name.matches("[A-Za-z][\\w'-]{0,30}")) {
        throw source.refusal(
            item.line(),
            BadInputException.quote(name)
                + " is no name for a kind of bond; use letters and digits, as in j1");
      }
      return name;
    }
    Coupling own = coupling(item);
    String name =
        own.isIsotropic()
            ? Numbers.round(own.value() * own.z(), 17)
            : List.of(own.x(), own.y(), own.z()).toString();
    couplings.put(name, own);
    return name;
  }

  private UnitCell.Order order(UnitCell cell) {
    TomlTable table = table("order", "wave = [0.5, 0.5]");
    values.requireKnown(table, List.of("wave", "signs"), "key");
    if (!table.contains("wave")) {
      throw source.refusal(
          item(toml, "order").line(), "the order has no wave; write order = { wave = [0.5, 0.5] }");
    }
    return new UnitCell.Order(
        values.numbers(
            item(table, "wave"),
            cell.dimension(),
            cell.dimension(),
            "the wave with a number for each vector"),
        table.contains("signs")
            ? values
                .items(item(table, "signs"), cell.basis(), cell.basis(), "a sign for each site")
                .stream()
                .map(sign -> (double) values.whole(sign, -1, 1, "%s is no sign; give 1, -1 or 0"))
                .toList()
            : List.of(),
        BUILT_IN.contains(source.name()));
  }
}
