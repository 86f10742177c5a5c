package groundwalk.physics.dynamics;

import groundwalk.core.Numbers;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.BondState;
import groundwalk.physics.state.State;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The lattice kernel's tables for one Hamiltonian and state, which all their chains share. */
public final class BondKernel {
  final BondState state;

  /** Each lane's two sites. */
  final int[] firsts;

  final int[] seconds;

  /**
   * The diagonal's terms in whole units, so that their running sum does not depend on the path: for
   * each site its field, its partners and their couplings.
   */
  final long[] fields;

  final int[][] partners;
  final long[][] couplings;
  final double unit;
  final double constant;

  private BondKernel(Bonds bonds, BondState state, int sites) {
    this.state = state;
    firsts = Arrays.stream(state.moves()).mapToInt(Bonds.Move::first).toArray();
    seconds = Arrays.stream(state.moves()).mapToInt(Bonds.Move::second).toArray();
    constant = bonds.constant();
    unit =
        0x1p-59
            * Numbers.powerOfTwoAtMost(
                1e-200
                    + bonds.couplings().stream()
                        .mapToDouble(term -> Math.abs(term.strength()))
                        .sum());
    fields = new long[sites];
    List<Map<Integer, Long>> bySite =
        Stream.<Map<Integer, Long>>generate(LinkedHashMap::new).limit(sites).toList();
    for (Bonds.Coupling term : bonds.couplings()) {
      long strength = Math.round(term.strength() / unit);
      if (term.second() == Bonds.NONE) {
        fields[term.first()] = strength;
      } else {
        bySite.get(term.first()).put(term.second(), strength);
        bySite.get(term.second()).put(term.first(), strength);
      }
    }
    partners =
        bySite.stream()
            .map(own -> own.keySet().stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    couplings =
        bySite.stream()
            .map(own -> own.values().stream().mapToLong(Long::longValue).toArray())
            .toArray(long[][]::new);
  }

  /** Nothing unless both are real, H has terms of one and two sites, and the state has a kernel. */
  public static Optional<BondKernel> of(Operator hamiltonian, State state) {
    return hamiltonian
        .bonds()
        .filter(bonds -> !bonds.moves().isEmpty())
        .flatMap(
            bonds ->
                state.onBonds(bonds).map(tables -> new BondKernel(bonds, tables, state.sites())));
  }

  public GuidedDynamics dynamics(byte[] bits, boolean vectorised, Rates rates) {
    return new BondDynamics(this, state.walker(bits, vectorised), vectorised, rates);
  }

  /** The sum of a site's couplings times its partners' spins. */
  long coupled(int site, byte[] bits) {
    int[] others = partners[site];
    long[] strengths = couplings[site];
    long sum = 0;
    for (int k = 0; k < others.length; k++) {
      sum += strengths[k] * (1 - 2 * bits[others[k]]);
    }
    return sum;
  }
}
