package groundwalk.bench;

import groundwalk.core.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table that prints each row as it comes, so that a later failure does not hide it. */
final class MarkdownTable {
  private final List<String> lines = new ArrayList<>();

  private final String only;
  private final String earlier;

  MarkdownTable() {
    this("", "");
  }

  /**
   * Takes what the name of a row must hold if it is to be measured, and the table's text so far.
   */
  MarkdownTable(String only, String earlier) {
    this.only = only;
    this.earlier = earlier;
  }

  /** Whether the rows that begin with this name are to be measured. If not, they are kept. */
  boolean wants(String name) {
    boolean wanted = name.contains(only);
    earlier
        .lines()
        .filter(line -> !wanted && line.matches(Pattern.quote("| " + name) + "(,| \\|).*"))
        .forEach(lines::add);
    return wanted;
  }

  void header(String... columns) {
    row((Object[]) columns);
    row(Collections.nCopies(columns.length, "---").toArray());
  }

  void row(Object... cells) {
    String line =
        Stream.of(cells).map(MarkdownTable::cell).collect(Collectors.joining(" | ", "| ", " |"));
    System.out.println(line);
    lines.add(line);
  }

  /** Between two tables. */
  void paragraph(String text) {
    lines.addAll(List.of("", text, ""));
  }

  private static String cell(Object value) {
    return value instanceof Double number
        ? Numbers.round(number, 3)
        : value instanceof Integer count ? String.format(Locale.ROOT, "%,d", count) : "" + value;
  }

  /** Timings do not repeat to more than two digits. */
  static String times(double ratio) {
    return Double.isFinite(ratio) ? Numbers.round(ratio, 2) + "×" : "-";
  }

  String text() {
    return String.join("\n", lines);
  }
}
