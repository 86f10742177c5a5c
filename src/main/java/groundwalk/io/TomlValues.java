package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Takes lists and numbers out of a TOML file. A refusal names the line. */
record TomlValues(Source source) {
  /** Such as 1/3 and -sqrt(3)/2. */
  private static final Pattern FRACTION =
      Pattern.compile(
          "([+-]?)%1$s(?:/%1$s)?".formatted("(sqrt\\(\\d{1,9}\\)|\\d{1,9}(?:\\.\\d{1,20})?)"));

  /** A value of the file, with the line on which it starts. */
  record Item(Object value, int line) {}

  static boolean isNumber(String text) {
    return FRACTION.matcher(text).matches();
  }

  void requireKnown(TomlTable table, List<String> known, String what) {
    table.keySet().stream()
        .filter(key -> !known.contains(key))
        .min(Comparator.comparingInt(key -> TomlFile.line(table, key)))
        .ifPresent(
            key -> {
              throw source.refusal(
                  TomlFile.line(table, key),
                  Objects.toString(Names.unknown(what, key, known).getMessage()));
            });
  }

  /** Takes what it should be, for the refusal. */
  List<Item> items(Item list, int fewest, int most, String wanted) {
    if (list.value instanceof TomlArray array && array.size() >= fewest && array.size() <= most) {
      return IntStream.range(0, array.size())
          .mapToObj(k -> new Item(array.get(k), line(array, k)))
          .toList();
    }
    throw source.refusal(list.line, "give " + wanted);
  }

  /**
   * The parser counts the blank lines and comments before an item as part of it, so a list is
   * placed by its first number.
   */
  private static int line(TomlArray array, int k) {
    return (array.get(k) instanceof TomlArray inner && !inner.isEmpty()
            ? inner.inputPositionOf(0)
            : array.inputPositionOf(k))
        .line();
  }

  double number(Item item) {
    Matcher fraction = FRACTION.matcher(item.value.toString().replace(" ", ""));
    double number =
        item.value instanceof Number given
            ? given.doubleValue()
            : !fraction.matches()
                ? Double.NaN
                : (fraction.group(1).equals("-") ? -1 : 1)
                    * term(fraction.group(2))
                    / (fraction.group(3) == null ? 1 : term(fraction.group(3)));
    if (!(Math.abs(number) < 1e30)) {
      throw source.refusal(
          item.line,
          (item.value instanceof TomlArray
                  ? "a list"
                  : BadInputException.quote(item.value.toString()))
              + " is no number; write 0.5, \"1/3\" or \"sqrt(3)/2\"");
    }
    return number;
  }

  private static double term(String text) {
    return text.startsWith("sqrt")
        ? Math.sqrt(Double.parseDouble(text.replaceAll("\\D", "")))
        : Double.parseDouble(text);
  }

  List<Double> numbers(Item list, int fewest, int most, String wanted) {
    return items(list, fewest, most, wanted).stream().map(this::number).toList();
  }

  int whole(Item item, int least, int most, String refusal) {
    double number = number(item);
    if (number != Math.rint(number) || number < least || number > most) {
      throw source.refusal(item.line, refusal.formatted(Numbers.round(number, 6)));
    }
    return (int) number;
  }
}
