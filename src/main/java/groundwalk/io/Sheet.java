package groundwalk.io;

import groundwalk.core.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table whose header names its columns. The header may be a comment, as numpy.savetxt writes it.
 */
record Sheet(List<String> names, List<Row> rows) {

  private static final int LAST_HEADER_LINE = 100;

  record Row(int line, List<String> fields) {}

  /** Nothing unless some early line is a header, and the next row is as wide. */
  static Optional<Sheet> of(Source source, String text, Predicate<List<String>> isHeader) {
    List<String> top = text.lines().limit(LAST_HEADER_LINE).toList();
    for (int at = 0; at < top.size(); at++) {
      String header = top.get(at).replaceFirst("^\\s*#+", "");
      String separator =
          Stream.of("\t", ";", "|", ",").filter(header::contains).findFirst().orElse(" ");
      Pattern field = fieldBetween(separator);
      if (header.length() < 1000 && isHeader.test(fields(field, header))) {
        return of(source, fields(field, header), field, text.lines().toList(), at + 1);
      }
      if (!top.get(at).startsWith("#")
          && header.matches("(?:.*[\\s,;|(])?[-+]?\\d*+[.,]?\\d++(?:e[-+]?\\d++)?[\\s,;|)]*")
          && at > 0) {
        break;
      }
    }
    return Optional.empty();
  }

  private static Optional<Sheet> of(
      Source source, List<String> names, Pattern field, List<String> lines, int first) {
    List<Row> rows = new ArrayList<>();
    for (int at = first; at < lines.size(); at++) {
      List<String> fields = fields(field, TextFile.withoutComment(lines.get(at)));
      if (fields.stream().allMatch(each -> each.matches("|:?--+:?"))) {
        continue;
      }
      boolean fits =
          fields.size() == names.size()
              && IntStream.range(1, names.size())
                  .allMatch(k -> !names.get(k).isEmpty() || fields.get(k).isEmpty());
      if (!fits && rows.isEmpty()) {
        return Optional.empty();
      }
      if (!fits) {
        throw source.refusal(
            at + 1,
            "its fields are not the %d that the header names; give one for each column, and quote any decimal comma"
                .formatted(names.size()));
      }
      if (fields.get(0).matches("(?i)totals?|sum")) {
        throw source.refusal(at + 1, "it is a row of totals; remove it");
      }
      rows.add(new Row(at + 1, fields));
    }
    return rows.isEmpty() ? Optional.empty() : Optional.of(new Sheet(names, rows));
  }

  /** One field of a line with this separator. It may be quoted. */
  static Pattern fieldBetween(String separator) {
    return Pattern.compile(
        separator.equals(" ")
            ? "(?:\"([^\"]*+)\"|(\\S++))"
            : "(?:^|[%s]) *+(?:\"((?:[^\"]|\"\")*+)\" *+|([^%1$s]*+))".formatted(separator));
  }

  static List<String> fields(Pattern field, String line) {
    // An empty first field would hide the separator after it.
    return field
        .matcher(" " + line)
        .results()
        .map(each -> each.group(each.group(1) == null ? 2 : 1).strip())
        .toList();
  }

  /** The rows, with these columns in this order. */
  List<Row> only(List<Integer> columns) {
    return rows.stream()
        .map(row -> new Row(row.line, columns.stream().map(row.fields::get).toList()))
        .toList();
  }

  /** The columns whose names match. */
  static List<Integer> columns(List<String> names, String pattern) {
    return IntStream.range(0, names.size())
        .filter(k -> names.get(k).matches(pattern))
        .boxed()
        .toList();
  }
}
