package groundwalk.spark.loop;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Equilibration;
import groundwalk.job.Job;
import groundwalk.job.Method;
import groundwalk.job.Pilot;
import groundwalk.job.Task;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Each point's pilot chains run to a length, and then either agree on a burn-in or go on for twice
 * as long.
 */
public record Equilibrating(Shared<Job> job, List<Point> progress) implements Stage {
  public static final String NAME = "pilot";

  /** A point whose equilibration is found has no chains left. */
  public record Point(int chains, double length, @Nullable Equilibration found)
      implements Serializable {}

  /** From a checkpoint's entries, or afresh without them. */
  public static Equilibrating of(Shared<Job> job, JsonNode saved) {
    List<Point> points = new ArrayList<>();
    for (Method method : job.get().points()) {
      Pilot pilot = method.pilot();
      JsonNode entry = saved.path(points.size());
      Equilibration found =
          entry.hasNonNull("found")
              ? Json.as(Equilibration.class, entry.get("found"))
              : pilot.shortcut().orElse(null);
      points.add(
          new Point(
              found == null ? pilot.chains() : 0,
              entry.path("length").asDouble(pilot.firstLength()),
              found));
    }
    return new Equilibrating(job, points);
  }

  public Equilibrating exchange(GatheredPool pool) {
    List<Point> next = new ArrayList<>(progress);
    for (int point = 0; point < points(); point++) {
      if (tasks(point) > 0) {
        next.set(point, exchange(pool, point));
      }
    }
    return new Equilibrating(job, next);
  }

  private Point exchange(GatheredPool pool, int point) {
    Pilot pilot = job.get().points().get(point).pilot();
    double length = target(point);
    List<Pilot.Segment> segments =
        pool.states(point).stream().map(Unpacker::new).map(pilot::restore).toList();
    Optional<Equilibration> found = pilot.assess(segments, length);
    if (found.isPresent()) {
      return new Point(0, length, found.get());
    }
    List<Pilot.Segment> going = pilot.exchange(segments, length);
    for (int number = 0; number < going.size(); number++) {
      pool.replace(point, number, Packer.of(going.get(number)::save));
    }
    return new Point(going.size(), 2 * length, null);
  }

  /** Once the stage has ended. */
  public List<Equilibration> results() {
    return progress.stream().map(point -> Objects.requireNonNull(point.found)).toList();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int points() {
    return progress.size();
  }

  @Override
  public int tasks(int point) {
    return progress.get(point).chains;
  }

  @Override
  public double target(int point) {
    return progress.get(point).length;
  }

  @Override
  public double cost(int point) {
    return job.get().points().get(point).pace().cost();
  }

  @Override
  public JsonNode toJson() {
    return Json.of(progress);
  }

  @Override
  public Opener open(int point) {
    Pilot pilot = job.get().points().get(point).pilot();
    return (number, saved) ->
        new Task() {
          private Pilot.@Nullable Segment segment =
              saved == null ? null : pilot.restore(new Unpacker(saved));

          @Override
          public boolean advance(double target, BooleanSupplier pause) {
            segment = time() < target ? pilot.run(number, segment, target, pause) : segment;
            return time() >= target;
          }

          @Override
          public double time() {
            return segment == null ? 0 : segment.reached();
          }

          @Override
          public byte[] save() {
            return Packer.of(Objects.requireNonNull(segment)::save);
          }
        };
  }
}
