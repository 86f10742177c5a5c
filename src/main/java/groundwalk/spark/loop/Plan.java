package groundwalk.spark.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.Json;
import groundwalk.job.Equilibration;
import groundwalk.job.Job;
import groundwalk.job.Method;
import groundwalk.job.NearZeros;
import groundwalk.job.RareStates;
import groundwalk.job.Result;
import groundwalk.job.RunLength;
import groundwalk.job.keys.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/** For each point, the burn-in and the measured time that its chains are to reach. */
public record Plan(List<Equilibration> equilibrations, List<RunLength> goals)
    implements Serializable {
  /** Aims for the lengths in the settings, or further where a checkpoint already did. */
  public static Plan of(
      Job job, Settings settings, List<Equilibration> equilibrations, JsonNode earlier) {
    List<RunLength> goals = new ArrayList<>();
    for (Method point : job.points()) {
      JsonNode stored = earlier.path(goals.size());
      double asked = point.length(settings);
      double time = stored.path("target").asDouble();
      goals.add(
          asked > time
              ? RunLength.of(asked)
              : new RunLength(
                  time, stored.path("evidence").asDouble(), stored.path("since").asDouble(time)));
    }
    return new Plan(equilibrations, goals);
  }

  /** Empty if the pilot had not finished. */
  public static List<Equilibration> equilibrations(JsonNode points) {
    List<Equilibration> equilibrations = new ArrayList<>();
    for (JsonNode point : points) {
      ObjectNode entry = point.deepCopy();
      if (!entry.has("near_zeros") && entry.path("sampler").asText().equals("projector")) {
        entry.set("near_zeros", takeNearZeros(entry.path("blind_spots")));
      }
      double burnIn = point.path("burn_in").asDouble();
      boolean settled = point.path("settled").asBoolean();
      equilibrations.add(
          new Equilibration(
              burnIn,
              settled,
              point.path("mixing_time").asDouble(settled ? 0 : burnIn / 2),
              list(entry.path("blind_spots"), spot -> Json.as(RareStates.class, spot)),
              entry.has("near_zeros")
                  ? Json.as(NearZeros.class, entry.get("near_zeros"))
                  : NearZeros.NONE,
              list(point.path("split"), JsonNode::asInt),
              list(point.path("starts"), JsonNode::asText)));
    }
    return equilibrations;
  }

  /**
   * Formats 2 to 4 stored a projection's near-zeros as the last of its rare states. Removes them
   * from there.
   */
  public static JsonNode takeNearZeros(JsonNode rareStates) {
    ObjectNode last = (ObjectNode) ((ArrayNode) rareStates).remove(rareStates.size() - 1);
    return last.retain("shifts", "squares");
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> value) {
    return StreamSupport.stream(array.spliterator(), false).map(value).toList();
  }

  public JsonNode toJson(Job job) {
    ArrayNode points = Json.object().arrayNode();
    for (Method point : job.points()) {
      int index = points.size();
      Method.Label label = point.label(index);
      points
          .addObject()
          .put("sites", label.sites())
          .put("sampler", label.sampler())
          .put("noise", label.noise())
          .put("burn_in", burnIn(index))
          .put("settled", equilibrations.get(index).settled())
          .put("target", target(index))
          .put("evidence", goals.get(index).evidence())
          .put("since", goals.get(index).since())
          .put("mixing_time", equilibrations.get(index).mixingTime())
          .<ObjectNode>set("split", Json.of(equilibrations.get(index).split()))
          .<ObjectNode>set("starts", Json.of(equilibrations.get(index).starts()))
          .<ObjectNode>set("near_zeros", Json.of(equilibrations.get(index).nearZeros()))
          .set("blind_spots", Json.of(equilibrations.get(index).rareStates()));
    }
    return points;
  }

  public double burnIn(int point) {
    return equilibrations.get(point).burnIn();
  }

  public double target(int point) {
    return goals.get(point).time();
  }

  /** The next plan on the way to a target error, or the same if no point needs more. */
  Plan towards(Job job, Map<Integer, List<Result>> results) {
    List<RunLength> next = new ArrayList<>(goals);
    results.forEach(
        (index, own) ->
            next.set(
                index,
                goals
                    .get(index)
                    .towards(job.points().get(index).pace(), equilibrations.get(index), own)));
    return new Plan(equilibrations, next);
  }

  /** For the points whose target error is given up, the reason. */
  public Map<Integer, String> surrenders(Job job, Map<Integer, List<Result>> results) {
    Map<Integer, String> reasons = new HashMap<>();
    results.forEach(
        (index, own) ->
            goals
                .get(index)
                .reasonToGiveUp(job.points().get(index).pace(), equilibrations.get(index), own)
                .ifPresent(reason -> reasons.put(index, reason)));
    return reasons;
  }
}
