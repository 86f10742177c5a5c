package groundwalk.app.catalogue.states;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.job.keys.Settings;
import groundwalk.method.ansatz.StoredState;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the files and folders in which optimisations have left their states. */
public final class OptimisedStates {
  /** In a state's path, it stands for each size of a sweep. */
  static final String CELLS = "{cells}";

  private static final Pattern SWEPT = Pattern.compile("state-[-\\dx_]*_(.+)=.*");

  static final States.Kind KIND =
      new States.Kind(
          "an optimised state",
          List.of(),
          request -> StoredState.isAmong(request.arrays()),
          request ->
              request.given.annotated(
                  request.problem.withOptimised(of(request).state()), List.of()));

  private OptimisedStates() {}

  /** Refuses any other file, and a state that does not fit the Hamiltonian. */
  public static StoredState of(StateRequest request) {
    StoredState stored = StoredState.read(request.source(), request.arrays());
    request.requireSites(stored.sites());
    Integer ones = request.problem.ones;
    Optional<String> objection =
        ones == null ? Optional.empty() : stored.ansatz().objectionToOnes(stored, ones);
    if (objection.isPresent()) {
      throw request
          .source()
          .refusal(objection.get() + "; give that as --ones, or optimise a new state");
    }
    return stored;
  }

  /** The keys of the job that filled a folder, with its own copies in place of its files. */
  public static Settings jobOf(String folder, Inputs inputs) {
    String root = folder.replaceAll("/+$", "") + "/";
    Source source = inputs.consult(root + "run.json");
    JsonNode manifest;
    try {
      manifest = new ObjectMapper().readTree(source.bytes(256));
    } catch (IOException e) {
      throw source.refusal("it is damaged; restore it from a copy");
    }
    if (manifest.path("states").isEmpty()) {
      throw new BadInputException(
          folder
              + " holds no optimised state; give the folder of an optimisation, and resume it if it has not ended");
    }
    if (manifest.path("command").asText().equals("excitations")) {
      throw new BadInputException(
          folder
              + " holds a state for each of several sectors; give one of its files, with the keys of its model");
    }
    Map<String, String> keys = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> key : manifest.path("job").properties()) {
      JsonNode copy = manifest.path("inputs").path(key.getValue().asText()).path("copy");
      keys.put(
          key.getKey(),
          copy.isTextual() ? root + "inputs/" + copy.asText() : key.getValue().asText());
    }
    Matcher swept = SWEPT.matcher(manifest.path("states").fieldNames().next());
    return new Settings(keys)
        .with(
            StateRequest.STATE,
            root
                + fileName(
                    manifest.path("states").size() > 1, swept.matches() ? swept.group(1) : null));
  }

  /** Takes the name of the swept coupling, if any. {@link GivenHamiltonian#filled} completes it. */
  public static String fileName(boolean inSweep, @Nullable String coupling) {
    return inSweep
        ? "state-"
            + CELLS
            + (coupling == null ? "" : "_" + coupling + "={" + coupling + "}")
            + ".npz"
        : "state.npz";
  }
}
