package groundwalk.physics.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Bits;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.support.Reference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumTest {
  @ParameterizedTest
  @ValueSource(ints = {4, 6, 8, 10, 12, 14, 16})
  void matchesExactDiagonalisation(int sites) {
    JsonNode reference = Reference.haldaneShastry(sites);
    HaldaneShastry model = new HaldaneShastry(sites);
    Spectrum spectrum = Spectrum.of(model);
    assertEquals(reference.get("energy").asDouble(), spectrum.energy(), 1e-9);
    assertEquals(reference.get("gap").asDouble(), spectrum.gap(), 1e-8);
    assertEquals(reference.get("fixed_node_gap").asDouble(), spectrum.fixedNodeGap(), 1e-8);
    assertEquals(reference.get("jump_rate").asDouble(), spectrum.jumpRate(), 1e-9);
    assertEquals(spectrum.jumpRate(), model.known().jumpRate(), 1e-9);
    assertEquals(
        new Amplitudes(model, Basis.of(model)).logNorm(), model.logNorm().orElseThrow(), 1e-10);
  }

  @Test
  void theDistanceStartsAtItsDefinitionAndFallsWithTheGap() {
    Mixing mixing = new Mixing(new HaldaneShastry(8));
    // The slowest mode is staggered, so the start must not balance even and odd sites.
    byte[] start = Bits.parse("11101000");
    assertEquals(2 * (1 - mixing.probability(start)), mixing.distance(start, 0), 1e-9);
    double decay = Math.log(mixing.distance(start, 19) / mixing.distance(start, 20));
    assertEquals(Reference.haldaneShastry(8).get("fixed_node_gap").asDouble(), decay, 1e-3);
  }
}
