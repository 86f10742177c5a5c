package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.Source;
import groundwalk.io.NumpyWriter;
import groundwalk.io.Tensor;
import groundwalk.physics.state.State;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A state that Groundwalk has optimised, as the named arrays of its file. They are written out for
 * every site, so a reader needs to know of no symmetry. Every ansatz has the arrays of signs and of
 * fields, and adds its own.
 */
public record StoredState(Map<String, Tensor> arrays) {
  static final String SIGNS = "signs";
  static final String FIELD = "field";
  private static final String VERSION = "groundwalk_state";

  /** Whether a file's arrays claim to be such a state. */
  public static boolean isAmong(Map<String, Tensor> arrays) {
    return arrays.containsKey(VERSION);
  }

  /** Refuses any other file. */
  public static StoredState read(Source source, Map<String, Tensor> arrays) {
    Map<String, Tensor> own = new HashMap<>(arrays);
    Tensor version = own.remove(VERSION);
    if (version == null) {
      throw source.refusal(
          "it is no state that Groundwalk has optimised; give the folder of an optimisation");
    }
    if (version.values().re[0] != 1) {
      throw source.refusal("it was written in a newer format; upgrade Groundwalk to open it");
    }
    StoredState stored = new StoredState(own);
    if (!version.shape().equals(List.of(1)) || stored.soundAs().isEmpty()) {
      throw source.refusal(
          "its arrays are not those of a %s state of one size, with a symmetric Jastrow matrix; save it as the manual describes"
              .formatted(Ansatzes.either(Ansatzes.ALL.stream())));
    }
    return stored;
  }

  private Optional<Ansatz> soundAs() {
    return has(SIGNS)
            && has(FIELD)
            && Arrays.stream(get(SIGNS).re).allMatch(sign -> sign == 0 || sign == 1)
        ? Ansatzes.ALL.stream().filter(ansatz -> ansatz.isSound(this)).findFirst()
        : Optional.empty();
  }

  public Ansatz ansatz() {
    return soundAs().orElseThrow();
  }

  public State state() {
    return ansatz().state(this);
  }

  public int sites() {
    return get(FIELD).length();
  }

  /** The content of its file. */
  public byte[] bytes() {
    return NumpyWriter.archive(with(VERSION, new double[] {1}).arrays);
  }

  boolean has(String name) {
    return arrays.containsKey(name);
  }

  ComplexArray get(String name) {
    return Objects.requireNonNull(arrays.get(name)).values();
  }

  /** A copy with one more real vector. */
  StoredState with(String name, double[] vector) {
    Map<String, Tensor> all = new HashMap<>(arrays);
    all.put(name, new Tensor(List.of(vector.length), new ComplexArray(vector, null)));
    return new StoredState(all);
  }

  /** Whether it has exactly these arrays, beside the signs and the fields. */
  boolean hasShapes(Map<String, List<Integer>> own) {
    Map<String, List<Integer>> shapes = new HashMap<>(own);
    shapes.putAll(Map.of(SIGNS, List.of(sites()), FIELD, List.of(sites())));
    return shapes.equals(
        arrays.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, array -> array.getValue().shape())));
  }

  /** The sites on which a 1 gives a minus sign. */
  List<Integer> signs() {
    return IntStream.range(0, sites()).filter(site -> get(SIGNS).re[site] == 1).boxed().toList();
  }

  /** The fields, with each sign as the imaginary field -pi/2. */
  ComplexArray signedFields() {
    ComplexArray fields = ComplexArray.zeros(sites(), true);
    for (int site = 0; site < sites(); site++) {
      fields.set(
          site, get(FIELD).re[site], get(FIELD).im(site) - get(SIGNS).re[site] * Math.PI / 2);
    }
    return fields;
  }
}
