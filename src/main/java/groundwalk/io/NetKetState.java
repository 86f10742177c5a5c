package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Memory;
import groundwalk.core.Source;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.PhaseState;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.State;
import groundwalk.physics.state.StateProduct;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** NetKet's RBM, RBMSymm, RBMModPhase and Jastrow, from their named parameters. */
public final class NetKetState {
  /** exp(4 W) must stay well within the range of a double. */
  private static final double LARGEST_PARAMETER = 50;

  private static final int MAX_JASTROW_SITES = 2048;

  /** What a network was fed for a bit: offset + slope Z. */
  public enum Spins {
    CURRENT(0, 1),
    OLD(0, -1),
    QUBIT(0.5, -0.5);

    private final double offset;
    private final double slope;

    Spins(double offset, double slope) {
      this.offset = offset;
      this.slope = slope;
    }

    /** What a network is given for this bit. */
    public double input(int bit) {
      return offset + slope * (1 - 2 * bit);
    }
  }

  /**
   * What a file does not record.
   *
   * @param order for each of the job's sites, its number in the network
   * @param group the permutations under which each filter is repeated
   * @param signs the sites on which a 1 gives a minus sign
   */
  public record Reading(
      Spins spins, IntUnaryOperator order, List<int[]> group, List<Integer> signs) {}

  private final Source source;
  private final Map<String, Tensor> arrays = new TreeMap<>();

  /** The prefixes of the layers' names; none for a Jastrow. */
  private final List<String> layers;

  private final Tensor kernel;

  /** Whether a filter is a row of the kernel, and not a column. */
  private final boolean byRows;

  public final int sites;

  /** The job's size tells the layouts of RBMSymm apart. */
  public NetKetState(Source source, Map<String, Tensor> named, int expectedSites) {
    this.source = source;
    named.forEach(
        (name, tensor) -> {
          if (arrays.put(
                  name.replaceFirst("^/?(variables[/._])?(param(eter)?s[/._])?", "")
                      .replaceFirst("^(Dense(_[01])?+)[._]", "$1/"),
                  tensor)
              != null) {
            throw source.refusal(
                BadInputException.quote(name) + " is there twice; save one set of parameters");
          }
        });
    // A square kernel on its own could be an old Jastrow, whose convention differs.
    layers =
        arrays.containsKey("Dense_1/kernel")
            ? List.of("Dense_0/", "Dense_1/")
            : arrays.containsKey("Dense/kernel")
                ? List.of("Dense/")
                : arrays.containsKey("bias") || arrays.containsKey("visible_bias")
                    ? List.of("")
                    : List.of();
    Tensor first = arrays.get((layers.isEmpty() ? "" : layers.get(0)) + "kernel");
    if (first == null || !isKnown(first.shape())) {
      throw unknown(source, named.keySet());
    }
    kernel = first;
    List<Integer> shape = kernel.shape();
    byRows =
        shape.size() == 3
            || (layers.size() == 1
                && shape.get(0) != expectedSites
                && shape.get(1) == expectedSites
                && !has("visible_bias", shape.get(0))
                && !has(layers.get(0) + "bias", expectedSites));
    sites =
        layers.isEmpty()
            ? (int) Math.round(Math.sqrt(2.0 * shape.get(0)) + 0.5)
            : shape.get(byRows ? shape.size() - 1 : 0);
    if (layers.isEmpty()
        && (sites > MAX_JASTROW_SITES || shape.get(0) != sites * (sites - 1) / 2)) {
      throw source.refusal(
          "a Jastrow kernel has n (n - 1) / 2 entries, for n up to %d, and this has %d"
              .formatted(MAX_JASTROW_SITES, shape.get(0)));
    }
    named.forEach(
        (name, tensor) -> {
          if (Arrays.stream(tensor.values().re)
              .anyMatch(value -> Math.abs(value) > LARGEST_PARAMETER)) {
            throw source.refusal(
                BadInputException.quote(name)
                    + " has entries above "
                    + LARGEST_PARAMETER
                    + ", whose ratios would overflow; check the training");
          }
        });
  }

  private boolean isKnown(List<Integer> shape) {
    Set<String> known =
        new HashSet<>(
            layers.isEmpty()
                ? Set.of("kernel")
                : layers.size() == 1 ? Set.of("visible_bias") : Set.of());
    layers.forEach(layer -> known.addAll(List.of(layer + "kernel", layer + "bias")));
    return known.containsAll(arrays.keySet())
        && switch (layers.size()) {
          case 0 -> shape.size() == 1;
          case 1 -> shape.size() == 2 || (shape.size() == 3 && shape.get(1) == 1);
          default ->
              shape.size() == 2
                  && arrays.entrySet().stream()
                      .allMatch(
                          array ->
                              array.getKey().endsWith("bias")
                                  || array.getValue().shape().equals(shape));
        };
  }

  static BadInputException unknown(Source source, Collection<String> names) {
    String all = String.join(" ", names);
    String guess =
        all.matches(".*(dense_symm|equivariant_layers).*")
            ? "a GCNN"
            : all.matches(".*(Masked|_layers_).*")
                ? "an autoregressive network"
                : all.matches("(?i).*(attention|embed|encoder).*")
                    ? "a transformer"
                    : all.contains("Conv")
                        ? "a convolutional network"
                        : all.matches(".*Dense_\\d.*")
                            ? "a network of several layers"
                            : all.matches("(\\S*/)?kernel")
                                ? "a Jastrow in the old square layout"
                                : "an unknown state";
    return source.refusal(
        "it holds %s, with %s%s; give one vector, or NetKet's RBM, RBMSymm, RBMModPhase, Jastrow or LogStateVector. numpy.save('psi.npy', vstate.to_array()) converts any small state"
            .formatted(
                guess,
                names.isEmpty()
                    ? "no arrays"
                    : names.stream()
                        .limit(8)
                        .map(BadInputException::quote)
                        .collect(Collectors.joining(", ")),
                names.size() > 8 ? " and more" : ""));
  }

  private boolean has(String name, int length) {
    return arrays.containsKey(name) && arrays.get(name).shape().equals(List.of(length));
  }

  public int filters() {
    return kernel.values().length() / sites;
  }

  /** Whether only RBMSymm has this layout. */
  public boolean isSymmetric() {
    return byRows || (sites > 1 && has("visible_bias", 1));
  }

  /** The RBMSymm of 2021 without a visible bias looks like a plain RBM with few hidden units. */
  public boolean mayBeSymmetric() {
    return isSymmetric()
        || (layers.size() == 1 && filters() < sites && !arrays.containsKey("visible_bias"));
  }

  public State state(Reading reading) {
    ComplexArray field = ComplexArray.zeros(sites, true);
    ComplexArray visible = vector("visible_bias", isSymmetric() ? 1 : sites);
    for (int site = 0; site < sites; site++) {
      add(
          field,
          site,
          reading.spins.slope,
          visible,
          reading.order.applyAsInt(site) % visible.length());
    }
    reading.signs.forEach(site -> field.set(site, field.re[site], field.im(site) - Math.PI / 2));
    if (layers.isEmpty()) {
      return jastrow(reading, field);
    }
    Rbm first = rbm(layers.get(0), reading, field);
    return layers.size() == 1
        ? first
        : new StateProduct(
            first,
            new PhaseState(
                rbm(layers.get(1), reading, ComplexArray.zeros(sites, false)),
                arrays.entrySet().stream()
                    .noneMatch(
                        array ->
                            array.getKey().startsWith(layers.get(1))
                                && array.getValue().values().isComplex())));
  }

  private Rbm rbm(String layer, Reading reading, ComplexArray field) {
    ComplexArray own = Objects.requireNonNull(arrays.get(layer + "kernel")).values();
    ComplexArray ownBias = vector(layer + "bias", filters());
    Memory.require(
        "the hidden units of " + source.name(), 64.0 * sites * filters() * reading.group.size());
    int hidden = filters() * reading.group.size();
    ComplexArray weights = ComplexArray.zeros(sites * hidden, own.isComplex());
    ComplexArray bias = ComplexArray.zeros(hidden, own.isComplex() || ownBias.isComplex());
    for (int unit = 0; unit < hidden; unit++) {
      int filter = unit % filters();
      add(bias, unit, 1, ownBias, filter);
      for (int site = 0; site < sites; site++) {
        int input = reading.order.applyAsInt(reading.group.get(unit / filters())[site]);
        int entry = byRows ? filter * sites + input : input * filters() + filter;
        add(weights, site * hidden + unit, reading.spins.slope, own, entry);
        add(bias, unit, reading.spins.offset, own, entry);
      }
    }
    return new Rbm(weights, bias, field);
  }

  /** The kernel has the order (1,0), (2,0), (2,1) and so on. */
  private Jastrow jastrow(Reading reading, ComplexArray field) {
    ComplexArray matrix = ComplexArray.zeros(sites * sites, kernel.values().isComplex());
    Spins spins = reading.spins;
    for (int at = 0; at < matrix.length(); at++) {
      int i = reading.order.applyAsInt(at / sites);
      int j = reading.order.applyAsInt(at % sites);
      if (i != j) {
        int entry = Math.max(i, j) * (Math.max(i, j) - 1) / 2 + Math.min(i, j);
        add(matrix, at, spins.slope * spins.slope, kernel.values(), entry);
        add(field, at / sites, spins.slope * spins.offset, kernel.values(), entry);
      }
    }
    return new Jastrow(matrix, field);
  }

  private static void add(
      ComplexArray sums, int at, double factor, ComplexArray values, int entry) {
    sums.set(at, sums.re[at] + factor * values.re[entry], sums.im(at) + factor * values.im(entry));
  }

  private ComplexArray vector(String name, int length) {
    Tensor tensor = arrays.get(name);
    if (tensor != null && !has(name, length)) {
      throw source.refusal(
          "%s has the shape %s, but the kernel needs %d entries; save one model's parameters"
              .formatted(name.replaceAll(".*/", "a layer's "), tensor.shape(), length));
    }
    return tensor == null ? ComplexArray.zeros(length, false) : tensor.values();
  }
}
