package groundwalk.format;

import groundwalk.core.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A graph, as rows of two sites and their coupling. Rows of two sites alone have the coupling 1.
 */
public final class BondFile {
  private static final int MAX_MEBIBYTES = 64;
  private static final String COUPLING = "J.*|w|(?i)coupling|weight|strength";
  private static final String SITE = "[ijuvab]|(?i)from|to|source|target|(site|node).*";
  private static final Pattern CSV_FIELD =
      Pattern.compile("\\G *(?:\"([^\"]*)\"|([^,\"]*)) *(?:,|$)");

  public record Bond(int first, int second, double coupling) {
    /** Starting at one of its two ends. */
    Bond from(int end) {
      return new Bond(end, first + second - end, coupling);
    }
  }

  private BondFile() {}

  public static List<Bond> read(Source source) {
    return Foreign.explained(
        source,
        () -> {
          String text = TextFile.read(source, MAX_MEBIBYTES);
          List<Bond> bonds =
              Sheet.of(
                      source,
                      text,
                      names ->
                          Sheet.columns(names, SITE).size() == 2
                              && Sheet.columns(names, COUPLING).size() == 1
                              && (Sheet.columns(names, ".+").size() > 3
                                  || names.get(1).matches(COUPLING)))
                  .map(sheet -> read(source, sheet))
                  .orElseGet(() -> read(source, text));
          Set<Bond> all = Set.copyOf(bonds);
          if (bonds.stream().allMatch(bond -> all.contains(bond.from(bond.second)))) {
            throw source.refusal(
                "it lists every bond in both directions, which would double the couplings; keep one of each");
          }
          return bonds;
        });
  }

  private static List<Bond> read(Source source, Sheet sheet) {
    List<Integer> columns =
        Stream.of(SITE, COUPLING)
            .flatMap(name -> Sheet.columns(sheet.names(), name).stream())
            .toList();
    return sheet.rows().stream()
        .map(row -> bond(source, row.line(), columns.stream().map(row.fields()::get).toList()))
        .toList();
  }

  /** Takes two sites, and perhaps a coupling. */
  private static Bond bond(Source source, int line, List<String> fields) {
    Bond bond =
        new Bond(
            site(source, line, fields.get(0)),
            site(source, line, fields.get(1)),
            fields.size() == 2 ? 1 : coupling(source, line, fields.get(2)));
    if (bond.first == bond.second) {
      throw source.refusal(line, "it joins site " + bond.first + " to itself; give two sites");
    }
    return bond;
  }

  private static List<Bond> read(Source source, String text) {
    List<Bond> bonds = new ArrayList<>();
    int width = 0;
    int number = 0;
    boolean couplingFirst = false;
    for (String line : text.split("\n", -1)) {
      List<String> fields = fields(TextFile.withoutComment(line));
      number++;
      if (fields.isEmpty()) {
        continue;
      }
      if ((bonds.isEmpty() && NumberList.isTitle(fields, false))
          || (number == 1 && fields.size() != 3 && line.matches("\"?\\p{L}{2}.*"))) {
        couplingFirst |= fields.size() == 3 && putsCouplingFirst(source, number, fields);
        width =
            bonds.isEmpty()
                    && fields.size() == 3
                    && (couplingFirst || fields.get(2).matches(COUPLING))
                ? 3
                : width;
        continue;
      }
      width = width == 0 ? fields.size() : width;
      if (fields.size() != width || width < 2 || width > 3) {
        throw source.refusal(
            number,
            "it has "
                + fields.size()
                + " fields; give two sites and a coupling on every line. Is the file cut off?");
      }
      bonds.add(
          bond(
              source,
              number,
              couplingFirst && width == 3
                  ? List.of(fields.get(1), fields.get(2), fields.get(0))
                  : fields));
    }
    if (bonds.isEmpty()) {
      throw source.refusal("it holds no bonds; give lines such as 0 1 0.5");
    }
    Bond top = bonds.get(0);
    if (width == 2
        && top.second == bonds.size() - 1
        && top.first
            == bonds.stream()
                .skip(1)
                .mapToInt(bond -> Math.max(bond.first, bond.second) + 1)
                .max()
                .orElse(-1)) {
      throw source.refusal(
          "its first row could count the sites and the bonds; remove it, or move it down if it is a bond");
    }

    return bonds;
  }

  /** Refuses a header whose names fit neither order of the columns. */
  private static boolean putsCouplingFirst(Source source, int line, List<String> names) {
    if (names.get(0).matches(COUPLING)) {
      return true;
    }
    if (names.get(2).matches(SITE)
        && !names.get(0).equals("I")
        && (names.get(1).matches(COUPLING)
            || (names.get(1).matches(SITE) && !names.get(0).matches(SITE)))) {
      throw source.refusal(
          line,
          "its header names other columns than two sites and then their coupling; put them in that order");
    }
    return false;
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

  private static int site(Source source, int line, String text) {
    double site =
        Coefficient.parse(text.replace(',', '.'))
            .filter(value -> value.im() == 0)
            .map(Coefficient::re)
            .orElse(-1.0);
    if (site < 0 || site != Math.rint(site) || site >= PauliFile.MAX_SITES) {
      throw source.refusal(
          line,
          BadInputException.quote(text)
              + " is no site; give whole numbers from 0 to "
              + (PauliFile.MAX_SITES - 1));
    }
    return (int) site;
  }

  private static double coupling(Source source, int line, String text) {
    if (text.matches("[+-]?[1-9]\\d{0,2},\\d{3}|\\(.*")) {
      throw source.refusal(
          line,
          BadInputException.quote(text)
              + " could be read in two ways; write a number such as -1.25");
    }
    return Coefficient.parse(text.replace(',', '.'))
        .filter(value -> value.im() == 0 && Math.abs(value.re()) < 1e100)
        .orElseThrow(
            () ->
                source.refusal(
                    line,
                    BadInputException.quote(text) + " is not a finite real number; correct it"))
        .re();
  }
}
