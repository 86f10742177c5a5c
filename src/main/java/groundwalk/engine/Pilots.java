package groundwalk.engine;

import groundwalk.core.Numbers;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Job;
import groundwalk.method.Pilot;
import groundwalk.method.Survey;
import groundwalk.spark.Progress;
import groundwalk.spark.Tasks;
import groundwalk.store.PilotCheckpoint;
import groundwalk.store.StopSignal;
import groundwalk.store.StoredRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Finds every point's burn-in, with the pilot chains of all points running side by side. */
record Pilots(
    SparkSession spark, StoredRun run, Broadcast<Job> shared, StopSignal stop, Progress progress) {
  private record Order(int point, int number, Pilot.@Nullable Leg leg, double length)
      implements Serializable {
    boolean isDone() {
      return leg != null && leg.reached() == length;
    }
  }

  /** The surveys that are settled, and the chains of the other points. */
  private record Stage(Map<Integer, Survey> found, List<Order> orders) {}

  /** Empty if it is stopped. Writes a checkpoint then, and after every so many seconds. */
  List<Survey> find(double seconds, BooleanSupplier stopping) {
    Stage at =
        PilotCheckpoint.read(run.folder(), progress).map(this::restored).orElseGet(this::start);
    long saved = System.nanoTime();
    while (!at.orders.isEmpty()) {
      progress.update(
          "running pilot chains of length " + Numbers.round(at.orders.get(0).length, 3),
          Double.NaN);
      at = judged(at.found, advanced(at.orders, seconds));
      boolean stopped = stopping.getAsBoolean() && !at.orders.isEmpty();
      if (stopped || System.nanoTime() - saved > 0.5e9 * seconds) {
        run.verifyLock();
        new PilotCheckpoint(
                at.found,
                at.orders.stream()
                    .map(
                        order ->
                            new PilotCheckpoint.Entry(
                                order.point,
                                order.number,
                                order.length,
                                order.leg == null ? new byte[0] : Packer.of(order.leg::save)))
                    .toList())
            .write(run.folder());
        saved = System.nanoTime();
      }
      if (stopped) {
        return List.of();
      }
    }
    return List.copyOf(at.found.values());
  }

  private Stage restored(PilotCheckpoint saved) {
    return new Stage(
        saved.found(),
        saved.chains().stream()
            .map(
                entry ->
                    new Order(
                        entry.point(),
                        entry.number(),
                        entry.leg().length == 0
                            ? null
                            : shared
                                .value()
                                .points()
                                .get(entry.point())
                                .pilot()
                                .restore(new Unpacker(entry.leg())),
                        entry.length()))
            .toList());
  }

  private Stage start() {
    Stage stage = new Stage(new TreeMap<>(), new ArrayList<>());
    // Largest first, so that the small ones fill the gaps.
    for (int point = shared.value().points().size() - 1; point >= 0; point--) {
      Pilot pilot = shared.value().points().get(point).pilot();
      Optional<Survey> known = pilot.shortcut();
      if (known.isPresent()) {
        stage.found.put(point, known.get());
      }
      for (int number = 0; known.isEmpty() && number < pilot.chains(); number++) {
        stage.orders.add(new Order(point, number, null, pilot.firstLength()));
      }
    }
    return stage;
  }

  private List<Order> advanced(List<Order> orders, double seconds) {
    Broadcast<Job> job = shared;
    StopSignal signal = stop;
    double work =
        orders.stream()
            .mapToDouble(
                order -> job.value().points().get(order.point).pace().cost() * order.length)
            .sum();
    double slice =
        1e9
            * seconds
            / Math.ceil(
                (double) orders.stream().filter(order -> !order.isDone()).count()
                    / spark.sparkContext().defaultParallelism());
    return Tasks.collect(
        Tasks.context(spark)
            .parallelize(orders, Tasks.count(spark, orders.size(), work))
            .map(
                order -> {
                  long began = System.nanoTime();
                  return order.isDone() || signal.isRaised()
                      ? order
                      : new Order(
                          order.point,
                          order.number,
                          job.value()
                              .points()
                              .get(order.point)
                              .pilot()
                              .run(
                                  order.number,
                                  order.leg,
                                  order.length,
                                  () -> signal.isRaised() || System.nanoTime() - began > slice),
                          order.length);
                }));
  }

  /** A point whose chains have all arrived is settled, or goes on for twice as long. */
  private Stage judged(Map<Integer, Survey> found, List<Order> orders) {
    Stage next = new Stage(new TreeMap<>(found), new ArrayList<>());
    for (int first = 0; first < orders.size(); ) {
      Order order = orders.get(first);
      Pilot pilot = shared.value().points().get(order.point).pilot();
      List<Order> own = orders.subList(first, first + pilot.chains());
      first += own.size();
      if (!own.stream().allMatch(Order::isDone)) {
        next.orders.addAll(own);
        continue;
      }
      List<Pilot.Leg> legs = own.stream().map(each -> Objects.requireNonNull(each.leg)).toList();
      Optional<Survey> survey = pilot.judge(legs, order.length);
      survey.ifPresent(settled -> next.found.put(order.point, settled));
      List<Pilot.Leg> going = survey.isPresent() ? List.of() : pilot.exchange(legs, order.length);
      for (int number = 0; number < going.size(); number++) {
        next.orders.add(new Order(order.point, number, going.get(number), 2 * order.length));
      }
    }
    return next;
  }
}
