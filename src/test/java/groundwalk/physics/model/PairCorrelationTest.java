package groundwalk.physics.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.core.RandomStream;
import groundwalk.physics.exact.GroundState;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class PairCorrelationTest {
  /**
   * With couplings a hundredth of the fields, the third order is a few hundredths of the second.
   */
  @Test
  void itGivesWhatDiagonalisationAddsToTheMeanField() {
    int sites = 4;
    RandomStream random = RandomStream.stream(1, "terms");
    Map<PauliString, Double> coefficients = new LinkedHashMap<>();
    for (int site = 0; site < sites; site++) {
      for (char letter : "XYZ".toCharArray()) {
        coefficients.put(PauliString.of(letter, site), 1 + random.uniform());
        coefficients.put(
            PauliString.of(letter, site, (site + 1) % sites), 0.01 * random.gaussian());
      }
    }
    coefficients.put(new PauliString(new TreeMap<>(Map.of(0, 'X', 2, 'Y'))), 0.02);
    PauliSum hamiltonian = new PauliSum(coefficients);
    ProductState state = new MeanFieldSearch(coefficients, sites, null).minima(hamiltonian).get(0);
    double missing =
        GroundState.of(hamiltonian, sites, OptionalInt.empty()).known().energy().orElseThrow()
            - state.energy(coefficients);
    double[] shares = PairCorrelation.bySite(new PauliTerms(coefficients, sites), state);
    assertEquals(1, Arrays.stream(shares).sum() / missing, 0.03);
  }
}
