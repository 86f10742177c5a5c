package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import groundwalk.io.Sheet.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A graph from a file, with its sites counted from 0.
 *
 * @param sites the fewest that it can have
 * @param fields by site, from rows that name one site twice; none is zero
 * @param notes what the user should hear of how it was read
 */
public record BondFile(
    int sites,
    List<Bond> bonds,
    Map<Integer, Double> fields,
    Couplings couplings,
    List<String> notes) {
  private static final int MAX_MEBIBYTES = 64;
  private static final int LISTED_SITES = 6;

  /** Which couplings the file gives. */
  public enum Couplings {
    /** All are 1. */
    NONE,
    ONE,
    /** One, which it names as that along Z. */
    Z_ALONE,
    BY_AXIS
  }

  /** With its coupling along each axis. */
  public record Bond(int first, int second, double x, double y, double z) {
    public Bond(int first, int second, double coupling) {
      this(first, second, coupling, coupling, coupling);
    }

    public Bond times(double factor) {
      return new Bond(first, second, factor * x, factor * y, factor * z);
    }

    Bond between(int one, int other) {
      return new Bond(one, other, x, y, z);
    }
  }

  /** Takes the number of sites, if the job gives it. */
  public static BondFile read(Source source, @Nullable Integer sites) {
    return Foreign.explained(
        source,
        () -> read(source, new BondTable(source, TextFile.read(source, MAX_MEBIBYTES)), sites));
  }

  /** As a run that began before format 4 read it, with a note if a new run would differ. */
  public static BondFile readAsBefore(Source source, @Nullable Integer sites) {
    List<Bond> bonds = FormerBondFile.read(source, TextFile.read(source, MAX_MEBIBYTES));
    String difference = "A new run reads it otherwise.";
    try {
      BondFile now = read(source, sites);
      if (now.bonds.equals(bonds) && now.couplings != Couplings.BY_AXIS) {
        return now;
      }
    } catch (BadInputException refusal) {
      difference = "A new run refuses " + refusal.getMessage() + ".";
    }
    return new BondFile(
        used(bonds).length(),
        bonds,
        Map.of(),
        Couplings.ONE,
        List.of(
            "%s may be misread: this run goes on with the %d bonds that an earlier version found, each with one coupling. %s"
                .formatted(source.name(), bonds.size(), difference)));
  }

  private static BondFile read(Source source, BondTable table, @Nullable Integer given) {
    Sheet sheet = table.sheet();
    BondColumns columns = new BondColumns(source, sheet);
    List<Bond> rows = sheet.rows().stream().map(columns::bond).toList();
    Row counts = table.counts();
    if (counts == null
        && sheet.names().isEmpty()
        && startsWithCounts(source, rows, columns.couplings())) {
      counts =
          new Row(
              sheet.rows().get(0).line(), List.of("" + rows.get(0).first, "" + rows.get(0).second));
      rows = rows.subList(1, rows.size());
    }
    Integer counted = counts == null ? null : countedSites(source, counts, rows);
    Integer stated = given == null ? counted : given;
    BitSet used = used(rows);
    int lowest = used.nextSetBit(0);
    int origin =
        lowest > 0
                && ((given == null && lowest == 1)
                    || Integer.valueOf(used.length() - 1).equals(stated))
            ? 1
            : 0;
    if (lowest > origin && stated == null) {
      throw source.refusal(
          "its lowest site is "
              + lowest
              + ", but sites count from 0 or 1; renumber them, or give --sites if the first are idle");
    }
    List<Bond> bonds = new ArrayList<>();
    Map<Integer, Double> fields = new TreeMap<>();
    for (int k = 0; k < rows.size(); k++) {
      Bond row = rows.get(k);
      if (row.first != row.second) {
        bonds.add(row.between(row.first - origin, row.second - origin));
      } else if (columns.couplings() == Couplings.NONE
          || columns.couplings() == Couplings.BY_AXIS) {
        throw source.refusal(
            sheet.rows().get(sheet.rows().size() - rows.size() + k).line(),
            "it joins site " + row.first + " to itself; give two sites");
      } else if (row.z != 0) {
        fields.merge(row.first - origin, row.z, Double::sum);
      }
    }
    Set<Bond> all = Set.copyOf(bonds);
    if (bonds.stream().allMatch(bond -> all.contains(bond.between(bond.second, bond.first)))) {
      throw source.refusal(
          bonds.isEmpty()
              ? "every row joins a site to itself; give bonds such as 0 1 0.5"
              : "it lists every bond in both directions, which would double the couplings; keep one of each");
    }
    int sites = Math.max(used.length() - origin, counted == null ? 0 : counted);
    List<String> notes = new ArrayList<>(columns.notes());
    long repeated =
        bonds.size()
            - bonds.stream().map(bond -> Set.of(bond.first, bond.second)).distinct().count();
    if (repeated > 0) {
      notes.add(
          "%d of its %d bonds join%s a pair of sites that is listed already, and the couplings add. List each pair once, with its whole coupling."
              .formatted(repeated, bonds.size(), repeated == 1 ? "s" : ""));
    }
    if (given == null) {
      notes.addAll(aboutTheSites(used(bonds), sites, origin));
    }
    return new BondFile(
        sites,
        bonds,
        fields,
        columns.couplings(),
        notes.stream().map(note -> source.name() + ": " + note).toList());
  }

  private static BitSet used(List<Bond> bonds) {
    BitSet used = new BitSet();
    bonds.forEach(
        bond -> {
          used.set(bond.first);
          used.set(bond.second);
        });
    return used;
  }

  /** Whether so many sites hold these rows, counted from 0 or from 1. */
  private static boolean holds(int sites, List<Bond> rows) {
    BitSet used = used(rows);
    return sites >= used.length() - (used.get(0) ? 0 : 1);
  }

  /**
   * For a first row as wide as the others, which is refused if it can also be a bond or a field.
   */
  private static boolean startsWithCounts(Source source, List<Bond> rows, Couplings couplings) {
    Bond top = rows.get(0);
    List<Bond> rest = rows.subList(1, rows.size());
    boolean isLoop = top.first == top.second;
    // Matrix Market's counts are those of the rows, the columns and the entries.
    boolean counts =
        couplings == Couplings.NONE ? top.second == rest.size() : isLoop && top.z == rest.size();
    if (rest.isEmpty() || !counts || !holds(top.first, rest)) {
      return false;
    }
    if (isLoop && couplings == Couplings.NONE) {
      return true;
    }
    throw source.refusal(
        "its first row could count the sites and the bonds; remove it and give --sites %d, or move it down if it is no count"
            .formatted(top.first));
  }

  /** The number of sites in a row of counts that fits the bonds; null if it counts them alone. */
  private static @Nullable Integer countedSites(Source source, Row counts, List<Bond> rows) {
    int first = Integer.parseInt(counts.fields().get(0));
    int last = Integer.parseInt(counts.fields().get(counts.fields().size() - 1));
    boolean fits = holds(first, rows) && first <= PauliFile.MAX_SITES;
    if (counts.fields().size() == 2
        ? fits && last == rows.size()
        : fits && !holds(first - 1, rows)) {
      return first;
    }
    if (counts.fields().size() == 1 && first == rows.size()) {
      return null;
    }
    throw source.refusal(
        counts.line(),
        "it is too short for a bond, and as a row of counts it does not fit the %d rows that follow, whose highest site is %d; correct it, or remove it if no row is missing"
            .formatted(rows.size(), used(rows).length() - 1));
  }

  private static List<String> aboutTheSites(BitSet bonded, int sites, int origin) {
    List<String> notes = new ArrayList<>();
    if (origin == 1) {
      notes.add(
          "its sites count from 1, so its site 1 is site 0 in observables and bit strings. --sites %d says so."
              .formatted(sites));
    }
    int idle = sites - bonded.cardinality();
    if (idle > 0) {
      notes.add(
          "%d of its %d sites are idle, with no bond: %s%s. They are part of the model. Renumber the sites without gaps, or give --sites %2$d if that is meant."
              .formatted(
                  idle,
                  sites,
                  IntStream.range(0, sites)
                      .filter(site -> !bonded.get(site))
                      .limit(LISTED_SITES)
                      .mapToObj(site -> "" + (site + origin))
                      .collect(Collectors.joining(", ")),
                  idle > LISTED_SITES ? " and more" : ""));
    }
    return notes;
  }
}
