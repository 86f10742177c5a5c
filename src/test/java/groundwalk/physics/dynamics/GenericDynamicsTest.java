package groundwalk.physics.dynamics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.support.Checks;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One spin in a field, H = X / 2 + 3 Z / 10, with psi = (1, r), whose rates follow by hand. */
class GenericDynamicsTest {
  private static final PauliSum FIELD =
      new PauliSum(Map.of(PauliString.of('X', 0), 0.5, PauliString.of('Z', 0), 0.3));

  private static GenericDynamics at(int bit, double re, double im, Rates rates) {
    State state = new VectorState(new ComplexArray(new double[] {1, re}, new double[] {0, im}));
    GenericDynamics dynamics =
        new GenericDynamics(FIELD, state.walker(new byte[] {(byte) bit}), rates);
    dynamics.plan(RandomStream.stream(1, "plan"), new Flips(1));
    return dynamics;
  }

  @ParameterizedTest
  @CsvSource({
    "-2, 0, FIXED_NODE, 1, -0.7",
    "2, 0, FIXED_NODE, 0, 1.3",
    "2, 0, OPEN, 1, 1.3",
    "2, 0, MODULUS, 1, -0.7",
    "-3, 4, FIXED_NODE, 1.5, -1.2",
    "-3, 4, OPEN, 2.5, -1.2"
  })
  void ratesAndEnergiesFollowTheirRuleAndAreInDetailedBalance(
      double re, double im, Rates rates, double rate, double energy) {
    assertEquals(rate, at(0, re, im, rates).totalRate(), 1e-12);
    assertEquals(energy, at(0, re, im, rates).localEnergy(), 1e-12);
    assertEquals(rate, (re * re + im * im) * at(1, re, im, rates).totalRate(), 1e-12);
  }

  @Test
  void aClosedStateIsHeldForEver() {
    Flips next = new Flips(1).setPair(0, 0);
    assertEquals(
        Double.POSITIVE_INFINITY,
        at(0, 2, 0, Rates.FIXED_NODE).plan(RandomStream.stream(1, "plan"), next));
    assertEquals(0, next.count());
  }

  /** Forty moves outgrow the first arrays. A false alarm once in 100,000. */
  @Test
  void neighboursAreDrawnByTheirWeights() {
    Neighbours neighbours = new Neighbours(41);
    Map<Integer, Double> weights = new TreeMap<>();
    for (int site = 1; site <= 40; site++) {
      weights.put(site, 1.0 / site);
      neighbours.add(new Flips(41).setPair(0, site), 1.0 / site);
    }
    RandomStream random = RandomStream.stream(1, "neighbours");
    Checks.assertFollows(
        weights,
        Stream.generate(() -> neighbours.draw(random, new Flips(41)).site(1))
            .limit(20_000)
            .collect(Collectors.groupingBy(site -> site, Collectors.counting())));
  }
}
