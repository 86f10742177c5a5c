package groundwalk.app.catalogue.states;

import groundwalk.core.ComplexArray;
import groundwalk.core.Memory;
import groundwalk.core.Names;
import groundwalk.io.BitOrder;
import groundwalk.io.StateFile;
import groundwalk.io.Tensor;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.exact.Support;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.SpotChecks;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** A file with every amplitude, or with those of one sector. */
final class StateVector {
  private static final Key BASIS_ORDER =
      new Key("basis-order", "ORDER", null, "descending if a vector starts at the highest index.");

  static final States.Kind KIND =
      new States.Kind(
          "a vector",
          List.of(BASIS_ORDER, MarshallSign.KEY),
          request ->
              request.arrays().size() == 1
                  && request.arrays().keySet().stream()
                      .allMatch(
                          name ->
                              name.equals(StateFile.VECTOR)
                                  || StateFile.holdsLogs(name)
                                  || (!request.infers() && !name.endsWith("kernel"))),
          request -> new StateVector(request).load());

  private enum Order {
    ASCENDING,
    DESCENDING
  }

  private final StateRequest request;
  private final MarshallSign signs;
  private final ComplexArray values;

  /** NetKet's own vector has its own order, whatever --bit-order says. */
  private final boolean netKet;

  /** The numbers of ones whose sectors have the vector's length; none if it is whole. */
  private final List<Integer> sectors;

  private StateVector(StateRequest request) {
    this.request = request;
    signs = new MarshallSign(request);
    String name = request.arrays().keySet().iterator().next();
    Tensor tensor = request.arrays().values().iterator().next();
    boolean logs = StateFile.holdsLogs(name) && request.infers();
    netKet = logs && name.endsWith("logstate");
    values = logs ? tensor.values().exponentials() : tensor.values();
    int length = values.length();
    if (length < 2 || !tensor.shape().contains(length)) {
      throw request
          .source()
          .refusal(
              "its shape is "
                  + tensor.shape()
                  + "; give a row or a column of amplitudes, such as vectors[:, 0]");
    }
    if (IntStream.range(0, length)
        .noneMatch(index -> Math.abs(values.re[index]) + Math.abs(values.im(index)) > 0)) {
      throw request.source().refusal("every amplitude is zero; give a state");
    }
    int sites = request.sites;
    boolean whole = Integer.bitCount(length) == 1;
    sectors =
        IntStream.range(
                1, sites <= StateFile.MAX_VECTOR_SITES && request.terms.conservesOnes() ? sites : 0)
            .filter(ones -> CombinatoricsUtils.binomialCoefficient(sites, ones) == length)
            .boxed()
            .toList();
    if (whole && sectors.isEmpty()) {
      request.requireSites(Integer.numberOfTrailingZeros(length));
    } else if (sectors.isEmpty()) {
      throw request
          .source()
          .refusal(
              "it has %d amplitudes, which fits neither %d qubits nor a conserved number of ones on up to %d; give all 2^n, in a basis without other symmetries"
                  .formatted(length, sites, StateFile.MAX_VECTOR_SITES));
    } else if (request.problem.ones == null
        ? sectors.size() > 1
        : !sectors.contains(request.problem.ones)) {
      throw request
          .source()
          .refusal(
              "its %d amplitudes are those of %s ones; give --ones"
                  .formatted(
                      length,
                      sectors.stream().map(Object::toString).collect(Collectors.joining(" or "))));
    }
    Memory.require(request.source().name(), Math.scalb(values.isComplex() ? 48.0 : 24.0, sites));
  }

  private Model load() {
    Settings settings = request.settings.withDefault(BASIS_ORDER, "ascending");
    if (!sectors.isEmpty()) {
      settings =
          settings.withDefault(
              Keys.ONES, Objects.requireNonNullElse(request.problem.ones, sectors.get(0)));
    }
    ComplexArray amplitudes = amplitudes(settings);
    boolean cut = request.problem.ones != null && keepSector(amplitudes, request.problem.ones);
    State state = Support.cleaned(amplitudes, request.hamiltonian, 1e-14);
    BitOrder order = settings.choice(Keys.BIT_ORDER, BitOrder.class);
    String labels =
        request.given.hasFullLabels()
            ? " --label-order " + Names.of(BitOrder.ofLabels(settings))
            : "";
    if (!netKet
        && sectors.isEmpty()
        && !new SpotChecks(request.hamiltonian, state).isEigenstate()
        && new SpotChecks(new PauliSum(request.terms.mirrored()), state).isEigenstate()) {
      throw request
          .source()
          .refusal(
              "it is an eigenstate only in the other bit order; give --bit-order "
                  + Names.of(order.other())
                  + labels);
    }
    List<String> notes = new ArrayList<>(signs.note(settings).stream().toList());
    new Readings(
            request,
            settings,
            other -> {
              ComplexArray own = amplitudes(other);
              if (cut) {
                keepSector(own, Objects.requireNonNull(request.problem.ones));
              }
              return new VectorState(own);
            })
        .vary(Keys.BIT_ORDER, netKet ? Stream.of() : Stream.of(order.other()))
        .vary(MarshallSign.KEY, signs.others(settings))
        .vary(BASIS_ORDER, cut ? Stream.of() : Stream.of(Order.values()))
        .vary(Keys.ONES, sectors.stream())
        .better(state)
        .ifPresent(
            better -> notes.add(better.warning(better.flags().has(Keys.BIT_ORDER) ? labels : "")));
    return request.given.annotated(
        request.problem.completed(GeneralModel.of(request.hamiltonian, state), cut), notes);
  }

  /** All of them, with site 0 as the lowest bit. */
  private ComplexArray amplitudes(Settings settings) {
    int size = 1 << request.sites;
    boolean big = netKet || settings.choice(Keys.BIT_ORDER, BitOrder.class) == BitOrder.BIG;
    boolean descending = settings.choice(BASIS_ORDER, Order.class) == Order.DESCENDING;
    int ones = sectors.isEmpty() ? -1 : (int) settings.whole(Keys.ONES, 0, request.sites);
    int mask =
        signs.sites(settings).stream().mapToInt(site -> 1 << site).reduce(0, (a, b) -> a ^ b);
    // Squares of an unnormalised vector could overflow.
    double largest =
        IntStream.range(0, values.length())
            .mapToDouble(k -> Math.abs(values.re[k]) + Math.abs(values.im(k)))
            .max()
            .orElseThrow();
    double scale = Math.scalb(1.0, -Math.getExponent(largest));
    ComplexArray all = ComplexArray.zeros(size, values.isComplex());
    for (int k = 0, entry = 0; k < size; k++) {
      int own = descending ? size - 1 - k : k;
      if (ones < 0 || Integer.bitCount(own) == ones) {
        int index = big ? Integer.reverse(own) >>> (Integer.SIZE - request.sites) : own;
        double factor = Integer.bitCount(index & mask) % 2 == 0 ? scale : -scale;
        all.set(index, factor * values.re[entry], factor * values.im(entry++));
      }
    }
    return all;
  }

  /** Returns whether more than rounding was cut away. */
  private boolean keepSector(ComplexArray amplitudes, int ones) {
    double[] norms = new double[2];
    for (int index = 0; index < amplitudes.length(); index++) {
      boolean inside = Integer.bitCount(index) == ones;
      norms[inside ? 1 : 0] += Math.hypot(amplitudes.re[index], amplitudes.im(index));
      if (!inside) {
        amplitudes.set(index, 0, 0);
      }
    }
    if (!(norms[1] > 1e-6 * norms[0])) {
      throw request
          .source()
          .refusal(
              "the job picks "
                  + ones
                  + " ones, and the amplitude there is zero, or mere rounding; choose the state's own sector with --ones or --start");
    }
    return norms[0] > 1e-6 * norms[1];
  }
}
