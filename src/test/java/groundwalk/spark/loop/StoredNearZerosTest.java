package groundwalk.spark.loop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import groundwalk.job.Equilibration;
import groundwalk.job.RareStates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredNearZerosTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void theLastRareStatesOfAnOldProjectionAreItsNearZeros(int format) throws IOException {
    JsonNode points =
        Json.parse(
                Files.readString(
                    Path.of("src/test/resources/format-" + format, "projected/run.json")))
            .orElseThrow()
            .path("points");
    Equilibration read = Plan.equilibrations(points).get(0);
    JsonNode stored = points.get(0).path("blind_spots");
    assertEquals(stored.size() - 1, read.rareStates().size());
    assertEquals(RareStates.CLASSES, read.nearZeros().shifts().size());
    assertEquals(stored.get(stored.size() - 1).path("shifts"), Json.of(read.nearZeros().shifts()));
    assertEquals(read, Json.as(Equilibration.class, Json.of(read)));
  }
}
