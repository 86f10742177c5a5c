package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.Source;
import groundwalk.io.NumpyWriter;
import groundwalk.io.Tensor;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Symmetrised;
import groundwalk.physics.state.SymmetryProjector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A state that Groundwalk has optimised, as the named arrays of its file. They are written out for
 * every site, so a reader needs to know of no symmetry. Every ansatz has the arrays of signs and of
 * fields, and adds its own.
 */
public record StoredState(Map<String, Tensor> arrays) {
  static final String SIGNS = "signs";
  static final String FIELD = "field";
  private static final String VERSION = "groundwalk_state";

  /**
   * A sum over symmetries: for each term the image of every site, whether its bit is flipped on the
   * way, and the coefficient.
   */
  private static final String IMAGES = "symmetry_images";

  private static final String FLIPS = "symmetry_flips";
  private static final String COEFFICIENTS = "symmetry_coefficients";

  /**
   * A file with any other array is of version 2, so that a reader of version 1 does not mistake it.
   */
  private static final Set<String> OF_VERSION_ONE =
      Set.of(SIGNS, FIELD, "jastrow", "weights", "bias", "pairs", "twist");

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
    if (version.values().re[0] != 1 && version.values().re[0] != 2) {
      throw source.refusal("it was written in a newer format; upgrade Groundwalk to open it");
    }
    StoredState stored = new StoredState(own);
    if (!version.shape().equals(List.of(1)) || stored.soundAs().isEmpty()) {
      throw source.refusal(
          "its arrays are not those of a %s state of one size, with a symmetric Jastrow matrix and whole permutations; save it as the manual describes"
              .formatted(Ansatzes.either(Ansatzes.ALL.stream())));
    }
    return stored;
  }

  private Optional<Ansatz> soundAs() {
    return has(SIGNS)
            && has(FIELD)
            && hasSoundSum()
            && Arrays.stream(get(SIGNS).re).allMatch(sign -> sign == 0 || sign == 1)
        ? Ansatzes.ALL.stream()
            .filter(ansatz -> ansatz.isSound(without(IMAGES).without(FLIPS).without(COEFFICIENTS)))
            .findFirst()
        : Optional.empty();
  }

  public Ansatz ansatz() {
    return soundAs().orElseThrow();
  }

  private boolean hasSoundSum() {
    if (!has(IMAGES) || !has(FLIPS) || !has(COEFFICIENTS)) {
      return !has(IMAGES) && !has(FLIPS) && !has(COEFFICIENTS);
    }
    int terms = get(COEFFICIENTS).length();
    double[] everySite = IntStream.range(0, sites()).asDoubleStream().toArray();
    return Stream.of(IMAGES, FLIPS)
            .allMatch(
                name ->
                    Objects.requireNonNull(arrays.get(name))
                        .shape()
                        .equals(List.of(terms, sites())))
        && Arrays.stream(get(FLIPS).re).allMatch(flip -> flip == 0 || flip == 1)
        && IntStream.range(0, terms)
            .allMatch(
                k ->
                    get(COEFFICIENTS).norm(k) > 0
                        && Arrays.equals(
                            everySite,
                            Arrays.stream(get(IMAGES).re, k * sites(), (k + 1) * sites())
                                .sorted()
                                .toArray()));
  }

  public State state() {
    State base = ansatz().state(this);
    return !has(IMAGES)
        ? base
        : new Symmetrised(
            base,
            IntStream.range(0, get(COEFFICIENTS).length())
                .mapToObj(
                    k ->
                        Symmetry.of(
                            sites(),
                            site -> (int) get(IMAGES).re[k * sites() + site],
                            site -> get(FLIPS).re[k * sites() + site] == 1))
                .toList(),
            get(COEFFICIENTS));
  }

  /** A copy that is summed over these symmetries. */
  StoredState with(SymmetryProjector projector) {
    List<Integer> shape = List.of(projector.terms(), sites());
    Function<ToIntBiFunction<Symmetry, Integer>, Tensor> table =
        entry ->
            new Tensor(
                shape,
                new ComplexArray(
                    projector.symmetries().stream()
                        .flatMapToDouble(
                            symmetry ->
                                IntStream.range(0, sites())
                                    .mapToDouble(site -> entry.applyAsInt(symmetry, site)))
                        .toArray(),
                    null));
    return with(IMAGES, table.apply(Symmetry::image))
        .with(FLIPS, table.apply((symmetry, site) -> symmetry.sign(site) < 0 ? 1 : 0))
        .with(COEFFICIENTS, new Tensor(List.of(projector.terms()), projector.coefficients()));
  }

  public int sites() {
    return get(FIELD).length();
  }

  /** The content of its file. */
  public byte[] bytes() {
    return NumpyWriter.archive(
        with(VERSION, new double[] {OF_VERSION_ONE.containsAll(arrays.keySet()) ? 1 : 2}).arrays);
  }

  boolean has(String name) {
    return arrays.containsKey(name);
  }

  ComplexArray get(String name) {
    return Objects.requireNonNull(arrays.get(name)).values();
  }

  /** A copy with one more real vector. */
  StoredState with(String name, double[] vector) {
    return with(name, new Tensor(List.of(vector.length), new ComplexArray(vector, null)));
  }

  StoredState with(String name, Tensor array) {
    Map<String, Tensor> all = new HashMap<>(arrays);
    all.put(name, array);
    return new StoredState(all);
  }

  StoredState without(String name) {
    Map<String, Tensor> rest = new HashMap<>(arrays);
    rest.remove(name);
    return new StoredState(rest);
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
