package groundwalk.measure;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.format.Inputs;
import groundwalk.format.PauliFile;
import groundwalk.operator.PauliSum;
import groundwalk.settings.Key;
import groundwalk.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns the names and operator files that a job lists into observables. */
public final class Observables {
  private static final List<Family> FAMILIES =
      List.of(
          Correlator.ZZ,
          Correlator.SPIN,
          LatticeFactor.FAMILY,
          LatticeFactor.ORDER,
          Zz.FAMILY,
          StructureFactor.FAMILY,
          LocalOperator.ENERGY,
          LocalOperator.PAULI_STRINGS,
          Dimer.ON_A_LATTICE,
          Dimer.ON_A_RING,
          Counting.FAMILY,
          Renyi.FIRST_SITES,
          Renyi.LISTED_SITES,
          CentralCharge.FAMILY);

  private static final List<String> EXAMPLES =
      FAMILIES.stream().flatMap(family -> family.examples().stream()).toList();

  public static final Key KEY =
      new Key(
          "observables",
          "LIST",
          "zz:1",
          "Operator files, or names such as " + String.join(", ", EXAMPLES) + ".",
          Key.Kind.NAMES_OR_FILES);

  private final Settings settings;
  private final Inputs inputs;
  private final Map<String, PauliFile> files = new HashMap<>();

  /** The names to which each caveat applies, on the model that was resolved last. */
  private final Map<String, List<String>> caveats = new LinkedHashMap<>();

  public Observables(Settings settings, Inputs inputs) {
    this.settings = settings;
    this.inputs = inputs;
  }

  /** In a sweep, a size leaves out those that do not fit it; the largest must fit them all. */
  public List<Observable> resolve(Subject model, boolean isLargest) {
    caveats.clear();
    Map<String, Observable> byName = new LinkedHashMap<>();
    if (settings.list(KEY).stream().anyMatch(name -> name.matches("\\d+"))) {
      throw settings.refusal(
          KEY, "each its whole name, and a list of sites in brackets, as in renyi2:[0,2,5]");
    }
    for (String name : settings.list(KEY)) {
      List<Observable> meant = Key.isFile(name) ? fromFile(name, model) : fromName(name, model);
      if (meant.isEmpty() && isLargest) {
        throw new BadInputException(
            "observable %s does not fit %d sites; sites count from 0 and distances from 1, both to %d or to the lattice's edge"
                .formatted(BadInputException.quote(name), model.sites(), model.sites() - 1));
      }
      meant.forEach(observable -> byName.putIfAbsent(observable.name(), observable));
    }
    return List.copyOf(byName.values());
  }

  private List<Observable> fromName(String name, Subject model) {
    List<Family> former = settings.beganBefore(4) ? FormerFamilies.ALL : List.of();
    for (Family family : Stream.concat(former.stream(), FAMILIES.stream()).toList()) {
      Matcher match = Pattern.compile(family.pattern(), Pattern.CASE_INSENSITIVE).matcher(name);
      if (match.matches() && family.serves().test(model)) {
        List<Observable> meant = family.meaning().apply(match, model);
        if (!meant.isEmpty()) {
          family
              .caveat()
              .apply(model)
              .ifPresent(
                  caveat -> caveats.computeIfAbsent(caveat, text -> new ArrayList<>()).add(name));
        }
        return meant;
      }
    }
    if (name.matches("(?i)[a-z_-]+:-?\\d+x-?\\d+|order")) {
      throw new BadInputException(
          "observable "
              + BadInputException.quote(name)
              + " needs a lattice in two dimensions; give such a --lattice, or one number");
    }
    String index = name.matches(".*\\D\\d{1,9}") ? name.replaceAll(".*\\D", "") : "1";
    throw Names.unknown(
        "observable",
        name,
        EXAMPLES.stream().map(example -> example.replaceAll(":1$", ":" + index)).toList());
  }

  private List<Observable> fromFile(String name, Subject model) {
    PauliFile file =
        files.computeIfAbsent(
            name, path -> PauliFile.read(inputs.open(path), settings.labelOrder()));
    boolean fits =
        file.hasFullLabels() ? file.sites() == model.sites() : file.sites() <= model.sites();
    return fits
        ? List.of(LocalOperator.of(name, new PauliSum(file.terms()), OptionalDouble.empty()))
        : List.of();
  }

  /**
   * What the user should hear of how the observables' files were read, and of what they mean on the
   * model that was resolved last.
   */
  public List<String> notes() {
    return Stream.concat(
            files.values().stream().flatMap(file -> file.notes().stream()).sorted(),
            caveats.entrySet().stream()
                .map(
                    caveat ->
                        "For " + String.join(", ", caveat.getValue()) + ", " + caveat.getKey()))
        .toList();
  }
}
