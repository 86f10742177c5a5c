package groundwalk.job.keys;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.Typography;
import java.io.Serializable;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Job keys with their values as text, and the ways to read that text. Immutable. */
public final class Settings implements Serializable {
  public static final Settings NONE = new Settings(Map.of());

  private static final int MOST_VALUES = 10_000;
  private static final String DECIMAL =
      "[+-]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][+-]?\\d{1,2})?";
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,9})\\.\\.(\\d{1,9})(?::(\\d{1,9}))?");

  /** No user can give it: it is not among the known keys, and no job stores it. */
  private static final String FIRST_FORMAT = "first format";

  private final Map<String, String> values;

  /** Takes the keys' names as they are, as from a stored job. */
  public Settings(Map<String, String> byName) {
    values = new LinkedHashMap<>(byName);
  }

  /** Takes names as a user spells them, and refuses unknown ones. */
  public static Settings of(Map<String, String> byName, List<Key> known) {
    Settings settings = new Settings(Map.of());
    byName.forEach(
        (name, value) -> settings.values.put(Names.parse(known, "key", name).name(), value));
    return settings;
  }

  /** These settings, overridden by the others. */
  public Settings with(Settings others) {
    Settings merged = new Settings(values);
    merged.values.putAll(others.values);
    return merged;
  }

  public Settings with(Key key, Object value) {
    return with(new Settings(Map.of(key.name(), value.toString())));
  }

  public Settings withDefault(Key key, Object value) {
    return has(key) ? this : with(key, value);
  }

  /** Writes out the defaults of these keys, so that a later default cannot change a stored job. */
  public Settings withDefaults(Collection<Key> keys) {
    Settings full = this;
    for (Key key : keys) {
      full = key.fallback() == null ? full : full.withDefault(key, key.fallback());
    }
    return full;
  }

  public Settings without(Key... keys) {
    Settings rest = new Settings(values);
    Stream.of(keys).forEach(key -> rest.values.remove(key.name()));
    return rest;
  }

  /** In the order of these keys. */
  public Settings only(Collection<Key> keys) {
    Settings kept = new Settings(Map.of());
    keys.stream()
        .filter(this::has)
        .forEach(key -> kept.values.put(key.name(), values.get(key.name())));
    return kept;
  }

  /** Marks the settings of a stored job with the format in which its run began. */
  public Settings begunIn(int format) {
    return with(new Settings(Map.of(FIRST_FORMAT, Integer.toString(format))));
  }

  /** Whether this is a stored job whose checkpoints follow the rules of an earlier format. */
  boolean beganBefore(int format) {
    return values.containsKey(FIRST_FORMAT) && Integer.parseInt(values.get(FIRST_FORMAT)) < format;
  }

  public boolean has(Key key) {
    return values.containsKey(key.name());
  }

  public Map<String, String> byName() {
    return Collections.unmodifiableMap(values);
  }

  /** Draws a seed if there is none; 2^53 keeps it exact in every JSON reader. */
  public Settings seeded() {
    return withDefault(Keys.SEED, new SecureRandom().nextLong(1L << 53));
  }

  public long seed() {
    return whole(Keys.SEED, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** Null for auto. */
  public @Nullable Double burnIn() {
    return is(Keys.BURN_IN, "auto") ? null : nonNegative(Keys.BURN_IN, text(Keys.BURN_IN));
  }

  public void refuseBoth(Key first, Key second) {
    if (has(first) && has(second)) {
      throw new BadInputException(first + " and " + second + " are both given; keep one");
    }
  }

  public String text(Key key) {
    String text =
        Optional.ofNullable(values.getOrDefault(key.name(), key.fallback()))
            .orElseThrow(
                () ->
                    new BadInputException(key + " is missing; give --" + key + " " + key.label()));
    if (text.isBlank()) {
      throw new BadInputException(key + " is empty; give --" + key + " " + key.label());
    }
    return text.strip();
  }

  public boolean is(Key key, String word) {
    return text(key).equalsIgnoreCase(word);
  }

  public <E extends Enum<E>> E choice(Key key, Class<E> type) {
    return Names.parse(List.of(type.getEnumConstants()), key.name(), text(key));
  }

  public boolean isOn(Key key) {
    if (!text(key).matches("(?i)on|true|off|false")) {
      throw refusal(key, "on or off");
    }
    return text(key).matches("(?i)on|true");
  }

  public List<String> list(Key key) {
    List<String> items =
        Arrays.stream(text(key).split("[,;](?![\\d,; ]*])"))
            .map(String::strip)
            .filter(item -> !item.isEmpty())
            .distinct()
            .toList();
    if (items.isEmpty() || items.size() > MOST_VALUES) {
      throw refusal(key, "a list of 1 to " + MOST_VALUES + " values");
    }
    return items;
  }

  public double positive(Key key) {
    double value = decimal(key, text(key), "a positive number, such as 1e4").doubleValue();
    if (value <= 0) {
      throw refusal(key, "a positive number, such as 1e4");
    }
    return value;
  }

  /** In seconds: a number, perhaps with the unit s, m, h or d; or hours:minutes:seconds. */
  public double duration(Key key) {
    Matcher clock = Pattern.compile("(\\d{1,6}):(\\d\\d):(\\d\\d)").matcher(text(key));
    if (clock.matches()) {
      return with(
              key,
              3600L * Integer.parseInt(clock.group(1))
                  + 60L * Integer.parseInt(clock.group(2))
                  + Integer.parseInt(clock.group(3)))
          .positive(key);
    }
    int unit = "smhd".indexOf(text(key).charAt(text(key).length() - 1));
    return unit < 0
        ? positive(key)
        : with(key, text(key).substring(0, text(key).length() - 1)).positive(key)
            * new int[] {1, 60, 3600, 86_400}[unit];
  }

  /** Whether both lack the key or give it the same value, however it is spelt. */
  public boolean agrees(Settings other, Key key) {
    return has(key) == other.has(key) && (!has(key) || canonical(key).equals(other.canonical(key)));
  }

  private List<?> canonical(Key key) {
    if (key.kind() == Key.Kind.SIZES) {
      return sizes(key);
    }
    return Arrays.stream(text(key).split("\\s*[,;]\\s*"))
        .map(
            item ->
                key.kind() != Key.Kind.BITS && item.matches(DECIMAL)
                    ? new BigDecimal(item).stripTrailingZeros()
                    : item)
        .toList();
  }

  public double real(Key key) {
    return decimal(key, text(key), "a number").doubleValue();
  }

  public double nonNegative(Key key, String text) {
    double value = decimal(key, text, "a number from 0 up").doubleValue();
    if (value < 0) {
      throw refusal(key, text, "a number from 0 up");
    }
    return value;
  }

  /** A list of sites; the refusal also offers the key's other values. */
  public List<Integer> sitesBelow(Key key, int sites, String others) {
    if (!list(key).stream()
        .allMatch(item -> item.matches("\\d{1,9}") && Integer.parseInt(item) < sites)) {
      throw refusal(key, others + ", or the sites of one sublattice, from 0 to " + (sites - 1));
    }
    return list(key).stream().map(Integer::valueOf).distinct().toList();
  }

  /** Takes 1e6 too. */
  public long whole(Key key, long least, long most) {
    return whole(key, text(key), least, most);
  }

  private static long whole(Key key, String text, long least, long most) {
    String wanted = "a whole number from " + least + " to " + most;
    try {
      long value = decimal(key, text, wanted).longValueExact();
      if (value >= least && value <= most) {
        return value;
      }
      throw refusal(key, text, wanted);
    } catch (ArithmeticException e) {
      throw refusal(key, text, wanted);
    }
  }

  /** Numbers and ranges such as 8..56:4, ascending. A range without a step goes in twos. */
  public List<Integer> sizes(Key key) {
    TreeSet<Integer> sizes = new TreeSet<>();
    for (String item : list(key)) {
      Matcher range = RANGE.matcher(item.replace(" ", ""));
      if (!item.contains("..")) {
        sizes.add((int) whole(key, item, 1, 1 << 30));
        continue;
      }
      boolean valid = range.matches();
      int first = valid ? Integer.parseInt(range.group(1)) : 0;
      int last = valid ? Integer.parseInt(range.group(2)) : -1;
      int step = valid && range.group(3) != null ? Integer.parseInt(range.group(3)) : 2;
      if (last < first || step == 0 || sizes.size() + (last - first) / step >= MOST_VALUES) {
        throw refusal(
            key, item, "a rising range such as 8..56:4, of at most " + MOST_VALUES + " sizes");
      }
      IntStream.iterate(first, size -> size <= last, size -> size + step).forEach(sizes::add);
    }
    return List.copyOf(sizes);
  }

  static BigDecimal decimal(Key key, String text, String wanted) {
    // A comma is a decimal mark unless it could separate thousands.
    String plain = Typography.plain(text).replaceAll("(?<=\\d)_(?=\\d)", "");
    if (!plain.matches("[+-]?[1-9]\\d{0,2},\\d{3}")) {
      plain = plain.replace(',', '.');
    }
    if (!plain.matches(DECIMAL)) {
      throw refusal(key, text, wanted);
    }
    return new BigDecimal(plain);
  }

  public BadInputException refusal(Key key, String wanted) {
    return refusal(key, text(key), wanted);
  }

  public static BadInputException refusal(Key key, String text, String wanted) {
    return new BadInputException(key + " is " + BadInputException.quote(text) + "; give " + wanted);
  }

  /** The flags that give these settings, quoted for a POSIX shell. */
  public String asFlags() {
    return values.entrySet().stream()
        .map(entry -> "--" + entry.getKey() + " " + shellWord(entry.getValue()))
        .collect(Collectors.joining(" "));
  }

  public static String shellWord(String text) {
    return text.matches("[\\w.,:/+=@-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
