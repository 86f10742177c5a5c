package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.io.Tensor;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * A parametrisation in which each entry of a state's arrays repeats one parameter, perhaps with a
 * minus sign, or is zero. Symmetry ties entries together in this way. Of complex parameters, all
 * the real parts come first.
 */
abstract class TiedArrays implements Parametrisation {
  private static final long serialVersionUID = 1L;

  /** The nanoseconds of a jump in a lattice kernel, beside what the state's matrices add. */
  private static final double KERNEL_JUMP = 100;

  /** The nanoseconds of one ratio on the generic path, beside what hidden units add. */
  private static final double GENERIC_RATIO = 20;

  /** For each entry: its parameter's number plus one, negated for a minus sign; or 0. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Ties(List<Integer> shape, int[] numbers) implements Serializable {}

  final int sites;
  private final boolean complex;
  private final List<Integer> signs;
  private final Map<String, Ties> ties = new LinkedHashMap<>();
  private int count;

  /** Takes the labels of the fields, as {@link #tie} does. */
  TiedArrays(AnsatzRequest request, List<Integer> signs, IntToLongFunction fields) {
    sites = request.problem().sites;
    complex = request.isComplex();
    this.signs = signs;
    tie(StoredState.FIELD, List.of(sites), request.isEven() ? site -> 0 : fields);
  }

  /**
   * For constructors: adds an array. Entries share a parameter if their labels are equal or
   * opposite, and the label 0 means none.
   */
  final void tie(String array, List<Integer> shape, IntToLongFunction label) {
    Map<Long, Integer> known = new HashMap<>();
    int[] numbers = new int[shape.stream().reduce(1, Math::multiplyExact)];
    for (int at = 0; at < numbers.length; at++) {
      long own = label.applyAsLong(at);
      numbers[at] =
          own == 0 ? 0 : Long.signum(own) * known.computeIfAbsent(Math.abs(own), key -> ++count);
    }
    ties.put(array, new Ties(shape, numbers));
  }

  /**
   * For each entry of an array, the place in the sums of {@link #derivatives} to which its
   * derivative is added.
   */
  final int[] places(String array) {
    return Arrays.stream(Objects.requireNonNull(ties.get(array)).numbers)
        .map(number -> count + number)
        .toArray();
  }

  /**
   * Adds the derivatives of log psi by the entries of every array but the fields, at their {@link
   * #places}.
   */
  abstract BiConsumer<Walker, ComplexArray> entryDerivatives(State state);

  /**
   * Parameters that favour an order d, which no tied field can hold, together with all its images
   * under the symmetry. Takes the whole fields too.
   */
  abstract double[] brokenOrder(double[] d, double[] fields);

  @Override
  public final int size() {
    return complex ? 2 * count : count;
  }

  @Override
  public final boolean isComplex() {
    return complex;
  }

  @Override
  public Optional<List<Integer>> fixedSigns() {
    return complex ? Optional.empty() : Optional.of(signs);
  }

  @Override
  public StoredState stored(double[] parameters) {
    Map<String, Tensor> arrays = new HashMap<>();
    ties.forEach(
        (name, tied) -> {
          ComplexArray values = ComplexArray.zeros(tied.numbers.length, complex);
          for (int at = 0; at < values.length(); at++) {
            int number = Math.abs(tied.numbers[at]) - 1;
            if (number >= 0) {
              values.set(
                  at,
                  Integer.signum(tied.numbers[at]) * parameters[number],
                  complex ? parameters[count + number] : 0);
            }
          }
          arrays.put(name, new Tensor(tied.shape, values));
        });
    double[] marks = new double[sites];
    signs.forEach(site -> marks[site] = 1);
    return new StoredState(arrays).with(StoredState.SIGNS, marks);
  }

  /** Each parameter is the mean of its entries, or zero if its array is missing. */
  @Override
  public double[] parameters(StoredState stored) {
    double[] sums = new double[2 * count];
    int[] entries = new int[count];
    ties.forEach(
        (name, tied) -> {
          ComplexArray values = stored.has(name) ? stored.get(name) : null;
          for (int at = 0; values != null && at < tied.numbers.length; at++) {
            int number = Math.abs(tied.numbers[at]) - 1;
            if (number >= 0) {
              sums[number] += Integer.signum(tied.numbers[at]) * values.re[at];
              sums[count + number] += values.im(at);
              entries[number]++;
            }
          }
        });
    return IntStream.range(0, size())
        .mapToDouble(k -> sums[k] / Math.max(1, entries[k % count]))
        .toArray();
  }

  /** The parameters that come nearest to one real array, with all others zero. */
  final double[] parameters(String array, double[] entries) {
    return parameters(new StoredState(Map.of()).with(array, entries));
  }

  /** Gaussian parameters with this standard deviation. */
  final double[] noise(RandomStream random, double deviation) {
    return DoubleStream.generate(() -> deviation * random.gaussian()).limit(size()).toArray();
  }

  /** With noise in one real array, of this share of its entries' root mean square. */
  final double[] shaken(double[] parameters, String array, double share, RandomStream random) {
    double[] shaken = parameters.clone();
    int[] numbers =
        Arrays.stream(Objects.requireNonNull(ties.get(array)).numbers)
            .filter(number -> number != 0)
            .map(number -> Math.abs(number) - 1)
            .toArray();
    double size =
        share
            * Math.sqrt(
                Arrays.stream(numbers)
                    .mapToDouble(number -> parameters[number] * parameters[number])
                    .average()
                    .orElse(0));
    Arrays.stream(numbers)
        .distinct()
        .forEachOrdered(number -> shaken[number] += size * random.gaussian());
    return shaken;
  }

  /** An order may break the ansatz's symmetries, so only its symmetric part stays a field. */
  @Override
  public final double[] order(double[] fields) {
    double[] symmetric = parameters(StoredState.FIELD, fields);
    double[] kept = stored(symmetric).get(StoredState.FIELD).re;
    return MathArrays.ebeAdd(symmetric, brokenOrder(MathArrays.ebeSubtract(fields, kept), fields));
  }

  @Override
  public final Derivatives derivatives(State state) {
    // Entries with a minus sign are summed below the middle, so that adding needs no test of the
    // sign.
    ComplexArray sums = ComplexArray.zeros(2 * count + 1, true);
    int[] fields = places(StoredState.FIELD);
    BiConsumer<Walker, ComplexArray> others = entryDerivatives(state);
    return (walker, re, im) -> {
      byte[] bits = walker.bits();
      sums.scale(0);
      for (int i = 0; i < sites; i++) {
        sums.re[fields[i]] += 1 - 2 * bits[i];
      }
      others.accept(walker, sums);
      for (int k = 0; k < count; k++) {
        re[k] = sums.re[count + k + 1] - sums.re[count - k - 1];
        if (complex) {
          im[k] = sums.im(count + k + 1);
          re[count + k] = -im[k];
          im[count + k] = re[k];
        }
      }
    };
  }

  /**
   * Takes the hidden units, and whether a jump updates a matrix, which it does at four entries a
   * nanosecond.
   */
  final Cost cost(Operator hamiltonian, int hidden, boolean updatesMatrix) {
    double entries = (double) sites * Math.max(sites, hidden);
    double jump =
        hamiltonian.bonds().isEmpty() || complex
            ? hamiltonian.connections() * (GENERIC_RATIO + 2 * hidden)
            : KERNEL_JUMP + (updatesMatrix ? entries / 4 : 0);
    return new Cost(jump, 2 * entries);
  }
}
