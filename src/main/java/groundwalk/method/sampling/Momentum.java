package groundwalk.method.sampling;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.State;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says when an optimised state is held at one momentum, where the ground state need not lie. */
final class Momentum {
  /** A state without the symmetry does not pass at so many random strings by chance. */
  private static final int POINTS = 8;

  /** Of log psi, whose sums round differently after a translation. */
  private static final double ROUNDING = 1e-7;

  /** In turns: less than the step between two momenta of the largest lattice. */
  private static final double SAME_PHASE = 1e-5;

  private Momentum() {}

  /**
   * Without a sign problem the ground state has the momentum of Marshall's signs, and nothing is
   * said.
   */
  static Optional<String> caveat(Model model) {
    Lattice lattice = model.lattice().orElse(null);
    if (lattice == null
        || !model.isVariational()
        || !(model.hamiltonian() instanceof PauliSum sum)
        || SignRule.of(sum).cures()) {
      return Optional.empty();
    }
    Supercell cells = lattice.cells();
    List<int[]> shifts = cells.generators();
    double[] turns =
        shifts.stream()
            .mapToDouble(
                shift ->
                    turns(
                        model.state(),
                        Symmetry.of(
                            model.sites(), site -> lattice.shifted(site, shift), site -> false)))
            .toArray();
    return cells.waves().stream()
        .filter(
            wave ->
                !shifts.isEmpty()
                    && IntStream.range(0, turns.length)
                        .allMatch(
                            k -> {
                              double excess =
                                  turns[k]
                                      - IntStream.range(0, wave.length)
                                              .mapToDouble(
                                                  axis ->
                                                      (double) wave[axis]
                                                          * cells.along(axis, shifts.get(k)))
                                              .sum()
                                          / cells.count();
                              return Math.abs(excess - Math.rint(excess)) < SAME_PHASE;
                            }))
        .findFirst()
        .map(
            wave ->
                "The state's symmetry holds it at the momentum %s, in the units of structure-factor, and the ground state may lie at another. Optimise with --tie-parameters off to free it."
                    .formatted(Supercell.name(wave)));
  }

  /**
   * The turns of the phase by which a translation multiplies the state; NaN if it changes it
   * otherwise.
   */
  private static double turns(State state, Symmetry shift) {
    RandomStream random = RandomStream.stream(0, "momentum");
    MutableComplex here = new MutableComplex();
    MutableComplex there = new MutableComplex();
    double first = 0;
    for (int point = 0; point < POINTS; point++) {
      byte[] bits = state.randomStart(random);
      state.logAmplitude(bits, here);
      state.logAmplitude(shift.apply(bits), there);
      double turns = (there.im - here.im) / (2 * Math.PI);
      first = point == 0 ? turns : first;
      if (!(Math.hypot(there.re - here.re, turns - first - Math.rint(turns - first))
          <= ROUNDING * (1 + Math.abs(here.re)))) {
        return Double.NaN;
      }
    }
    return first;
  }
}
