package groundwalk.method.ansatz;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Settings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The list of every ansatz, and the choice among them. */
public final class Ansatzes {
  public static final List<Ansatz> ALL =
      List.of(new JastrowAnsatz(), new RbmAnsatz(), new PairAnsatz(), new OrderedAnsatz());

  private static final Key ANSATZ =
      new Key("ansatz", "NAME", null, either(ALL.stream()) + " (default: chosen from the model).");

  private static final List<Key> OWN_KEYS =
      ALL.stream().flatMap(ansatz -> ansatz.keys().stream()).distinct().toList();

  public static final List<Key> KEYS =
      new KeyList().with(ANSATZ).with(OWN_KEYS).with(AnsatzRequest.TIES, SectorSearch.TERMS);

  private Ansatzes() {}

  /**
   * The one that the job names, that of the state from which it goes on, or else the most suitable
   * ones.
   */
  public static List<Ansatz> chosen(AnsatzRequest request) {
    List<Ansatz> chosen =
        request.settings().has(ANSATZ) || request.earlier() != null
            ? List.of(named(request))
            : preferred(request);
    for (Key key : OWN_KEYS) {
      if (request.settings().has(key)
          && chosen.stream()
              .noneMatch(each -> each.keys().contains(key) && each.heeds(key, request))) {
        throw new BadInputException(
            key + " does not apply to this " + either(chosen.stream()) + " state; remove it");
      }
    }
    return chosen;
  }

  private static List<Ansatz> preferred(AnsatzRequest request) {
    return Objects.requireNonNull(
            ALL.stream()
                .collect(
                    Collectors.groupingBy(
                        ansatz -> ansatz.preference(request), TreeMap::new, Collectors.toList()))
                .lastEntry())
        .getValue();
  }

  private static Ansatz named(AnsatzRequest request) {
    Settings settings = request.settings();
    StoredState earlier = request.earlier();
    List<String> names = ALL.stream().map(Ansatz::name).toList();
    String name =
        earlier != null && !settings.has(ANSATZ)
            ? earlier.ansatz().name()
            : Names.parse(names, ANSATZ.name(), settings.text(ANSATZ));
    if (earlier != null && !name.equals(earlier.ansatz().name())) {
      throw settings.refusal(
          ANSATZ, earlier.ansatz().name() + " to go on from this --state, or leave that out");
    }
    Ansatz chosen = ALL.get(names.indexOf(name));
    Optional<String> need = chosen.unmetNeed(request.problem());
    if (need.isPresent()) {
      String others =
          either(ALL.stream().filter(other -> other.unmetNeed(request.problem()).isEmpty()));
      throw Settings.refusal(
          ANSATZ, name, "%s, since %s needs %s".formatted(others, name, need.get()));
    }
    return chosen;
  }

  /** Their names, as in "a, b or c". */
  static String either(Stream<Ansatz> some) {
    return some.map(Ansatz::name)
        .collect(Collectors.joining(", "))
        .replaceFirst(", (?=[^,]*$)", " or ");
  }
}
