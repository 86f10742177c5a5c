package groundwalk.method.project;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.SpotChecks;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a guide's zeros keep its walkers from going, and what might lie there. */
final class GuideSupport {
  /**
   * Up to this size, or two more within a sector, a formula is searched whole and H is
   * diagonalised.
   */
  private static final int LISTED_SITES = 14;

  private final Model model;
  private final boolean small;

  /** Of the strings in the sector, by index; null if they are too many to list. */
  private final @Nullable BitSet zeros;

  GuideSupport(Model model) {
    this.model = model;
    small = model.sites() <= LISTED_SITES + (model.ones().isPresent() ? 2 : 0);
    VectorState vector = model.state().vector().orElse(null);
    zeros =
        vector == null && !small
            ? null
            : sector()
                .filter(
                    index ->
                        vector == null
                            ? model
                                .state()
                                .objectionTo(Bits.ofIndex(index, model.sites()))
                                .isPresent()
                            : vector.probability(index) == 0)
                .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private IntStream sector() {
    return IntStream.range(0, 1 << model.sites())
        .filter(index -> Integer.bitCount(index) == model.ones().orElse(Integer.bitCount(index)));
  }

  /**
   * Whether H leads from the guide's support to a zero. Takes the state with the signs that the
   * walkers use.
   */
  boolean hasWalls(State signed) {
    BitSet listed = zeros;
    if (listed == null) {
      return new SpotChecks(model.hamiltonian(), signed).leaks();
    }
    Entries column = new Entries(model.hamiltonian());
    return !listed.isEmpty()
        && sector()
            .filter(index -> !listed.get(index))
            .anyMatch(
                index -> {
                  model.hamiltonian().column(index, model.sites(), column);
                  return Arrays.stream(column.rows, 0, column.count).anyMatch(listed::get);
                });
  }

  boolean hasZeros() {
    RandomStream random = RandomStream.stream(0, "zeros");
    return zeros != null
        ? !zeros.isEmpty()
        : Stream.generate(
                () ->
                    model.ones().isPresent()
                        ? Bits.random(model.sites(), model.ones().getAsInt(), random)
                        : Bits.random(model.sites(), random))
            .limit(16)
            .anyMatch(bits -> model.state().objectionTo(bits).isPresent());
  }

  /** From diagonalising H; infinite if it is too large, or the job names a narrower sector. */
  double lowestEnergy() {
    boolean named = model.hasAllCharges() && model.classical().orElseThrow().guess() == null;
    return small && !named ? Spectrum.lowestEnergy(model) : Double.POSITIVE_INFINITY;
  }
}
