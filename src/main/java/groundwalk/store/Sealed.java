package groundwalk.store;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.spark.Progress;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/** A small checkpoint as one JSON file with its hash, replaced whole. */
final class Sealed {
  private Sealed() {}

  static Location folder(Location run) {
    return run.child("checkpoints");
  }

  /** Nothing if there is none, or if it is damaged: the same steps are then taken again. */
  static Optional<JsonNode> read(Location run, String name, Progress progress) {
    Optional<String> text = folder(run).read(name);
    Optional<JsonNode> whole =
        text.flatMap(Json::parse)
            .filter(
                json ->
                    json.path("sha256")
                        .asText()
                        .equals(DigestUtils.sha256Hex(json.path("search").toString())))
            .map(json -> json.path("search"));
    if (text.isPresent() && whole.isEmpty()) {
      progress.warn(
          "the checkpoint " + folder(run).child(name) + " is damaged; going back to the start");
    }
    return whole;
  }

  static void write(Location run, String name, JsonNode content) {
    folder(run)
        .write(
            name,
            Json.object()
                .put("sha256", DigestUtils.sha256Hex(content.toString()))
                .set("search", content)
                .toString());
  }
}
