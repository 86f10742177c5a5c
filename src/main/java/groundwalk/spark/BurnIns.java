package groundwalk.spark;

import groundwalk.chain.Ensemble;
import groundwalk.chain.Pilot;
import groundwalk.core.Numbers;
import groundwalk.job.Job;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Finds every point's burn-in, with the pilot chains of all points running side by side. */
final class BurnIns {
  private BurnIns() {}

  private record Order(int point, int number, Pilot.@Nullable Leg earlier, double length)
      implements Serializable {}

  /** Empty if it is stopped. */
  static List<Pilot.BurnIn> find(
      SparkSession spark, Broadcast<Job> shared, StopSignal stop, Progress progress) {
    Job job = shared.value();
    Map<Integer, Pilot.BurnIn> found = new TreeMap<>();
    List<Order> orders = new ArrayList<>();
    // Largest first, so that the small ones fill the gaps.
    for (int point = job.points().size() - 1; point >= 0; point--) {
      Double given = job.points().get(point).burnIn();
      if (given != null) {
        found.put(point, new Pilot.BurnIn(given, true));
        continue;
      }
      double length = Pilot.firstLength(job.points().get(point).ensemble().process());
      for (int number = 0; number < Pilot.CHAINS; number++) {
        orders.add(new Order(point, number, null, length));
      }
    }
    while (!orders.isEmpty()) {
      progress.update(
          "finding the burn-in (--burn-in skips this): pilot length "
              + Numbers.round(orders.get(0).length, 3),
          Double.NaN);
      double seconds =
          orders.stream()
              .mapToDouble(order -> job.points().get(order.point).cost() * order.length)
              .sum();
      List<Pilot.Leg> legs =
          Tasks.context(spark)
              .parallelize(orders, Tasks.count(spark, orders.size(), seconds))
              .flatMap(order -> run(shared.value(), order, stop))
              .collect();
      if (legs.size() < orders.size()) {
        return List.of();
      }
      List<Order> next = new ArrayList<>();
      for (int first = 0; first < orders.size(); first += Pilot.CHAINS) {
        Order order = orders.get(first);
        List<Pilot.Leg> own = legs.subList(first, first + Pilot.CHAINS);
        Optional<Pilot.BurnIn> burnIn =
            Pilot.judge(job.points().get(order.point).ensemble().process(), own, order.length);
        burnIn.ifPresent(value -> found.put(order.point, value));
        for (int number = 0; burnIn.isEmpty() && number < Pilot.CHAINS; number++) {
          next.add(new Order(order.point, number, own.get(number), 2 * order.length));
        }
      }
      orders = next;
    }
    return List.copyOf(found.values());
  }

  private static Iterator<Pilot.Leg> run(Job job, Order order, StopSignal stop) {
    Ensemble ensemble = job.points().get(order.point).ensemble();
    return Pilot.run(ensemble, order.number, order.earlier, order.length, stop::isRaised).stream()
        .iterator();
  }
}
