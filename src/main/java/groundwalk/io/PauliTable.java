package groundwalk.io;

import groundwalk.core.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Labels and coefficients in either order, on one line or on alternating lines. */
final class PauliTable {
  private static final String SEPARATORS = " \t,;|*:";

  /** Between the parts of a coefficient that is several fields. */
  private static final String FURTHER = " & ";

  /** A letter for every qubit, or factors such as X0 Z1, standing as a field of its own. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)(?<![^ \\t,;|*:\"'])(?:[IXYZ]_?\\d[IXYZ_\\d]*+(?: [IXYZ]_?\\d++)*+|[IXYZ]++)(?![^ \\t,;|*:\"'])");

  /** Either half of a term may be empty. */
  private record Line(int number, String label, String coefficient) {}

  private PauliTable() {}

  static void read(Sheet sheet, Terms terms) {
    TermFields fields = TermFields.of(sheet.names(), terms.source, sheet.rows().get(0).line() - 1);
    for (Sheet.Row row : sheet.rows()) {
      fields.add(
          terms,
          row.fields()::get,
          column -> terms.coefficient(row.fields().get(column), row.line()),
          row.line());
    }
  }

  static void read(String text, Terms terms) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String line : text.split("\n", -1)) {
      number++;
      if (!field(line).isEmpty()) {
        lines.add(split(line, number));
      }
    }
    int labelLength =
        lines.isEmpty()
            ? 0
            : lines.stream()
                .mapToInt(line -> line.label.length())
                .filter(length -> length > 0)
                .reduce(0, (first, last) -> last);
    int first = 0;
    while (first < lines.size() && isTitle(lines.get(first), labelLength, first == 0)) {
      first++;
    }
    for (int k = first; k < lines.size(); k++) {
      Line line = lines.get(k);
      if (line.coefficient.contains(FURTHER)) {
        throw terms.source.refusal(
            line.number,
            "it holds more than a label and a coefficient; name the columns in a header, as in index,label,coefficient");
      }
      if (line.label.isEmpty() || line.coefficient.isEmpty()) {
        Line next = ++k < lines.size() ? lines.get(k) : line;
        if (line.label.isEmpty() == next.label.isEmpty()
            || line.coefficient.isEmpty() == next.coefficient.isEmpty()) {
          throw terms.source.refusal(
              line.number,
              BadInputException.quote(line.label + line.coefficient)
                  + " is not a whole term; give a Pauli label and a coefficient");
        }
        line =
            new Line(
                line.label.isEmpty() ? line.number : next.number,
                line.label + next.label,
                line.coefficient + next.coefficient);
      }
      terms.add(line.label, terms.coefficient(line.coefficient, line.number), line.number);
    }
  }

  private static Line split(String line, int number) {
    Matcher label = LABEL.matcher(line);
    if (!label.find()) {
      return new Line(number, "", field(line));
    }
    String before = line.substring(0, label.start());
    String after = line.substring(label.end());
    if (!field(before).isEmpty() && !field(after).isEmpty()) {
      return new Line(number, label.group(), field(before) + FURTHER + field(after));
    }
    String rest = field(before).isEmpty() ? after : before;
    String coefficient = field(rest);
    // Where commas separate the fields, one inside an unquoted field is a third column.
    int start = rest.indexOf(coefficient);
    String around = rest.substring(0, start) + rest.substring(start + coefficient.length());
    boolean quoted =
        start > 0
            && rest.charAt(start - 1) == '"'
            && rest.startsWith("\"", start + coefficient.length());
    return new Line(
        number,
        label.group(),
        around.contains(",") && !quoted ? coefficient.replace(",", FURTHER) : coefficient);
  }

  private static String field(String text) {
    String padding = SEPARATORS + "\"'";
    int from = 0;
    int to = text.length();
    while (from < to && padding.indexOf(text.charAt(from)) >= 0) {
      from++;
    }
    while (from < to && padding.indexOf(text.charAt(to - 1)) >= 0) {
      to--;
    }
    return text.substring(from, to);
  }

  /**
   * Text before the first term, unless it could be a damaged term. Only the top line may start or
   * end in a number, and then not beside one lone field.
   */
  private static boolean isTitle(Line line, int labelLength, boolean isTop) {
    if (!line.label.isEmpty()) {
      boolean isNumeric =
          line.coefficient.chars().filter(Character::isLetter).count() <= 3
              || line.coefficient.matches("(?i)[^ ]*[\\d#].*|[+-]?infinity");
      return !isNumeric && line.label.length() != labelLength;
    }
    String text = line.coefficient;
    String[] fields = text.split(text.matches("[^,;\\t]*") ? " ++" : "[\" ]*+[,;\\t][\" ]*+", -1);
    boolean hasNumber =
        Stream.of(fields[0], fields[fields.length - 1])
            .anyMatch(
                field ->
                    Coefficient.parse(field).isPresent() || field.matches("(?i)[+-]?(nan|inf)"));
    boolean hasNearLabel =
        Arrays.stream(fields)
            .anyMatch(
                field ->
                    2 * field.chars().filter(letter -> "IXYZ".indexOf(letter) >= 0).count()
                        >= Math.max(1, field.length()));
    if (!hasNumber) {
      return fields.length > 1 || !hasNearLabel;
    }
    // Such as "Table 1", or a sentence.
    return isTop
        && !hasNearLabel
        && (text.matches("\\p{L}++ \\d++") || (fields.length > 2 && text.contains(" ")));
  }
}
