package groundwalk.app.catalogue;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Scan;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.Variant;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a spin model at one parameter point.
 *
 * @param values those that the job gives, by the name of their key or of their kind of bond
 * @param kinds the lattice's kinds of bond that have names
 * @param swept the name of the one that has other values at other points, if any has
 */
record Couplings(Map<String, BigDecimal> values, Collection<String> kinds, @Nullable String swept) {
  static final Key BY_NAME =
      new Key(
          "couplings",
          "KIND=J",
          null,
          "The coupling of each named kind of bond, as in leg=1,rung=0.5.",
          Key.Kind.ASSIGNMENTS);
  static final Key J2 =
      new Key(
          "j2",
          "J",
          null,
          "The coupling of second neighbours (default: 0). Any coupling or field may be swept, as in 0..1:0.1.");
  static final Key J3 = new Key("j3", "J", null, "That of third neighbours (default: 0).");
  static final Key DELTA = new Key("delta", "D", null, "The factor on the Z Z terms (default: 1).");
  static final Key JX = new Key("jx", "J", null, "The factor on the X X terms (default: 1).");
  static final Key JY = new Key("jy", "J", null, "The factor on the Y Y terms (default: 1).");
  static final Key JZ = new Key("jz", "J", null, "The same as --delta.");
  static final Key FIELD =
      new Key("field", "H", null, "The transverse field of ising (default: 1).");
  static final Key FIELD_X =
      new Key(
          "field-x", "H", null, "The field along X (default: 0); for ising the same as --field.");
  static final Key FIELD_Z = new Key("field-z", "H", null, "The field along Z (default: 0).");
  static final Key DISORDER =
      new Key(
          "disorder",
          "W",
          null,
          "Multiply each bond by a random factor from 1 - W to 1 + W; or move each site of the inhomogeneous chain within W spacings.");
  static final Key DISORDER_SEED =
      new Key("disorder-seed", "N", null, "Fixes that disorder (default: 0).");

  /** Each holds one number, or its values in a sweep. */
  static final List<Key> NUMBERS =
      List.of(J2, J3, DELTA, JX, JY, JZ, FIELD, FIELD_X, FIELD_Z, DISORDER, DISORDER_SEED);

  /** One for each point of a sweep, in rising order. Takes the kinds of bond that have names. */
  static List<Couplings> of(Settings settings, Collection<String> kinds) {
    settings.refuseBoth(DELTA, JZ);
    settings.refuseBoth(FIELD, FIELD_X);
    Map<String, List<BigDecimal>> given = new TreeMap<>();
    NUMBERS.stream()
        .filter(settings::has)
        .forEach(key -> given.put(nameOf(key, kinds), Scan.values(key, listed(key, settings))));
    assignments(settings, kinds)
        .forEach(
            (kind, text) -> {
              if (given.put(kind, Scan.values(BY_NAME, text)) != null) {
                throw new BadInputException(
                    kind + " is given both by itself and in couplings; keep one");
              }
            });
    List<String> swept =
        given.entrySet().stream()
            .filter(entry -> entry.getValue().size() > 1)
            .map(Map.Entry::getKey)
            .toList();
    if (swept.size() > 1) {
      throw new BadInputException(
          swept.get(0)
              + " and "
              + swept.get(1)
              + " are both swept; sweep one, in a job for each value of the other");
    }
    int points = given.values().stream().mapToInt(List::size).max().orElse(1);
    return IntStream.range(0, points)
        .mapToObj(
            point ->
                new Couplings(
                    given.entrySet().stream()
                        .collect(
                            Collectors.toMap(
                                Map.Entry::getKey,
                                entry ->
                                    entry.getValue().get(entry.getValue().size() > 1 ? point : 0))),
                    kinds,
                    swept.isEmpty() ? null : swept.get(0)))
        .toList();
  }

  /**
   * The keys j2 and j3 set the kinds of their names. Any other key would be mistaken for its
   * namesake.
   */
  private static String nameOf(Key key, Collection<String> kinds) {
    Optional<String> namesake = kind(key.name(), kinds);
    if (namesake.isPresent() && !key.equals(J2) && !key.equals(J3)) {
      throw new BadInputException(
          "--%s is no coupling of the lattice's bonds of kind %s; set those with --couplings %2$s=J, or rename them to use both"
              .formatted(key, namesake.get()));
    }
    return namesake.orElse(key.name());
  }

  private static Optional<String> kind(String name, Collection<String> kinds) {
    return kinds.contains(name)
        ? Optional.of(name)
        : kinds.stream().filter(name::equalsIgnoreCase).findFirst();
  }

  /** Seeds are whole, so a comma parts them and a range needs no step. */
  private static String listed(Key key, Settings settings) {
    return key.equals(DISORDER_SEED)
        ? settings.text(key).replace(',', ';').replaceAll("(\\.\\. *\\d+) *(?=;|$)", "$1:1")
        : settings.text(key);
  }

  /** Each as KIND=J. */
  private static Stream<String> items(Settings settings) {
    return settings.has(BY_NAME)
        ? Stream.of(settings.text(BY_NAME).split("[,;\\s]+(?=[A-Za-z][\\w'-]* *=)", -1))
        : Stream.empty();
  }

  private static Map<String, String> assignments(Settings settings, Collection<String> kinds) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (String item : items(settings).toList()) {
      String[] sides = item.split("=", -1);
      if (sides.length != 2) {
        throw settings.refusal(
            BY_NAME, "each kind with its value, as in " + kinds.iterator().next() + "=0.5");
      }
      String name = sides[0].strip();
      String kind = kind(name, kinds).orElseThrow(() -> Names.unknown("kind of bond", name, kinds));
      if (texts.put(kind, sides[1]) != null) {
        throw settings.refusal(BY_NAME, kind + " once");
      }
    }
    return texts;
  }

  /**
   * The later settings, with the earlier ones' couplings for the kinds of bond that they leave out.
   */
  static Settings inherited(Settings earlier, Settings later) {
    if (!later.has(BY_NAME)
        || (later.has(LatticeKeys.LATTICE) && !later.agrees(earlier, LatticeKeys.LATTICE))) {
      return later;
    }
    Function<String, String> name = item -> item.split("=", -1)[0].strip();
    List<String> former = items(earlier).map(name).toList();
    List<String> replaced =
        items(later).map(name).flatMap(own -> kind(own, former).stream()).toList();
    List<String> kept =
        items(earlier).filter(item -> !replaced.contains(name.apply(item))).toList();
    return kept.isEmpty()
        ? later
        : later.with(BY_NAME, String.join(",", kept) + "," + later.text(BY_NAME));
  }

  /** What the user should hear of how the numbers were read. */
  static Stream<String> notes(Settings settings) {
    return Stream.concat(
            NUMBERS.stream()
                .filter(key -> settings.has(key) && Scan.hasDecimalComma(listed(key, settings)))
                .map(key -> "--" + key + " " + settings.text(key)),
            items(settings)
                .filter(item -> Scan.hasDecimalComma(item.replaceFirst(".*=", "")))
                .map(item -> "--" + BY_NAME + " " + item))
        .map(
            "The comma in %s was read as a decimal mark. For a sweep over two values write %1$s.0."
                ::formatted);
  }

  /** Takes the name of a kind of bond. */
  double get(String name, double usual) {
    return values.containsKey(name) ? values.get(name).doubleValue() : usual;
  }

  double get(Key key, double usual) {
    return has(key) ? get(key.name(), usual) : usual;
  }

  private boolean has(Key key) {
    return values.containsKey(key.name()) && !kinds.contains(key.name());
  }

  /**
   * The factor on each bond of one kind in turn. The same seed gives the same pattern at any
   * strength.
   */
  DoubleSupplier disorder(String kind, int sites) {
    BigDecimal seed =
        has(DISORDER_SEED)
            ? Objects.requireNonNull(values.get(DISORDER_SEED.name()))
            : BigDecimal.ZERO;
    double width = get(DISORDER, 0);
    if (seed.scale() > 0) {
      throw Settings.refusal(DISORDER_SEED, seed.toPlainString(), "a whole number");
    }
    if (width < 0 || (has(DISORDER_SEED) && !has(DISORDER))) {
      throw new BadInputException("the disorder has no strength; give --disorder W, from 0 up");
    }
    RandomStream random = RandomStream.stream(seed.longValue(), "disorder/" + sites + "/" + kind);
    return () -> 1 + width * (2 * random.uniform() - 1);
  }

  Variant variant() {
    return swept == null ? Variant.PLAIN : Variant.at(swept, get(swept, Double.NaN));
  }

  /** As they stand in the names of files. */
  Map<String, String> texts() {
    return values.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().toPlainString()));
  }
}
