package groundwalk.app.catalogue;

import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.io.BitOrder;
import groundwalk.io.PauliFile;
import groundwalk.job.Method;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Families;
import groundwalk.physics.observable.LocalOperator;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.observable.QuantumSystem;
import groundwalk.physics.operator.PauliSum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Turns the names and operator files that a job lists into observables. */
public final class Observables {
  public static final Key KEY =
      new Key(
          "observables",
          "LIST",
          "zz:1",
          "Operator files, or names such as " + String.join(", ", Families.EXAMPLES) + ".",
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
  public List<Observable> resolve(QuantumSystem model, boolean isLargest) {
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

  /** Makes a parameter point of each model and its observables. */
  public List<Method> points(
      List<Model> models, BiFunction<Model, List<Observable>, Method> point) {
    int largest = models.get(models.size() - 1).sites();
    return models.stream()
        .map(model -> point.apply(model, resolve(model, model.sites() == largest)))
        .toList();
  }

  private List<Observable> fromName(String name, QuantumSystem model) {
    Families.Meaning meaning =
        Families.of(name, model, FormerRule.RING_OBSERVABLES.holdsFor(settings));
    meaning
        .caveats()
        .forEach(caveat -> caveats.computeIfAbsent(caveat, text -> new ArrayList<>()).add(name));
    return meaning.observables();
  }

  private List<Observable> fromFile(String name, QuantumSystem model) {
    PauliFile file =
        files.computeIfAbsent(
            name, path -> PauliFile.read(inputs.open(path), BitOrder.ofLabels(settings)));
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
