package groundwalk.physics.state;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.support.Local;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetricWalkerTest {
  private static final int SITES = 12;
  private static final Jastrow NONE =
      new Jastrow(ComplexArray.zeros(SITES * SITES, false), ComplexArray.zeros(SITES, false));

  /** Amplitudes that fall quickly with the distance, as in a valence-bond crystal. */
  private static double[] shortRanged(RandomStream random) {
    return IntStream.range(0, SITES * SITES)
        .mapToDouble(at -> random.gaussian() * (at / SITES / 4 == at % SITES / 4 ? 1 : 0.1))
        .toArray();
  }

  /**
   * The sum does not avoid the nodes of its terms. Their shares must not keep the rounding errors
   * of those visits, which would grow until the chain samples another state.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theRatiosKeepTheirDigitsWhereTermsPassTheirNodes(boolean ordered) {
    RandomStream random = RandomStream.stream(1, "terms");
    State base =
        ordered
            ? new OrderedState(NONE, new double[SITES], new ComplexArray(shortRanged(random), null))
            : new PairState(NONE, shortRanged(random));
    double error = meanError(atMomentum(0, base), random);
    assertTrue(error < 1e-9, "the mean error is " + error);
  }

  /** The rounding of terms that nearly cancel would let the sum leak into their own sector. */
  @Test
  void theRatiosKeepTheirDigitsWhereTermsCancel() {
    double error = meanError(nearlyUniform(1e-4), RandomStream.stream(1, "terms"));
    assertTrue(error < 1e-6, "the mean error is " + error);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1e-5, false", "1e-8, true", "0, true"})
  void aSumThatCancelsTooFarIsFound(double disorder, boolean lost) {
    assertEquals(lost, Cancellation.isLostInRounding(nearlyUniform(disorder)));
  }

  /** At random strings this Fermi sea is so ill-conditioned that its disorder seems large. */
  @Test
  void aLargeSumIsJudgedAtItsLikelyStrings() {
    int sites = 200;
    RandomStream random = RandomStream.stream(1, "disorder");
    double[] pairs =
        IntStream.range(0, sites * sites)
            .map(at -> at / sites - at % sites)
            .mapToDouble(
                distance ->
                    (distance == 0
                            ? 0.5
                            : Math.sin(Math.PI * distance / 2)
                                / sites
                                / Math.sin(Math.PI * distance / sites))
                        + 1e-8 * random.gaussian())
            .toArray();
    Jastrow none =
        new Jastrow(ComplexArray.zeros(sites * sites, false), ComplexArray.zeros(sites, false));
    State base = new PairState(none, pairs);
    for (String parity : List.of("even", "odd")) {
      QuantumNumbers numbers =
          Local.problem("model=heisenberg lattice=chain cells=200 spin-flip=" + parity)
              .quantumNumbers();
      State sum = SymmetryProjector.of(numbers, QuantumNumbers.none(sites)).apply(base);
      assertEquals(parity.equals("odd"), Cancellation.isLostInRounding(sum), parity);
    }
  }

  /** A pair state that only its disorder takes out of another sector. */
  private static State nearlyUniform(double disorder) {
    RandomStream random = RandomStream.stream(1, "disorder");
    double[] pairs =
        IntStream.range(0, SITES * SITES)
            .map(at -> Math.floorMod(at / SITES - at % SITES, SITES))
            .map(distance -> Math.min(distance, SITES - distance))
            .mapToDouble(
                distance ->
                    (distance % 2 == 1 ? 1.0 / distance : 0.01 * Math.cos(distance * distance))
                        + disorder * random.gaussian())
            .toArray();
    return atMomentum(3, new PairState(NONE, pairs));
  }

  private static State atMomentum(int momentum, State base) {
    QuantumNumbers numbers =
        Local.problem("model=heisenberg lattice=chain cells=12 momentum=" + momentum)
            .quantumNumbers();
    return new Sector(
        SymmetryProjector.of(numbers, QuantumNumbers.none(SITES)).apply(base), SITES / 2);
  }

  /** Of the log of a ratio along a Metropolis chain, against whole amplitudes. */
  private static double meanError(State state, RandomStream random) {
    Walker walker = state.walker(state.randomStart(random));
    MutableComplex ratio = new MutableComplex(),
        here = new MutableComplex(),
        there = new MutableComplex();
    Flips flips = new Flips(2);
    double errors = 0;
    int moves = 6000;
    for (int move = 0; move < moves; ) {
      int first = random.below(SITES), second = random.below(SITES);
      if (walker.bits()[first] != walker.bits()[second]) {
        walker.ratio(flips.setPair(first, second), ratio);
        if (random.uniform() < ratio.norm()) {
          state.logAmplitude(walker.bits(), here);
          walker.move(flips);
          state.logAmplitude(walker.bits(), there);
          errors += Math.abs(Math.log(ratio.norm()) / 2 - there.re + here.re);
          move++;
        }
      }
    }
    return errors / moves;
  }
}
