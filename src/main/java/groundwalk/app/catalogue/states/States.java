package groundwalk.app.catalogue.states;

import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.exact.GroundState;
import groundwalk.physics.model.Model;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Finds the kind of state that a job gives, and joins it to the Hamiltonian. */
public final class States {
  /** One way to give a state. */
  record Kind(
      String name,
      List<Key> keys,
      Predicate<StateRequest> matches,
      Function<StateRequest, Model> loader) {}

  private static final Kind EXACT =
      new Kind(
          "the exact ground state",
          List.of(),
          request ->
              !request.settings.has(StateRequest.STATE)
                  || request.settings.is(StateRequest.STATE, "exact"),
          request ->
              request.given.annotated(
                  request.problem.completed(
                      GroundState.of(
                          request.hamiltonian,
                          request.problem.sector(),
                          request.problem.quantumNumbers()),
                      false),
                  List.of()));

  /** The first that matches is taken. */
  private static final List<Kind> KINDS =
      List.of(
          JavaClass.KIND,
          EXACT,
          OnnxNetwork.KIND,
          OptimisedStates.KIND,
          StateVector.KIND,
          NetKetParameters.KIND);

  public static final List<Key> KEYS =
      new KeyList()
          .with(StateRequest.STATE)
          .with(KINDS.stream().flatMap(kind -> kind.keys.stream()).distinct().toList());

  private States() {}

  /** A family whose Hamiltonians take any kind of state. */
  public static ModelFamily family(
      String name,
      List<Key> keys,
      BiFunction<Settings, Inputs, List<GivenHamiltonian>> hamiltonians) {
    return new ModelFamily(
        name,
        new KeyList().with(keys).with(Keys.SECTOR).with(SymmetryKeys.KEYS).with(KEYS),
        List.of(),
        (settings, inputs) -> List.of(),
        hamiltonians);
  }

  public static Model model(StateRequest request) {
    Kind kind = KINDS.stream().filter(each -> each.matches.test(request)).findFirst().orElseThrow();
    for (Kind other : KINDS) {
      for (Key key : other.keys) {
        if (request.settings.has(key) && !kind.keys.contains(key)) {
          throw new BadInputException(
              KINDS.stream()
                  .filter(each -> each.keys.contains(key))
                  .map(Kind::name)
                  .collect(Collectors.joining(" or ", key + " applies only to ", "; remove it")));
        }
      }
    }
    return kind.loader.apply(request);
  }
}
