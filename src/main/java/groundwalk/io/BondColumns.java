package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import groundwalk.io.BondFile.Bond;
import groundwalk.io.BondFile.Couplings;
import groundwalk.io.Sheet.Row;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the columns of a table of bonds mean, by their names or else by their values. */
final class BondColumns {
  /** The first that matches is taken. */
  private enum Role {
    TYPE(
        "(?i).*(type|colou?r|kind|class|group|shell|direction|distance|length).*|r|dist|axis|label|order"),
    SITE("[ijuvab]|(?i)from|to|source|target|(site|node).*"),
    JX("(?i)j_?xx?\\b.*"),
    JY("(?i)j_?yy?\\b.*"),
    JZ("(?i)j_?(zz?|par(allel)?)\\b.*"),
    JXY("(?i)j_?(xy|perp)\\b.*"),
    DELTA("(?iu)(delta|δ)\\b.*"),
    J("J.*|w|(?i)(coupling|weight|strength|exchange|interaction|coefficient|value)s?\\b.*"),
    /** Other terms, or a third site. */
    TERM("[DK]|[kl]|(?i)h|[dh]_?[xyz]|dmi?|.*field.*|phase|flux|gamma|anisotropy"),
    INDEX("(?i)|id|index|#|n|no\\.?|row|bond|edge|unnamed.*"),
    REMARK("(?i)(note|comment|remark)s?"),
    UNKNOWN("(?s).*");

    private final Pattern names;

    Role(String names) {
      this.names = Pattern.compile(names);
    }

    static Role of(String name) {
      return Stream.of(values())
          .filter(role -> role.names.matcher(name).matches())
          .findFirst()
          .orElseThrow();
    }
  }

  private static final Set<Role> COUPLINGS = EnumSet.range(Role.JX, Role.J);

  private static final List<Set<Role>> WHOLE_COUPLINGS =
      List.of(
          Set.of(),
          Set.of(Role.J),
          Set.of(Role.JZ),
          Set.of(Role.DELTA),
          Set.of(Role.J, Role.DELTA),
          Set.of(Role.JXY, Role.DELTA),
          Set.of(Role.JXY, Role.JZ),
          Set.of(Role.JX, Role.JY, Role.JZ));

  private static final Pattern TWO_WAYS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}|\\(.*");

  private final Source source;
  private final Sheet sheet;
  private final List<Integer> sites = new ArrayList<>();
  private final Map<Role, Integer> couplings = new EnumMap<>(Role.class);
  private final List<String> notes = new ArrayList<>();

  BondColumns(Source source, Sheet sheet) {
    this.source = source;
    this.sheet = sheet;
    if (sheet.names().isEmpty()) {
      byValues();
    } else {
      byNames();
    }
  }

  /** Beside i, a capital J is the coupling; beside I, it is a site. */
  private static List<Role> roles(List<String> names) {
    List<Role> roles = new ArrayList<>(names.stream().map(Role::of).toList());
    int first = names.indexOf("I");
    if (first >= 0 && names.indexOf("J") == first + 1) {
      roles.set(first, Role.SITE);
      roles.set(first + 1, Role.SITE);
    }
    if (roles.equals(List.of(Role.SITE, Role.SITE, Role.SITE)) && names.get(2).matches("[jv]")) {
      roles.set(2, Role.J);
    }
    return roles;
  }

  static boolean namesTwoSites(List<String> names) {
    return roles(names).stream().filter(Role.SITE::equals).count() >= 2;
  }

  static boolean startsWithSites(List<String> names) {
    return namesTwoSites(names.subList(0, 2));
  }

  static boolean namesACoupling(List<String> names) {
    return roles(names).stream().anyMatch(COUPLINGS::contains);
  }

  static boolean namesAType(List<String> names) {
    return names.size() > 2 && roles(names).get(names.size() - 1) == Role.TYPE;
  }

  /** How many are sites or couplings. */
  static long known(List<String> names) {
    return roles(names).stream()
        .filter(role -> role == Role.SITE || COUPLINGS.contains(role))
        .count();
  }

  private void byNames() {
    List<Role> roles = roles(sheet.names());
    List<Integer> rest = new ArrayList<>();
    for (int column = 0; column < roles.size(); column++) {
      Role role = roles.get(column);
      if (role == Role.SITE) {
        sites.add(column);
      } else if (COUPLINGS.contains(role)
          ? couplings.put(role, column) != null
          : role == Role.TERM && roles.size() > 3) {
        throw source.refusal(
            "the column %s is a further term, which is not read; give each term a row with one J, or give the Pauli strings with --hamiltonian"
                .formatted(name(column)));
      } else if (!COUPLINGS.contains(role) && !isHarmless(role, column)) {
        rest.add(column);
      }
    }
    while (sites.size() < 2 && !rest.isEmpty()) {
      sites.add(rest.remove(0));
    }
    if (sites.size() != 2) {
      throw source.refusal(
          "its header does not name two columns of sites; name them i and j, and the coupling J");
    }
    if (!WHOLE_COUPLINGS.contains(couplings.keySet())) {
      throw source.refusal(
          "the columns %s do not give one coupling along each axis; name them J, or J and delta, or Jxy and Jz, or Jx, Jy and Jz"
              .formatted(couplings.values().stream().sorted().map(this::name).toList()));
    }
    if (couplings.isEmpty() && !rest.isEmpty()) {
      takeAsCoupling(rest.remove(0), roles);
    }
    rest.forEach(
        column ->
            notes.add(
                "the column %s was passed over. Remove it if it does not change the Hamiltonian."
                    .formatted(name(column))));
  }

  private boolean isHarmless(Role role, int column) {
    return values(column).allMatch(String::isEmpty)
        || (role == Role.REMARK && values(column).allMatch(field -> real(field).isEmpty()))
        || (role == Role.INDEX
            && sheet.names().size() > 2
            && values(column).distinct().count() == sheet.rows().size()
            && values(column).allMatch(field -> isSite(field) || real(field).isEmpty()));
  }

  /** Words and small whole numbers are likelier to be kinds of bonds. */
  private void takeAsCoupling(int column, List<Role> roles) {
    if (roles.get(column) != Role.UNKNOWN
        || values(column).allMatch(field -> isSite(field) || real(field).isEmpty())) {
      throw source.refusal(
          "the column %s is not named as a coupling; name it J if it is one, and otherwise put each bond's coupling in its place"
              .formatted(name(column)));
    }
    couplings.put(Role.J, column);
    notes.add(
        "the column %s was read as the coupling. Name it J if it is.".formatted(name(column)));
  }

  private void byValues() {
    Row top = sheet.rows().get(0);
    int width = top.fields().size();
    if (width > 3) {
      throw source.refusal(
          top.line(),
          "it has "
              + width
              + " fields; give two sites and a coupling, or name the columns in a header, as in i j Jxy Jz");
    }
    if (width == 3 && startsWithAnIndex()) {
      throw source.refusal(
          "its first column counts the rows and its third looks like sites; add a first line that names the columns, such as index i j, or i j J");
    }
    boolean couplingFirst = width == 3 && startsWithTheCoupling();
    sites.addAll(couplingFirst ? List.of(1, 2) : List.of(0, 1));
    if (width == 3) {
      couplings.put(Role.J, couplingFirst ? 0 : 2);
    }
    if (couplingFirst) {
      notes.add(
          "its first column was read as the coupling, as in QuSpin. A first line J i j says so.");
    } else if (width == 3
        && values(2).allMatch(field -> field.matches("\\d"))
        && sheet.rows().stream()
            .anyMatch(row -> row.fields().get(2).equals("0") && isPair(row, 0))) {
      notes.add(
          "its third column was read as the coupling, which is 0 for some bonds. Put couplings there if it holds kinds of bonds, or else add a first line i j J.");
    }
  }

  /** Whole couplings take few values, and sites about as many in one column as in the other. */
  private boolean startsWithAnIndex() {
    List<Row> rows = sheet.rows();
    long kinds = values(2).distinct().count();
    return IntStream.of(0, 1)
            .anyMatch(
                first ->
                    IntStream.range(0, rows.size())
                        .allMatch(k -> rows.get(k).fields().get(0).equals("" + (first + k))))
        && values(2).allMatch(field -> field.matches("\\d+"))
        && rows.stream().allMatch(row -> isPair(row, 1))
        && kinds > 2
        && 2 * kinds >= values(1).distinct().count();
  }

  /** Python prints a coupling with its decimal point, and a site without. */
  private boolean startsWithTheCoupling() {
    if (!sheet.rows().stream().allMatch(row -> isPair(row, 1))
        || (values(2).anyMatch(field -> field.contains("."))
            && values(0).noneMatch(field -> field.contains(".")))) {
      return false;
    }
    if (values(0).allMatch(field -> field.contains(".") && real(field).isPresent())
        && Stream.concat(values(1), values(2)).allMatch(field -> field.matches("\\d+"))) {
      return true;
    }
    if (values(0).allMatch(field -> real(field).orElse(0.0) != 0)
        && isSimpleGraph(1)
        && (!isSimpleGraph(0) || (sheet.rows().size() > 1 && values(0).distinct().count() == 1))) {
      throw source.refusal(
          "its first column could be the coupling, as in QuSpin, or a site; add a first line J i j, or i j J");
    }
    return false;
  }

  /** Whether this column and the next hold two different sites. */
  private static boolean isPair(Row row, int column) {
    List<String> ends = row.fields().subList(column, column + 2);
    return ends.stream().allMatch(BondColumns::isSite)
        && !real(ends.get(0)).equals(real(ends.get(1)));
  }

  private boolean isSimpleGraph(int column) {
    return sheet.rows().stream()
            .filter(row -> isPair(row, column))
            .map(
                row ->
                    IntStream.of(column, column + 1)
                        .map(k -> site(source, row, k))
                        .sorted()
                        .boxed()
                        .toList())
            .distinct()
            .count()
        == sheet.rows().size();
  }

  private String name(int column) {
    return BadInputException.quote(sheet.names().get(column));
  }

  private Stream<String> values(int column) {
    return sheet.rows().stream().map(row -> row.fields().get(column));
  }

  List<String> notes() {
    return notes;
  }

  Couplings couplings() {
    return couplings.isEmpty()
        ? Couplings.NONE
        : couplings.size() > 1 || couplings.containsKey(Role.DELTA)
            ? Couplings.BY_AXIS
            : couplings.containsKey(Role.JZ) ? Couplings.Z_ALONE : Couplings.ONE;
  }

  /** With the sites as the file numbers them. */
  Bond bond(Row row) {
    double plane = value(row, Role.JXY, value(row, Role.J, 1));
    double z = value(row, Role.JZ, plane * value(row, Role.DELTA, 1));
    int first = site(source, row, sites.get(0));
    int second = site(source, row, sites.get(1));
    return couplings() == Couplings.BY_AXIS
        ? new Bond(first, second, value(row, Role.JX, plane), value(row, Role.JY, plane), z)
        : new Bond(first, second, z);
  }

  private double value(Row row, Role role, double otherwise) {
    return couplings.containsKey(role)
        ? number(source, row, Objects.requireNonNull(couplings.get(role)))
        : otherwise;
  }

  private static Optional<Double> real(String text) {
    return Coefficient.parse(text.replace(',', '.'))
        .filter(value -> value.im() == 0 && Math.abs(value.re()) < 1e100)
        .map(Coefficient::re);
  }

  private static boolean isSite(String text) {
    return real(text)
        .filter(site -> site >= 0 && site == Math.rint(site) && site < PauliFile.MAX_SITES)
        .isPresent();
  }

  static int site(Source source, Row row, int column) {
    String text = row.fields().get(column);
    if (!isSite(text)) {
      throw source.refusal(
          row.line(),
          BadInputException.quote(text)
              + " is no site; give whole numbers from 0 to "
              + (PauliFile.MAX_SITES - 1));
    }
    return real(text).orElseThrow().intValue();
  }

  static double number(Source source, Row row, int column) {
    String text = row.fields().get(column);
    if (TWO_WAYS.matcher(text).matches()) {
      throw source.refusal(
          row.line(),
          BadInputException.quote(text)
              + " could be read in two ways; write a number such as -1.25");
    }
    return real(text)
        .orElseThrow(
            () ->
                source.refusal(
                    row.line(),
                    text.isEmpty()
                        ? "a coupling is missing; give one for every bond"
                        : BadInputException.quote(text)
                            + " is not a finite real number; correct it"));
  }
}
