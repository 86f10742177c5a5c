package groundwalk.io;

import groundwalk.core.Source;
import groundwalk.io.Sheet.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a file of bonds into rows of one width, whether it is a table, a printed Python list or an
 * edge list of networkx. It leaves what the columns mean to {@link BondColumns}.
 */
final class BondTable {
  private static final Map<String, Pattern> FIELD =
      Stream.of("\t", ";", "|", ",", " ")
          .collect(Collectors.toMap(Function.identity(), Sheet::fieldBetween));

  /** A comma separates fields only where nothing else does. */
  private static final Pattern SPACED = Pattern.compile("\\s*+[^ ,]++ ++[^ ,]++(?: .*+)?");

  private static final Pattern RULE = Pattern.compile("|:?--++:?|```\\w*+");
  private static final Pattern NUMPY =
      Pattern.compile("(?:np|numpy)\\.(?:int|float)\\d*+\\(([^()]*+)\\)");
  private static final Pattern LIST_NAME =
      Pattern.compile("^\\s*+(?:\\w++ *+= *+)?(?:[\\w.]++\\()?(?=\\[)");
  private static final Pattern BETWEEN_ITEMS = Pattern.compile("(?<=[)\\]]) *+, *+(?=[(\\[])");
  private static final Pattern BRACKETS =
      Pattern.compile("^\\s*+[(\\[][\\s(\\[]*+|[)\\]][\\s,;)\\]]*+$");
  private static final Pattern ATTRIBUTES = Pattern.compile(",? *+\\{([^{}]*+)}");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("['\"]([^'\"]*+)['\"] *+: *+(\\([^()]*+\\)|\\[[^\\[\\]]*+]|[^,]*+)");

  /** An empty first field, or the space above a printed index. */
  private static final Pattern INDENT = Pattern.compile("(?:\"\")?[,;\\s]");

  /** A line above the first bond. */
  private record Title(
      List<String> names, boolean isComment, boolean isSpaced, boolean isIndented) {}

  private final Source source;
  private final List<Title> titles = new ArrayList<>();

  /** Empty fields stay until the width is known. */
  private final List<Row> rows = new ArrayList<>();

  /** By the name of a networkx attribute and then by row. */
  private final Map<String, Map<Integer, String>> attributes = new LinkedHashMap<>();

  private boolean belowHeader;
  private boolean startsIndented;
  private boolean isCsv;
  private boolean isList;
  private int depth;
  private @Nullable Row counts;

  BondTable(Source source, String text) {
    this.source = source;
    int number = 0;
    for (String line : text.split("\n", -1)) {
      read(line, ++number);
    }
    if (isList && depth > 0) {
      throw source.refusal("it ends before its list is closed; is the file cut off?");
    }
    if (rows.isEmpty()) {
      throw source.refusal(
          "it holds no bonds; give lines such as 0 1 0.5, with numbers for the sites");
    }
    List<String> top = filled(rows.get(0));
    if (mayNumberTheColumns(top)) {
      throw source.refusal(
          rows.get(0).line(),
          "it could be the header that pandas gives unnamed columns; name them instead, as in i,j,J, or add such a line above it if it is a bond");
    }
    if (rows.size() > 1
        && top.size() < Math.min(3, filled(rows.get(1)).size())
        && attributes.isEmpty()
        && top.stream().allMatch(field -> field.matches("[1-9]\\d{0,8}"))) {
      counts = new Row(rows.remove(0).line(), top);
    }
  }

  /** Whether a first row 0,1 or 0,1,2 is out of place among the bonds below it. */
  private boolean mayNumberTheColumns(List<String> top) {
    List<List<String>> rest = rows.stream().skip(1).map(BondTable::filled).toList();
    if (!String.join(" ", top).matches("0 1( 2)?")
        || belowHeader
        || isList
        || rest.size() < 2
        || rest.stream().anyMatch(row -> row.size() < top.size())) {
      return false;
    }
    Map<String, Long> degrees =
        rest.stream()
            .flatMap(row -> row.stream().limit(2))
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    boolean isIndexed = startsIndented && rest.get(0).size() > top.size();
    boolean recurs =
        rest.stream()
            .map(row -> String.join(" ", row.subList(0, 2)))
            .anyMatch(pair -> pair.matches("0(\\.0)? 1(\\.0)?|1(\\.0)? 0(\\.0)?"));
    boolean dangles =
        degrees.keySet().stream().noneMatch(site -> site.matches("0(\\.0)?"))
            && !degrees.containsValue(1L);
    return isIndexed || (isCsv && (recurs || dangles));
  }

  /** A first row of one or two whole numbers that is narrower than the bonds. */
  @Nullable Row counts() {
    return counts;
  }

  private void read(String whole, int number) {
    String line = TextFile.withoutComment(whole);
    if (line.isBlank()) {
      if (rows.isEmpty() && !belowHeader) {
        addTitle(whole.replaceFirst("^\\s*#+", ""), true);
      }
      return;
    }
    line = LIST_NAME.matcher(NUMPY.matcher(line).replaceAll("$1")).replaceFirst("");
    for (String item : BETWEEN_ITEMS.split(line, -1)) {
      Matcher named = ATTRIBUTES.matcher(item);
      String bare = named.replaceFirst("");
      Row row = new Row(number, fields(bare));
      if (rows.isEmpty() && isTitle(row, bare)) {
        addTitle(bare, false);
        continue;
      }
      isList |= rows.isEmpty() && bare.stripLeading().matches("[(\\[].*");
      followBrackets(bare, number);
      if (!isRule(row)) {
        if (named.reset().find()) {
          addAttributes(named.group(1));
        }
        startsIndented |= rows.isEmpty() && INDENT.matcher(bare).lookingAt();
        isCsv |= rows.isEmpty() && !bare.contains(" ");
        rows.add(row);
      }
    }
  }

  private void addAttributes(String text) {
    ATTRIBUTE
        .matcher(text)
        .results()
        .forEach(
            each ->
                attributes
                    .computeIfAbsent(each.group(1), name -> new LinkedHashMap<>())
                    .put(rows.size(), each.group(2).strip()));
  }

  private void followBrackets(String item, int number) {
    for (int k = 0; isList && k < item.length(); k++) {
      depth += "([".indexOf(item.charAt(k)) >= 0 ? 1 : ")]".indexOf(item.charAt(k)) >= 0 ? -1 : 0;
      if (depth > 2 || item.startsWith(") (", k)) {
        throw source.refusal(
            number,
            "its items hold lists, such as a site's coordinates or an operator's bonds; give one list of bonds, with a number for each site");
      }
    }
  }

  private static List<String> fields(String item) {
    String text = BRACKETS.matcher(item).replaceAll("");
    return Sheet.fields(Objects.requireNonNull(FIELD.get(separator(text))), text).stream()
        .dropWhile(String::isEmpty)
        .toList();
  }

  private static String separator(String text) {
    return Stream.of(";", "|", "\t")
        .filter(text.strip()::contains)
        .findFirst()
        .orElseGet(() -> !text.contains(",") || SPACED.matcher(text).matches() ? " " : ",");
  }

  private static List<String> filled(Row row) {
    return row.fields().stream().filter(field -> !field.isEmpty()).toList();
  }

  /** Nothing but separators, or Markdown's fence or its line under a header. */
  private static boolean isRule(Row row) {
    return row.fields().stream().allMatch(field -> RULE.matcher(field).matches());
  }

  /** Words alone; or a sentence with numbers in it, where it cannot be a damaged bond. */
  private boolean isTitle(Row row, String text) {
    List<String> words = filled(row);
    return !isRule(row)
        && !text.stripLeading().startsWith("[")
        && (NumberList.isTitle(words, !belowHeader && words.size() > 3)
            || (row.line() == 1 && words.size() != 3 && text.matches("\"?\\p{L}{2}.*")));
  }

  private void addTitle(String text, boolean isComment) {
    List<String> names = new ArrayList<>(fields(text));
    while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    if (names.size() > 1) {
      titles.add(
          new Title(
              names, isComment, separator(text).equals(" "), INDENT.matcher(text).lookingAt()));
      belowHeader |= !isComment && BondColumns.startsWithSites(names);
    }
  }

  /** Its names are none if the file has no header. */
  Sheet sheet() {
    List<String> names = header();
    int width = names.isEmpty() ? filled(rows.get(0)).size() : names.size();
    List<Row> even = new ArrayList<>();
    for (Row row : rows) {
      List<String> fields =
          !names.isEmpty() && fits(row, width) ? row.fields().subList(0, width) : filled(row);
      if (fields.size() != width || width < 2) {
        throw source.refusal(
            row.line(),
            "it has %d field%s%s; give two sites on every line, and a coupling on all or none"
                .formatted(
                    fields.size(),
                    fields.size() == 1 ? "" : "s",
                    fields.size() == width
                        ? ""
                        : (names.isEmpty() ? ", and the first row has " : ", and the header has ")
                            + width));
      }
      even.add(new Row(row.line(), fields));
    }
    return attributes.isEmpty() ? new Sheet(names, even) : withAttributes(even);
  }

  private static boolean fits(Row row, int width) {
    return row.fields().size() >= width
        && row.fields().stream().skip(width).allMatch(String::isEmpty);
  }

  /** The best of the titles, the last among equals. */
  private List<String> header() {
    List<String> best = List.of();
    for (Title title : titles) {
      List<String> names = fitted(title);
      boolean isHeader =
          BondColumns.namesTwoSites(names)
              || (!BondColumns.namesTwoSites(best)
                  && (BondColumns.namesACoupling(names)
                      || (!title.isComment && (!title.isSpaced || BondColumns.namesAType(names)))));
      best = isHeader && !names.isEmpty() ? names : best;
    }
    return best;
  }

  /** A title's words as the names of the first row's fields; none if they cannot be. */
  private List<String> fitted(Title title) {
    List<String> names = title.names;
    int width = filled(rows.get(0)).size();
    if (title.isIndented
        && !title.isComment
        && !startsIndented
        && fits(rows.get(0), names.size() + 1)
        && BondColumns.namesTwoSites(names)) {
      // Pandas and R give their index no name.
      return Stream.concat(Stream.of(""), names.stream()).toList();
    }
    if (width == names.size() || fits(rows.get(0), names.size())) {
      return names;
    }
    if (title.isSpaced
        && width == 3
        && names.size() > 3
        && BondColumns.startsWithSites(names)
        && BondColumns.known(names) < names.size()) {
      return List.of(names.get(0), names.get(1), String.join(" ", names.subList(2, names.size())));
    }
    return !title.isComment
            && BondColumns.namesTwoSites(names)
            && (!title.isSpaced || BondColumns.known(names) == names.size())
        ? names
        : List.of();
  }

  private Sheet withAttributes(List<Row> even) {
    if (even.get(0).fields().size() != 2) {
      throw source.refusal(
          even.get(0).line(),
          "it has more than two sites before its attributes; give a number for each site");
    }
    return new Sheet(
        Stream.concat(Stream.of("i", "j"), attributes.keySet().stream()).toList(),
        IntStream.range(0, even.size())
            .mapToObj(
                k ->
                    new Row(
                        even.get(k).line(),
                        Stream.concat(
                                even.get(k).fields().stream(),
                                // An edge without a weight has 1, as in networkx.
                                attributes.entrySet().stream()
                                    .map(
                                        column ->
                                            column
                                                .getValue()
                                                .getOrDefault(
                                                    k,
                                                    column.getKey().equals("weight") ? "1" : "")))
                            .toList()))
            .toList());
  }
}
