package groundwalk.method.ansatz;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Settings;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The list of every ansatz, and the choice among them. */
public final class Ansatzes {
  public static final List<Ansatz> ALL =
      List.of(new JastrowAnsatz(), new RbmAnsatz(), new PairAnsatz());

  private static final Key ANSATZ =
      new Key("ansatz", "NAME", null, either(ALL.stream()) + " (default: chosen from the model).");

  private static final List<Key> OWN_KEYS =
      ALL.stream().flatMap(ansatz -> ansatz.keys().stream()).distinct().toList();

  public static final List<Key> KEYS =
      new KeyList().with(ANSATZ).with(OWN_KEYS).with(AnsatzRequest.TIES);

  private Ansatzes() {}

  /**
   * The one that the job names, that of the state from which it goes on, or else the most suitable.
   */
  public static Ansatz chosen(AnsatzRequest request) {
    Settings settings = request.settings();
    StoredState earlier = request.earlier();
    Ansatz usual =
        earlier == null
            ? Collections.max(ALL, Comparator.comparingInt(ansatz -> ansatz.preference(request)))
            : earlier.ansatz();
    List<String> names = ALL.stream().map(Ansatz::name).toList();
    String name =
        settings.has(ANSATZ)
            ? Names.parse(names, ANSATZ.name(), settings.text(ANSATZ))
            : usual.name();
    if (earlier != null && !name.equals(usual.name())) {
      throw settings.refusal(
          ANSATZ, usual.name() + " to go on from this --state, or leave that out");
    }
    Ansatz chosen = ALL.get(names.indexOf(name));
    Optional<String> need = chosen.unmetNeed(request.problem());
    if (need.isPresent()) {
      String others =
          either(ALL.stream().filter(other -> other.unmetNeed(request.problem()).isEmpty()));
      throw Settings.refusal(
          ANSATZ, name, "%s, since %s needs %s".formatted(others, name, need.get()));
    }
    for (Key key : OWN_KEYS) {
      if (settings.has(key) && !(chosen.keys().contains(key) && chosen.heeds(key, request))) {
        throw new BadInputException(key + " does not apply to this " + name + " state; remove it");
      }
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
