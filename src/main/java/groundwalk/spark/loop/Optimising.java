package groundwalk.spark.loop;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import groundwalk.job.Optimiser;
import groundwalk.job.Task;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each point's workers sample at its position, and the sum of their findings moves it. A task's
 * clock counts steps.
 */
public final class Optimising implements Stage {
  public static final String NAME = "optimisation";

  /** The memory check allows for one optimisation, so large ones wait for their turn. */
  private static final int MOST_NUMBERS_AT_ONCE = 1 << 20;

  /** Where one point stands, with all its steps so far. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Point(byte[] position, List<Optimiser.Iteration> iterations) {}

  /** What a task needs of that. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Order(byte[] position, int steps, int workers, int sums, long rows)
      implements Serializable {}

  private final Shared<List<Optimiser>> optimisers;
  private final List<Order> orders = new ArrayList<>();

  /** Only the driver has them. */
  public final transient List<Point> points;

  private Optimising(Shared<List<Optimiser>> optimisers, List<Point> points) {
    this.optimisers = optimisers;
    this.points = points;
    long numbers = 0;
    for (Point point : points) {
      Optimiser optimiser = optimisers.get().get(orders.size());
      int sums = optimiser.mostSums(point.position);
      long rows = optimiser.mostRows(point.position);
      boolean ended = optimiser.result(point.position).isPresent();
      long own = (long) sums + rows;
      boolean fits = numbers == 0 || numbers + own <= MOST_NUMBERS_AT_ONCE;
      numbers += ended ? 0 : own;
      orders.add(
          new Order(
              point.position,
              point.iterations.size(),
              !ended && fits ? optimiser.workers() : 0,
              sums,
              rows));
    }
  }

  /** From a checkpoint's entries; a point without one starts afresh. */
  public static Optimising of(Shared<List<Optimiser>> optimisers, JsonNode saved) {
    List<Point> points = new ArrayList<>();
    for (Optimiser optimiser : optimisers.get()) {
      points.add(
          saved.has(points.size())
              ? Json.as(Point.class, saved.get(points.size()))
              : new Point(optimiser.start(), List.of()));
    }
    return new Optimising(optimisers, points);
  }

  public Optimising exchange(GatheredPool pool) {
    List<Point> next = new ArrayList<>(points);
    for (int point = 0; point < points.size(); point++) {
      if (tasks(point) > 0) {
        Optimiser.Step step =
            optimisers
                .get()
                .get(point)
                .step(
                    points.get(point).position, pool.found(point).sums(), pool.found(point).rows());
        next.set(
            point,
            new Point(
                step.position(),
                Stream.concat(points.get(point).iterations.stream(), Stream.of(step.iteration()))
                    .toList()));
      }
    }
    return new Optimising(optimisers, next);
  }

  /** The state files by their names, once the stage has ended. */
  public Map<String, byte[]> results() {
    Map<String, byte[]> results = new LinkedHashMap<>();
    for (Optimiser optimiser : optimisers.get()) {
      results.put(
          optimiser.file(), optimiser.result(points.get(results.size()).position).orElseThrow());
    }
    return results;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int points() {
    return orders.size();
  }

  @Override
  public int tasks(int point) {
    return orders.get(point).workers;
  }

  @Override
  public double origin(int point) {
    return orders.get(point).steps;
  }

  @Override
  public double target(int point) {
    return origin(point) + 1;
  }

  /** A step is short, so its tasks are cut no finer than the cores. */
  @Override
  public double cost(int point) {
    return 0;
  }

  @Override
  public int mostSums() {
    return (int) most(Order::sums);
  }

  @Override
  public long mostRows() {
    return most(Order::rows);
  }

  /** Among the points whose turn it is. */
  private long most(ToLongFunction<Order> numbers) {
    return orders.stream().filter(order -> order.workers > 0).mapToLong(numbers).max().orElse(0);
  }

  @Override
  public JsonNode toJson() {
    return Json.of(points);
  }

  @Override
  public Opener open(int point) {
    Optimiser.Workers workers = optimisers.get().get(point).at(orders.get(point).position);
    return (number, saved) ->
        new Task() {
          private Optimiser.@Nullable Harvest harvest;

          @Override
          public boolean advance(double target, BooleanSupplier pause) {
            harvest = workers.sample(number, saved);
            return true;
          }

          @Override
          public double time() {
            return harvest == null ? origin(point) : target(point);
          }

          @Override
          public byte[] save() {
            return Objects.requireNonNull(harvest).worker();
          }

          @Override
          public double[] sums() {
            return Objects.requireNonNull(harvest).sums();
          }

          @Override
          public List<float[]> rows() {
            return Objects.requireNonNull(harvest).rows();
          }
        };
  }
}
