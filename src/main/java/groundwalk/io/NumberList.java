package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import groundwalk.core.Typography;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * Real numbers from a text: separated by white space, semicolons or commas, under a title or not.
 */
public final class NumberList {
  public static final int MAX_MEBIBYTES = 1;

  public static final List<String> POSITIONS = List.of("(?i)(pos\\w*_)?x", "(?i)(pos\\w*_)?y");
  public static final List<String> ANGLES = List.of("(?i)angles?|theta|phi");

  private NumberList() {}

  /**
   * Takes the patterns of the columns' names. Without a header, every line must hold whole groups
   * of them.
   */
  public static double[] read(Source source, List<String> columns) {
    String text = TextFile.read(source, MAX_MEBIBYTES);
    return Sheet.of(
            source,
            text,
            names ->
                columns.stream().allMatch(name -> Sheet.columns(names, name).size() == 1)
                    && (Sheet.columns(names, ".+").size() > columns.size()
                        || !names.get(0).matches(columns.get(0))))
        .map(sheet -> read(source, sheet, columns))
        .orElseGet(() -> read(source, text, columns.size()));
  }

  private static double[] read(Source source, Sheet sheet, List<String> columns) {
    for (int column : Sheet.columns(sheet.names(), "(?i)z|site|index|id|")) {
      double[] values =
          sheet.rows().stream()
              .mapToDouble(row -> real(row.fields().get(column)).orElse(0.0))
              .toArray();
      boolean height = sheet.names().get(column).equalsIgnoreCase("z");
      for (int k = 1; k < values.length; k++) {
        if (height ? values[k] != values[0] : values[k] < values[k - 1]) {
          throw source.refusal(
              sheet.rows().get(k).line(),
              height
                  ? "the sites lie in no plane; remove the heights"
                  : "the sites are out of order; sort the rows");
        }
      }
    }
    return sheet.rows().stream()
        .flatMapToDouble(
            row ->
                columns.stream()
                    .map(name -> row.fields().get(Sheet.columns(sheet.names(), name).get(0)))
                    .mapToDouble(field -> number(source, row.line(), field)))
        .toArray();
  }

  private static double number(Source source, int line, String word) {
    return real(word)
        .filter(value -> !word.matches(Terms.IN_BRACKETS))
        .orElseThrow(
            () ->
                source.refusal(
                    line,
                    BadInputException.quote(word)
                        + " is not a finite real number; write numbers as in 1.0 or -2.0"));
  }

  private static double[] read(Source source, String text, int group) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    boolean started = false;
    List<Integer> widths = new ArrayList<>();
    int number = 0;
    for (String whole : text.split("\n", -1)) {
      int at = ++number;
      String line = TextFile.withoutComment(whole);
      List<String> words = words(line);
      if (!started && !words.isEmpty() && isTitle(words, at == 1)) {
        if (line.matches("(?i)\\W*y\\W+x\\W*")) {
          throw source.refusal(
              at,
              "y comes before x, and the rows are separated otherwise than this header; swap the columns");
        }
        continue;
      }
      if (line.matches("[^.]*\\d,\\d[^.]*|.*\\([\\d.]+\\).*")) {
        throw source.refusal(
            at,
            "a comma could be a decimal mark here, or brackets a minus sign; write numbers as in 1.0,-2.0");
      }
      words.forEach(word -> numbers.add(number(source, at, word)));
      if (words.size() % group != 0) {
        throw source.refusal(at, "a number is missing; give " + group + " for each site");
      }
      started |= !words.isEmpty();
      if (!words.isEmpty()) {
        widths.add(words.size());
      }
    }
    if (!started) {
      throw source.refusal("it holds no numbers; check the file");
    }
    if (widths.size() > 1 && widths.get(0) > group && Set.copyOf(widths).size() == 1) {
      throw source.refusal(
          "it has "
              + widths.get(0)
              + " columns; give "
              + group
              + ", with a line for each site, or name them in a header");
    }
    return numbers.build().toArray();
  }

  /** Words alone; the top line may also be a sentence with numbers in it. */
  static boolean isTitle(List<String> words, boolean isTop) {
    long numeric =
        words.stream()
            .filter(word -> real(word).isPresent() || word.matches("(?i)[+-]?(nan|inf)|n/?a|#.*"))
            .count();
    return numeric == 0 || (isTop && 2 * numeric < words.size());
  }

  /** Nothing unless the whole text is a list of numbers. */
  public static Optional<double[]> parse(String text) {
    List<Optional<Double>> values =
        words(Typography.plain(text)).stream().map(NumberList::real).toList();
    return values.stream().allMatch(Optional::isPresent)
        ? Optional.of(values.stream().mapToDouble(Optional::orElseThrow).toArray())
        : Optional.empty();
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.split("[\\s,;\"\\[\\]()]++"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static Optional<Double> real(String word) {
    return Coefficient.parse(word).filter(value -> value.im() == 0).map(Coefficient::re);
  }
}
