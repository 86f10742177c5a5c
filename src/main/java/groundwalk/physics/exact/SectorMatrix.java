package groundwalk.physics.exact;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.Eigenpair;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * H within a symmetry sector. A vector has one entry for each orbit of strings on which the
 * sector's states need not vanish, and the character gives the amplitudes along the orbit. Without
 * symmetries it is H itself.
 */
final class SectorMatrix implements Symmetric {
  /** Two whole vectors, and the tables of the orbits. */
  private static final int VECTORS = 5;

  private static final int UNSEEN = -2;
  private static final int VANISHES = -1;

  final HamiltonianMatrix whole;

  /**
   * For each string: its orbit, and its amplitude in the normalised state of that orbit. Empty
   * without symmetries.
   */
  private final int[] orbits;

  private final ComplexArray amplitudes;

  /** The first string of each orbit, whose amplitude is real. */
  private final BitSet firsts = new BitSet();

  private int count;

  SectorMatrix(Operator hamiltonian, Basis basis, QuantumNumbers numbers) {
    whole = new HamiltonianMatrix(hamiltonian, basis, !numbers.isReal());
    orbits = new int[numbers.isEmpty() ? 0 : basis.size()];
    amplitudes = ComplexArray.zeros(orbits.length, !numbers.isReal());
    count = basis.size() - orbits.length;
    Arrays.fill(orbits, UNSEEN);
    for (int first = 0; first < orbits.length; first++) {
      if (orbits[first] == UNSEEN) {
        addOrbit(first, basis, numbers);
      }
    }
    if (count == 0) {
      throw new BadInputException(
          "no state of this model has these quantum numbers; choose another sector");
    }
  }

  private void addOrbit(int first, Basis basis, QuantumNumbers numbers) {
    List<Integer> members = new ArrayList<>(List.of(first));
    Map<Integer, Double> turns = new HashMap<>(Map.of(first, 0.0));
    boolean consistent = true;
    for (int at = 0; at < members.size(); at++) {
      byte[] bits = Bits.ofIndex(basis.state(members.get(at)), basis.sites);
      for (QuantumNumber number : numbers.generators()) {
        int image = basis.position(Bits.index(number.symmetry().apply(bits)));
        double own = Objects.requireNonNull(turns.get(members.get(at))) + number.turns();
        Double known = turns.putIfAbsent(image, own);
        if (known == null) {
          members.add(image);
        }
        consistent &= known == null || QuantumNumber.agree(known, own);
      }
    }
    firsts.set(first, consistent);
    int orbit = consistent ? count++ : VANISHES;
    turns.forEach(
        (member, own) -> {
          orbits[member] = orbit;
          amplitudes.setExp(member, -Math.log(members.size()) / 2, 2 * Math.PI * (own % 1));
        });
  }

  @Override
  public int size() {
    return whole.complex ? 2 * count : count;
  }

  @Override
  public void apply(double[] vector, double[] result) {
    if (orbits.length == 0) {
      whole.apply(vector, row -> true, result);
      return;
    }
    // H commutes with the symmetries, so one string of each orbit tells all.
    double[] image = new double[whole.size()];
    whole.apply(expanded(vector), firsts::get, image);
    firsts.stream()
        .forEach(
            x -> {
              result[orbits[x]] = image[x] / amplitudes.re[x];
              if (whole.complex) {
                result[count + orbits[x]] = image[orbits.length + x] / amplitudes.re[x];
              }
            });
  }

  /** The same state as {@link HamiltonianMatrix} takes it. */
  double[] expanded(double[] vector) {
    double[] all = orbits.length == 0 ? vector : new double[whole.size()];
    for (int x = 0; x < orbits.length; x++) {
      if (orbits[x] != VANISHES) {
        double im = whole.complex ? vector[count + orbits[x]] : 0;
        all[x] = amplitudes.re[x] * vector[orbits[x]] - amplitudes.im(x) * im;
        if (whole.complex) {
          all[orbits.length + x] = amplitudes.re[x] * im + amplitudes.im(x) * vector[orbits[x]];
        }
      }
    }
    return all;
  }

  /** How far the next level lies above the lowest one; infinite if there is no other. */
  double gapAbove(Eigenpair lowest, double tolerance) {
    double[] vector = lowest.vector();
    // A complex state spans two real vectors: itself, and i times it.
    List<double[]> span =
        !whole.complex
            ? List.of(vector)
            : List.of(
                vector,
                IntStream.range(0, vector.length)
                    .mapToDouble(row -> row < count ? -vector[count + row] : vector[row - count])
                    .toArray());
    return count == 1
        ? Double.POSITIVE_INFINITY
        : Eigensolver.lowest(this, span, tolerance).value() - lowest.value();
  }

  /**
   * The room for a search in a sector, in vectors over all strings. Takes that without symmetries.
   */
  static int vectors(int plain, Operator hamiltonian, QuantumNumbers numbers) {
    return (plain + (numbers.isEmpty() ? 0 : VECTORS))
        * (hamiltonian.isReal() && numbers.isReal() ? 1 : 2);
  }
}
