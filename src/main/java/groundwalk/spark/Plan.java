package groundwalk.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import groundwalk.chain.Pilot;
import groundwalk.core.Names;
import groundwalk.job.Job;
import groundwalk.job.Point;
import groundwalk.job.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** For each point, the burn-in and the measured time that its chains are to reach. */
record Plan(List<Pilot.BurnIn> burnIns, List<Double> targets) implements Serializable {
  /** An estimate of the error from a short run is rough, so no step goes further than this. */
  private static final double LARGEST_STEP = 16;

  /** Aims for the lengths in the settings, or further where a checkpoint already did. */
  static Plan of(Job job, Settings settings, List<Pilot.BurnIn> burnIns, JsonNode earlierTargets) {
    return new Plan(
        burnIns,
        IntStream.range(0, burnIns.size())
            .mapToObj(
                point ->
                    Math.max(
                        settings.positive(job.points().get(point).lengthKey()),
                        earlierTargets.path(point).path("target").asDouble()))
            .toList());
  }

  /** Empty if the pilot had not finished. */
  static List<Pilot.BurnIn> burnIns(JsonNode points) {
    List<Pilot.BurnIn> burnIns = new ArrayList<>();
    points.forEach(
        point ->
            burnIns.add(
                new Pilot.BurnIn(
                    point.path("burn_in").asDouble(), point.path("settled").asBoolean())));
    return burnIns;
  }

  JsonNode toJson(Job job) {
    ArrayNode points = Json.object().arrayNode();
    for (Point point : job.points()) {
      int index = points.size();
      points
          .addObject()
          .put("sites", point.sites())
          .put("sampler", Names.of(point.sampler()))
          .put("noise", point.model().corruption().noise())
          .put("burn_in", burnIn(index))
          .put("settled", burnIns.get(index).settled())
          .put("target", target(index));
    }
    return points;
  }

  double burnIn(int point) {
    return burnIns.get(point).time();
  }

  double target(int point) {
    return targets.get(point);
  }

  /**
   * The next plan on the way to a target error, or the same if no point needs more. It depends only
   * on estimates at fixed chain times, so a resumed run decides as an unbroken one would.
   */
  Plan towards(double targetError, Job job, List<Row> estimates) {
    List<Double> next = new ArrayList<>(targets);
    for (Row row : estimates) {
      int index = Rows.integer(row, "point");
      Point point = job.points().get(index);
      double excess = Rows.number(row, "error") / targetError;
      boolean converged = row.<Boolean>getAs("converged");
      boolean hopeless =
          point.inPieces()
              || !burnIns.get(index).settled()
              || (Rows.number(row, "moves")
                          * (point.sampler().isMetropolis() ? Rows.number(row, "acceptance") : 1)
                      == 0
                  && target(index) > 1000 * point.ensemble().process().timeUnit())
              || target(index) * Math.max(2, converged ? excess * excess : 2) > point.longest();
      if (!hopeless && !(converged && excess <= 1)) {
        double step = Math.max(converged ? 1.1 : 2, excess > 1 ? 1.1 * excess * excess : 0);
        double time = target(index) * Math.min(LARGEST_STEP, step);
        next.set(
            index,
            Math.max(next.get(index), point.sampler().isDiscrete() ? Math.ceil(time) : time));
      }
    }
    return new Plan(burnIns, next);
  }

  /** A rough estimate of all the CPU time. */
  double seconds(Job job) {
    return job.chains()
        * IntStream.range(0, targets.size())
            .mapToDouble(point -> job.points().get(point).cost() * (burnIn(point) + target(point)))
            .sum();
  }

  /** The share of all the work that one chain of each point does in a unit of its time. */
  double[] weights(Job job) {
    double total = seconds(job);
    return job.points().stream().mapToDouble(point -> point.cost() / total).toArray();
  }
}
