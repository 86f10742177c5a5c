package groundwalk.app.report;

import groundwalk.core.Numbers;
import groundwalk.spark.store.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of text, for the terminal or the page. */
public record Grid(List<String> header, List<List<String>> rows) {
  /** Every column of some rows, with numbers to this many digits. */
  public static Grid of(List<? extends Record> rows, int digits) {
    return new Grid(
        rows.isEmpty() ? List.of() : List.copyOf(Columns.asMap(rows.get(0)).keySet()),
        rows.stream()
            .map(
                row ->
                    Columns.asMap(row).values().stream()
                        .map(
                            value ->
                                value instanceof Double number
                                    ? Numbers.round(number, digits)
                                    : Objects.toString(value, "-"))
                        .toList())
            .toList());
  }

  /** The one row, turned on its side. */
  public Grid transposed() {
    return new Grid(
        List.of("quantity", "value"),
        IntStream.range(0, header.size())
            .mapToObj(column -> List.of(header.get(column), rows.get(0).get(column)))
            .toList());
  }

  /** Without the columns that are empty in every row. */
  public Grid compact() {
    List<Integer> kept =
        IntStream.range(0, header.size())
            .filter(column -> rows.stream().anyMatch(row -> !row.get(column).matches("-?")))
            .boxed()
            .toList();
    return new Grid(
        kept.stream().map(header::get).toList(),
        rows.stream().map(row -> kept.stream().map(row::get).toList()).toList());
  }

  /** In aligned columns, cut after {@code most} rows. */
  public String text(int most) {
    List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream().limit(most)).toList();
    StringBuilder text = new StringBuilder();
    int[] widths = new int[header.size()];
    Arrays.setAll(
        widths,
        column -> lines.stream().mapToInt(line -> line.get(column).length()).max().orElse(0));
    for (List<String> line : lines) {
      StringBuilder cells = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        cells
            .append(line.get(column))
            .append(" ".repeat(widths[column] + 2 - line.get(column).length()));
      }
      text.append(cells.toString().stripTrailing().replaceAll("\\p{Cc}", "?")).append('\n');
    }
    if (rows.size() > most) {
      text.append("... and ").append(rows.size() - most).append(" more rows in the stored table\n");
    }
    return text.toString();
  }
}
