package groundwalk.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.job.Job;
import groundwalk.method.BlindSpot;
import groundwalk.method.Goal;
import groundwalk.method.Method;
import groundwalk.method.Survey;
import groundwalk.method.Verdict;
import groundwalk.settings.Settings;
import groundwalk.store.Json;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/** For each point, the burn-in and the measured time that its chains are to reach. */
record Plan(List<Survey> surveys, List<Goal> goals) implements Serializable {
  /** Aims for the lengths in the settings, or further where a checkpoint already did. */
  static Plan of(Job job, Settings settings, List<Survey> surveys, JsonNode earlier) {
    List<Goal> goals = new ArrayList<>();
    for (Method point : job.points()) {
      JsonNode stored = earlier.path(goals.size());
      double asked = point.length(settings);
      double time = stored.path("target").asDouble();
      goals.add(
          asked > time
              ? Goal.of(asked)
              : new Goal(
                  time, stored.path("evidence").asDouble(), stored.path("since").asDouble(time)));
    }
    return new Plan(surveys, goals);
  }

  /** Empty if the pilot had not finished. */
  static List<Survey> surveys(JsonNode points) {
    List<Survey> surveys = new ArrayList<>();
    for (JsonNode point : points) {
      List<BlindSpot> spots = new ArrayList<>();
      point.path("blind_spots").forEach(spot -> spots.add(Json.as(BlindSpot.class, spot)));
      double burnIn = point.path("burn_in").asDouble();
      boolean settled = point.path("settled").asBoolean();
      surveys.add(
          new Survey(
              burnIn,
              settled,
              point.path("mixing_time").asDouble(settled ? 0 : burnIn / 2),
              spots,
              list(point.path("split"), JsonNode::asInt),
              list(point.path("starts"), JsonNode::asText)));
    }
    return surveys;
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> value) {
    return StreamSupport.stream(array.spliterator(), false).map(value).toList();
  }

  JsonNode toJson(Job job) {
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
          .put("settled", surveys.get(index).settled())
          .put("target", target(index))
          .put("evidence", goals.get(index).evidence())
          .put("since", goals.get(index).since())
          .put("mixing_time", surveys.get(index).mixingTime())
          .<ObjectNode>set("split", Json.of(surveys.get(index).split()))
          .<ObjectNode>set("starts", Json.of(surveys.get(index).starts()))
          .set("blind_spots", Json.of(surveys.get(index).blindSpots()));
    }
    return points;
  }

  double burnIn(int point) {
    return surveys.get(point).burnIn();
  }

  double target(int point) {
    return goals.get(point).time();
  }

  /** The next plan on the way to a target error, or the same if no point needs more. */
  Plan towards(Job job, Map<Integer, List<Verdict>> verdicts) {
    List<Goal> next = new ArrayList<>(goals);
    verdicts.forEach(
        (index, own) ->
            next.set(
                index,
                goals.get(index).towards(job.points().get(index).pace(), surveys.get(index), own)));
    return new Plan(surveys, next);
  }

  /** For the points whose target error is given up, the reason. */
  Map<Integer, String> surrenders(Job job, Map<Integer, List<Verdict>> verdicts) {
    Map<Integer, String> reasons = new HashMap<>();
    verdicts.forEach(
        (index, own) ->
            goals
                .get(index)
                .surrender(job.points().get(index).pace(), surveys.get(index), own)
                .ifPresent(reason -> reasons.put(index, reason)));
    return reasons;
  }

  /** A rough estimate of all the CPU time. */
  double seconds(Job job) {
    return job.chains()
        * IntStream.range(0, goals.size())
            .mapToDouble(
                point -> job.points().get(point).pace().cost() * (burnIn(point) + target(point)))
            .sum();
  }

  /** For each point, the CPU seconds in a unit of one chain's time. */
  static double[] costs(Job job) {
    return job.points().stream().mapToDouble(point -> point.pace().cost()).toArray();
  }
}
