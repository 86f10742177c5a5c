package groundwalk.physics.observable;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** What observables need to know of a model. */
public interface QuantumSystem {
  Operator hamiltonian();

  State state();

  ExactAnswers known();

  /** Where there is none, observables take the sites' numbers as a ring. */
  default Optional<Lattice> lattice() {
    return Optional.empty();
  }

  default int sites() {
    return state().sites();
  }

  /** Whether H is the same after a shift by one site. */
  default boolean isRing() {
    return looksLikeARing(40);
  }

  /**
   * The same, as far as so many random columns show. Each misses one odd Z Z bond half the time.
   */
  default boolean looksLikeARing(int columns) {
    RandomStream random = RandomStream.stream(0, "ring");
    return Stream.generate(() -> Bits.random(sites(), random))
        .limit(columns)
        .allMatch(
            bits -> {
              byte[] shifted = bits.clone();
              ArrayUtils.shift(shifted, 1);
              return Math.abs(columnSum(bits, 1) - columnSum(shifted, 0))
                  <= 1e-12 * hamiltonian().magnitude();
            });
  }

  /** Each entry gets an odd weight from its sites, so that none can stand in for another. */
  private double columnSum(byte[] bits, int shift) {
    double[] sum = {hamiltonian().diagonal(bits)};
    hamiltonian()
        .connect(
            bits,
            new Flips(bits.length),
            (flips, re, im) -> {
              long place =
                  IntStream.range(0, flips.count())
                      .mapToLong(k -> (flips.site(k) + shift) % bits.length + 1)
                      .map(site -> site * site)
                      .sum();
              sum[0] += Math.cos((double) place) * re + Math.sin((double) place) * im;
            });
    return sum[0];
  }
}
