package groundwalk.app.catalogue.states;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.io.NumpyWriter;
import groundwalk.io.Tensor;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.PairState;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.State;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A state that Groundwalk has optimised, as its named arrays; docs/lattices.md gives the format.
 * The arrays are written out for every site, so a reader needs to know of no symmetry.
 */
public record StoredState(Map<String, Tensor> arrays) {
  /** In a state's path, it stands for each size of a sweep. */
  public static final String CELLS = "{cells}";

  public static final String SIGNS = "signs";
  public static final String FIELD = "field";
  public static final String JASTROW = "jastrow";
  public static final String WEIGHTS = "weights";
  public static final String BIAS = "bias";
  public static final String PAIRS = "pairs";
  public static final String TWIST = "twist";

  private static final String VERSION = "groundwalk_state";

  static final States.Kind KIND =
      new States.Kind(
          "an optimised state",
          List.of(),
          request -> request.arrays().containsKey(VERSION),
          request -> of(request).model(request.problem));

  /** Refuses any other file, and a state that does not fit the Hamiltonian. */
  public static StoredState of(StateRequest request) {
    StoredState stored = read(request.source(), request.arrays());
    request.requireSites(stored.sites());
    Integer ones = request.problem.ones;
    if (stored.arrays.containsKey(PAIRS) && ones != null && 2 * ones != request.sites) {
      throw request.source().refusal("a pair state has half its bits 1; leave out --ones");
    }
    return stored;
  }

  public static StoredState read(Source source, Map<String, Tensor> arrays) {
    Tensor version = arrays.get(VERSION);
    if (version == null) {
      throw source.refusal(
          "it is no state that Groundwalk has optimised; give the folder of an optimisation");
    }
    if (version.values().re[0] != 1) {
      throw source.refusal("it was written in a newer format; upgrade Groundwalk to open it");
    }
    StoredState stored = new StoredState(arrays);
    if (!stored.isSound()) {
      throw source.refusal(
          "its arrays are not those of a Jastrow, RBM or pair state of one size, with a symmetric Jastrow matrix; save it as the manual describes");
    }
    return stored;
  }

  private boolean isSound() {
    if (!arrays.containsKey(SIGNS) || !arrays.containsKey(FIELD)) {
      return false;
    }
    int sites = sites();
    int hidden = arrays.containsKey(BIAS) ? get(BIAS).length() : 0;
    Map<String, List<Integer>> shapes =
        new HashMap<>(Map.of(VERSION, List.of(1), SIGNS, List.of(sites), FIELD, List.of(sites)));
    shapes.putAll(
        hidden > 0
            ? Map.of(WEIGHTS, List.of(sites, hidden), BIAS, List.of(hidden))
            : Map.of(JASTROW, List.of(sites, sites)));
    if (hidden == 0 && arrays.containsKey(PAIRS) && !get(PAIRS).isComplex() && sites % 2 == 0) {
      shapes.putAll(Map.of(PAIRS, List.of(sites, sites), TWIST, List.of(2)));
    }
    return shapes.keySet().equals(arrays.keySet())
        && shapes.entrySet().stream()
            .allMatch(shape -> tensor(shape.getKey()).shape().equals(shape.getValue()))
        && Arrays.stream(get(SIGNS).re).allMatch(sign -> sign == 0 || sign == 1)
        && (hidden > 0
            || IntStream.range(0, sites * sites)
                .allMatch(at -> mirrors(get(JASTROW), at, at % sites * sites + at / sites)));
  }

  private static boolean mirrors(ComplexArray matrix, int at, int mirror) {
    return at == mirror
        ? matrix.norm(at) == 0
        : matrix.re[at] == matrix.re[mirror] && matrix.im(at) == matrix.im(mirror);
  }

  /** The keys of the job that filled a folder, with its own copies in place of its files. */
  public static Settings jobOf(String folder, Inputs inputs) {
    String root = folder.replaceAll("/+$", "") + "/";
    Source source = inputs.open(root + "run.json");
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
    Map<String, String> keys = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> key : manifest.path("job").properties()) {
      JsonNode copy = manifest.path("inputs").path(key.getValue().asText()).path("copy");
      keys.put(
          key.getKey(),
          copy.isTextual() ? root + "inputs/" + copy.asText() : key.getValue().asText());
    }
    return new Settings(keys)
        .with(StateRequest.STATE, root + fileName(manifest.path("states").size() > 1, CELLS));
  }

  public static String fileName(boolean inSweep, String cells) {
    return inSweep ? "state-" + cells + ".npz" : "state.npz";
  }

  private Tensor tensor(String name) {
    return Objects.requireNonNull(arrays.get(name));
  }

  public ComplexArray get(String name) {
    return tensor(name).values();
  }

  public int sites() {
    return get(FIELD).length();
  }

  public State state() {
    ComplexArray field = ComplexArray.zeros(sites(), true);
    for (int site = 0; site < sites(); site++) {
      field.set(site, get(FIELD).re[site], get(FIELD).im(site) - get(SIGNS).re[site] * Math.PI / 2);
    }
    if (arrays.containsKey(WEIGHTS)) {
      return new Rbm(get(WEIGHTS), get(BIAS), field);
    }
    Jastrow jastrow = new Jastrow(get(JASTROW), field);
    return arrays.containsKey(PAIRS) ? new PairState(jastrow, get(PAIRS).re) : jastrow;
  }

  public Model model(GroundStateProblem problem) {
    return problem.withOptimised(state());
  }

  public byte[] bytes() {
    Map<String, Tensor> all = new HashMap<>(arrays);
    all.put(VERSION, new Tensor(List.of(1), new ComplexArray(new double[] {1}, null)));
    return NumpyWriter.archive(all);
  }
}
