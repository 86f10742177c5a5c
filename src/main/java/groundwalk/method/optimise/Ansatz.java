package groundwalk.method.optimise;

import static groundwalk.app.catalogue.states.StoredState.BIAS;
import static groundwalk.app.catalogue.states.StoredState.FIELD;
import static groundwalk.app.catalogue.states.StoredState.JASTROW;
import static groundwalk.app.catalogue.states.StoredState.PAIRS;
import static groundwalk.app.catalogue.states.StoredState.SIGNS;
import static groundwalk.app.catalogue.states.StoredState.TWIST;
import static groundwalk.app.catalogue.states.StoredState.WEIGHTS;

import groundwalk.app.catalogue.states.StoredState;
import groundwalk.core.ComplexArray;
import groundwalk.io.Tensor;
import groundwalk.physics.state.PairState;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A family of states: which parameter each entry of a state's arrays repeats. Complex parameters
 * count twice, with all the real parts first.
 */
final class Ansatz implements Serializable {
  enum Kind {
    JASTROW,
    RBM,
    PAIR
  }

  /**
   * What defines it beside the Hamiltonian.
   *
   * @param signs the sites on which a 1 gives a minus sign
   * @param twist bit k says that the pairs are antiperiodic along axis k
   * @param even whether the state is the same with every bit flipped, so that it needs no fields
   */
  record Shape(Kind kind, int hidden, List<Integer> signs, boolean complex, int twist, boolean even)
      implements Serializable {
    Shape twisted(int other) {
      return new Shape(kind, hidden, signs, complex, other, even);
    }
  }

  final Shape shape;
  private final int sites;

  /** For each array and entry: its parameter's number plus one, negated for a minus sign; or 0. */
  private final Map<String, int[]> ties = new LinkedHashMap<>();

  private int count;

  /** The orbits, if there are any, take the translations' place in a Jastrow state. */
  Ansatz(Shape shape, Translations symmetry, @Nullable Orbits orbits) {
    this.shape = shape;
    sites = symmetry.sites();
    tie(
        FIELD,
        sites,
        site -> shape.even ? 0 : orbits == null ? symmetry.ofSite(site) : orbits.ofSite(site));
    if (shape.kind == Kind.RBM) {
      tie(
          WEIGHTS,
          sites * shape.hidden,
          at -> symmetry.ofWeight(at / shape.hidden, at % shape.hidden));
      tie(BIAS, shape.hidden, unit -> shape.even ? 0 : symmetry.ofUnit(unit));
      return;
    }
    tie(
        JASTROW,
        sites * sites,
        at ->
            at / sites == at % sites
                ? 0
                : orbits == null
                    ? symmetry.ofCoupling(at / sites, at % sites)
                    : orbits.ofCoupling(at / sites, at % sites));
    if (shape.kind == Kind.PAIR) {
      tie(PAIRS, sites * sites, at -> symmetry.ofPair(at / sites, at % sites, shape.twist));
    }
  }

  private void tie(String array, int length, IntToLongFunction label) {
    Map<Long, Integer> numbers = new HashMap<>();
    int[] tied = new int[length];
    for (int at = 0; at < length; at++) {
      long own = label.applyAsLong(at);
      tied[at] =
          own == 0 ? 0 : Long.signum(own) * numbers.computeIfAbsent(Math.abs(own), key -> ++count);
    }
    ties.put(array, tied);
  }

  /** The number of real parameters. */
  int size() {
    return shape.complex ? 2 * count : count;
  }

  StoredState expand(double[] parameters) {
    Map<String, Tensor> arrays = new HashMap<>();
    ties.forEach(
        (name, tied) -> {
          ComplexArray values = ComplexArray.zeros(tied.length, shape.complex);
          for (int at = 0; at < tied.length; at++) {
            int number = Math.abs(tied[at]) - 1;
            if (number >= 0) {
              values.set(
                  at,
                  Integer.signum(tied[at]) * parameters[number],
                  shape.complex ? parameters[count + number] : 0);
            }
          }
          arrays.put(
              name,
              new Tensor(
                  name.equals(FIELD) || name.equals(BIAS)
                      ? List.of(tied.length)
                      : List.of(sites, tied.length / sites),
                  values));
        });
    double[] signs = new double[sites];
    shape.signs.forEach(site -> signs[site] = 1);
    arrays.put(SIGNS, new Tensor(List.of(sites), new ComplexArray(signs, null)));
    if (shape.kind == Kind.PAIR) {
      arrays.put(
          TWIST,
          new Tensor(
              List.of(2),
              new ComplexArray(new double[] {shape.twist & 1, shape.twist >> 1}, null)));
    }
    return new StoredState(arrays);
  }

  /** The nearest member to some arrays: each parameter is the mean of its entries, or zero. */
  double[] parameters(Map<String, ComplexArray> arrays) {
    double[] sums = new double[2 * count];
    int[] entries = new int[count];
    ties.forEach(
        (name, tied) -> {
          ComplexArray values = arrays.get(name);
          for (int at = 0; values != null && at < tied.length; at++) {
            int number = Math.abs(tied[at]) - 1;
            if (number >= 0) {
              sums[number] += Integer.signum(tied[at]) * values.re[at];
              sums[count + number] += values.im(at);
              entries[number]++;
            }
          }
        });
    return IntStream.range(0, size())
        .mapToDouble(k -> sums[k] / Math.max(1, entries[k % count]))
        .toArray();
  }

  /** The derivatives of log psi by the parameters, at walkers of one member. For one thread. */
  final class Derivatives {
    private final State state;
    private final ComplexArray units = ComplexArray.zeros(shape.hidden, true);
    private final double[] byPair = new double[shape.kind == Kind.PAIR ? sites * sites : 0];

    /** By a tie's own number plus the count, so that adding needs no test of its sign. */
    private final ComplexArray sums = ComplexArray.zeros(2 * count + 1, true);

    Derivatives(State state) {
      this.state = state;
    }

    /** Sets their real parts, and their imaginary parts if the parameters are complex. */
    void at(Walker walker, double[] re, double[] im) {
      byte[] bits = walker.bits();
      sums.scale(0);
      int[] field = tied(FIELD);
      for (int i = 0; i < sites; i++) {
        sums.re[count + field[i]] += 1 - 2 * bits[i];
      }
      if (state instanceof Rbm rbm) {
        addUnits(rbm, bits);
      } else {
        addPairs(walker, bits);
      }
      for (int k = 0; k < count; k++) {
        re[k] = sums.re[count + k + 1] - sums.re[count - k - 1];
        if (shape.complex) {
          im[k] = sums.im(count + k + 1);
          re[count + k] = -im[k];
          im[count + k] = re[k];
        }
      }
    }

    private void addUnits(Rbm rbm, byte[] bits) {
      rbm.activations(bits, units);
      int[] weights = tied(WEIGHTS);
      int[] bias = tied(BIAS);
      for (int i = 0; i <= sites; i++) {
        int spin = i == sites ? 1 : 1 - 2 * bits[i];
        for (int unit = 0; unit < shape.hidden; unit++) {
          int at = count + (i == sites ? bias[unit] : weights[i * shape.hidden + unit]);
          sums.set(at, sums.re[at] + spin * units.re[unit], sums.im(at) + spin * units.im(unit));
        }
      }
    }

    private void addPairs(Walker walker, byte[] bits) {
      int[] couplings = tied(JASTROW);
      for (int i = 0; i < sites; i++) {
        for (int j = 0; j < i; j++) {
          sums.re[count + couplings[i * sites + j]] += 1 - 2 * (bits[i] ^ bits[j]);
        }
      }
      if (shape.kind == Kind.PAIR) {
        PairState.derivatives(walker, byPair);
        int[] pairs = tied(PAIRS);
        for (int at = 0; at < pairs.length; at++) {
          sums.re[count + pairs[at]] += byPair[at];
        }
      }
    }

    private int[] tied(String array) {
      return Objects.requireNonNull(ties.get(array));
    }
  }
}
