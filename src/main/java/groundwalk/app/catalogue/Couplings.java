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
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a spin model at one parameter point.
 *
 * @param values those that the job gives, by the name of their key or of their kind of bond
 * @param swept the name of the one that has other values at other points, if any has
 */
record Couplings(Map<String, BigDecimal> values, @Nullable String swept) {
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
        .forEach(key -> given.put(key.name(), Scan.values(key, settings.text(key))));
    assignments(settings, kinds)
        .forEach(
            (kind, text) -> {
              if (given.put(kind, Scan.values(BY_NAME, text)) != null) {
                throw new BadInputException(
                    kind + " is given both by itself and in couplings; keep one");
              }
            });
    List<String> swept =
        given.keySet().stream().filter(name -> given.get(name).size() > 1).toList();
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
                    swept.isEmpty() ? null : swept.get(0)))
        .toList();
  }

  private static Map<String, String> assignments(Settings settings, Collection<String> kinds) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (String item :
        settings.has(BY_NAME)
            ? settings.text(BY_NAME).split("[,;\\s]+(?=[A-Za-z][\\w'-]* *=)", -1)
            : new String[0]) {
      String[] sides = item.split("=", -1);
      if (sides.length != 2) {
        throw settings.refusal(
            BY_NAME, "each kind with its value, as in " + kinds.iterator().next() + "=0.5");
      }
      String name = sides[0].strip();
      String kind =
          kinds.contains(name)
              ? name
              : kinds.stream()
                  .filter(name::equalsIgnoreCase)
                  .findFirst()
                  .orElseThrow(() -> Names.unknown("kind of bond", name, kinds));
      if (texts.put(kind, sides[1]) != null) {
        throw settings.refusal(BY_NAME, kind + " once");
      }
    }
    return texts;
  }

  /** What the user should hear of how the numbers were read. */
  static Stream<String> notes(Settings settings) {
    return NUMBERS.stream()
        .filter(key -> settings.has(key) && Scan.hasDecimalComma(settings.text(key)))
        .map(
            key ->
                "The comma in --%s %s was read as a decimal mark. For a sweep over two values write %s.0."
                    .formatted(key, settings.text(key), settings.text(key)));
  }

  double get(String name, double usual) {
    return values.containsKey(name) ? values.get(name).doubleValue() : usual;
  }

  double get(Key key, double usual) {
    return get(key.name(), usual);
  }

  /**
   * The factor on each bond of one kind in turn. The same seed gives the same pattern at any
   * strength.
   */
  DoubleSupplier disorder(String kind, int sites) {
    BigDecimal seed = values.getOrDefault(DISORDER_SEED.name(), BigDecimal.ZERO);
    double width = get(DISORDER, 0);
    if (seed.scale() > 0) {
      throw Settings.refusal(DISORDER_SEED, seed.toPlainString(), "a whole number");
    }
    if (width < 0
        || (values.containsKey(DISORDER_SEED.name()) && !values.containsKey(DISORDER.name()))) {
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
