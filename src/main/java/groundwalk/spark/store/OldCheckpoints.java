package groundwalk.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.Json;
import groundwalk.job.Progress;
import groundwalk.spark.loop.Measuring;
import groundwalk.spark.loop.Plan;
import groundwalk.spark.loop.TaskState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Translates the checkpoints of formats 1 to 4. Only the sampling had tables then. The pilot and
 * each optimisation had one JSON file with its hash. {@code FormerRule} lists what such runs keep
 * of their old behaviour.
 */
public final class OldCheckpoints {
  /** A stage's entries and its tasks, as a checkpoint of today holds them. */
  public record Saved(JsonNode points, List<TaskState> tasks) {}

  private OldCheckpoints() {}

  static String stage(JsonNode marker) {
    return marker.path("stage").asText(Measuring.NAME);
  }

  /**
   * The points of a sweep were optimised one after another, so the later ones may have no entry.
   */
  public static Saved optimisation(Location run, Progress progress) {
    ArrayNode points = Json.object().arrayNode();
    List<TaskState> tasks = new ArrayList<>();
    for (int point = 0; ; point++) {
      if (!(read(run, "search-" + point + ".json", progress) instanceof ObjectNode saved)) {
        return new Saved(points, tasks);
      }
      JsonNode workers = saved.remove("workers");
      for (int number = 0; number < workers.size(); number++) {
        tasks.add(
            TaskState.of(
                point, number, saved.path("iterations").size(), bytes(workers.get(number))));
      }
      points.add(saved);
    }
  }

  /**
   * A chain's clock was not stored. It is taken as zero, and the chain corrects it when it is
   * restored.
   */
  public static Saved pilot(Location run, Progress progress) {
    JsonNode saved = read(run, "pilot.json", progress);
    Map<Integer, ObjectNode> points = new TreeMap<>();
    for (Map.Entry<String, JsonNode> entry : saved.path("found").properties()) {
      ObjectNode found = (ObjectNode) entry.getValue();
      found.set("rareStates", found.remove("blindSpots"));
      if (Manifest.open(run).command().equals("project")) {
        found.set("nearZeros", Plan.takeNearZeros(found.path("rareStates")));
      }
      points.put(Integer.valueOf(entry.getKey()), Json.object().set("found", found));
    }
    List<TaskState> tasks = new ArrayList<>();
    for (JsonNode chain : saved.path("chains")) {
      int point = chain.path("point").asInt();
      points.put(point, Json.object().set("length", chain.path("length")));
      tasks.add(TaskState.of(point, chain.path("number").asInt(), 0, bytes(chain.path("leg"))));
    }
    return new Saved(Json.object().arrayNode().addAll(points.values()), tasks);
  }

  private static byte @Nullable [] bytes(JsonNode base64) {
    return base64.asText().isEmpty() ? null : Json.as(byte[].class, base64);
  }

  /** A missing node if there is none, or if it is damaged: the same steps are then taken again. */
  private static JsonNode read(Location run, String name, Progress progress) {
    Location folder = run.child(Checkpoint.FOLDER);
    Optional<String> text = folder.read(name);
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
          "the checkpoint " + folder.child(name) + " is damaged; going back to the start");
    }
    return whole.orElse(MissingNode.getInstance());
  }
}
