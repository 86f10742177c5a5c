package groundwalk.app.study;

import groundwalk.core.MutableComplex;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The computations behind the paper's first two appendices. */
public final class Appendices {
  private Appendices() {}

  /**
   * The free-fermion identity on four equally spaced qubits, the others fixed: by how much of
   * itself its largest term exceeds the other two. Above zero, no choice of phases satisfies it.
   */
  public static double freeFermionExcess(int sites) {
    HaldaneShastry state = new HaldaneShastry(sites);
    double crossed = logPair(state, "1010");
    return 1
        - Math.exp(logPair(state, "1100") - crossed)
        - Math.exp(logPair(state, "1001") - crossed);
  }

  /** The log of |psi| at these four bits, times |psi| at their complement. */
  private static double logPair(HaldaneShastry state, String four) {
    int spacing = state.sites() / 4;
    MutableComplex log = new MutableComplex();
    double sum = 0;
    for (int complement = 0; complement < 2; complement++) {
      byte[] bits = new byte[state.sites()];
      int others = 0;
      for (int site = 0; site < bits.length; site++) {
        bits[site] =
            (byte)
                (site % spacing == 0
                    ? (four.charAt(site / spacing) - '0') ^ complement
                    : others++ % 2);
      }
      state.logAmplitude(bits, log);
      sum += log.re;
    }
    return sum;
  }

  /**
   * The most qubits, all coupled by XX + YY + ZZ, that single-qubit Clifford gates can free of the
   * sign problem. Klassen and Terhal (2019) show that no other product of unitaries does better.
   */
  public static int mostCurableQubits() {
    List<int[]> rotations = new ArrayList<>();
    for (int x : List.of(1, 2, 3, -1, -2, -3)) {
      for (int y : List.of(1, 2, 3, -1, -2, -3)) {
        if (Math.abs(x) != Math.abs(y)) {
          int cyclic = Math.abs(y) == Math.abs(x) % 3 + 1 ? 1 : -1;
          rotations.add(
              new int[] {x, y, cyclic * Integer.signum(x * y) * (6 - Math.abs(x) - Math.abs(y))});
        }
      }
    }
    return largestCuredSet(rotations);
  }

  /** A gate never cures a pair with itself, which is checked, so each is used at most once. */
  private static int largestCuredSet(List<int[]> candidates) {
    int best = 0;
    for (int[] gate : candidates) {
      if (isStoquastic(gate, gate)) {
        return Integer.MAX_VALUE;
      }
      best =
          Math.max(
              best,
              1
                  + largestCuredSet(
                      candidates.stream().filter(other -> isStoquastic(gate, other)).toList()));
    }
    return best;
  }

  /** A rotation lists the signed axes, 1 to 3, to which it takes X, Y and Z. */
  private static boolean isStoquastic(int[] first, int[] second) {
    Map<PauliString, Double> terms = new HashMap<>();
    for (int axis = 0; axis < 3; axis++) {
      terms.put(
          new PauliString(
              new TreeMap<>(
                  Map.of(
                      0,
                      "XYZ".charAt(Math.abs(first[axis]) - 1),
                      1,
                      "XYZ".charAt(Math.abs(second[axis]) - 1)))),
          Math.signum((double) first[axis] * second[axis]));
    }
    PauliSum pair = new PauliSum(terms);
    Entries entries = new Entries(pair);
    for (int column = 0; column < 4; column++) {
      pair.column(column, 2, entries);
      if (IntStream.range(0, entries.count)
          .anyMatch(k -> entries.re[k] > 0 || entries.im[k] != 0)) {
        return false;
      }
    }
    return true;
  }
}
