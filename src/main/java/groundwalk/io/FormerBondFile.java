package groundwalk.io;

import groundwalk.core.Source;
import groundwalk.io.BondFile.Bond;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How runs that began before format 4 read their bonds, misreadings included, since their chains
 * belong to that Hamiltonian. Their files were accepted then, so nothing is checked.
 */
final class FormerBondFile {
  private static final String COUPLING = "J.*|w|(?i)coupling|weight|strength";
  private static final String SITE = "[ijuvab]|(?i)from|to|source|target|(site|node).*";
  private static final Pattern CSV_FIELD =
      Pattern.compile("\\G *(?:\"([^\"]*)\"|([^,\"]*)) *(?:,|$)");

  private FormerBondFile() {}

  static List<Bond> read(Source source, String text) {
    List<Sheet.Row> rows =
        Sheet.of(
                source,
                text,
                names ->
                    Sheet.columns(names, SITE).size() == 2
                        && Sheet.columns(names, COUPLING).size() == 1
                        && (Sheet.columns(names, ".+").size() > 3
                            || names.get(1).matches(COUPLING)))
            .map(
                sheet ->
                    sheet.only(
                        Stream.of(SITE, COUPLING)
                            .flatMap(name -> Sheet.columns(sheet.names(), name).stream())
                            .toList()))
            .orElseGet(() -> rows(text));
    return rows.stream()
        .map(
            row ->
                new Bond(
                    BondColumns.site(source, row, 0),
                    BondColumns.site(source, row, 1),
                    row.fields().size() == 2 ? 1 : BondColumns.number(source, row, 2)))
        .toList();
  }

  private static List<Sheet.Row> rows(String text) {
    List<Sheet.Row> rows = new ArrayList<>();
    int number = 0;
    boolean couplingFirst = false;
    for (String line : text.split("\n", -1)) {
      List<String> fields = fields(TextFile.withoutComment(line));
      number++;
      if ((rows.isEmpty() && NumberList.isTitle(fields, false))
          || (number == 1 && fields.size() != 3 && line.matches("\"?\\p{L}{2}.*"))) {
        couplingFirst |= fields.size() == 3 && fields.get(0).matches(COUPLING);
      } else if (!fields.isEmpty()) {
        rows.add(
            new Sheet.Row(
                number,
                couplingFirst ? List.of(fields.get(1), fields.get(2), fields.get(0)) : fields));
      }
    }
    return rows;
  }

  /** A comma separates fields only where nothing else does. */
  private static List<String> fields(String line) {
    String text = line.replaceAll("^[\\s(\\[]+|[\\s)\\],;]+$", "");
    Stream<String> fields =
        text.matches(".*[;\\t].*")
            ? Arrays.stream(text.split("[;\\t]+", -1))
            : text.matches("[^ ,]+ +[^ ,]+( +\\S+)*")
                ? Arrays.stream(text.split(" +", -1))
                : CSV_FIELD
                    .matcher(text)
                    .results()
                    .filter(field -> !field.group().isEmpty())
                    .map(field -> field.group(field.group(1) == null ? 2 : 1));
    return fields.map(field -> field.replace("\"", "").strip()).toList();
  }
}
