package groundwalk.spark;

import groundwalk.chain.Pilot;
import groundwalk.job.Job;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** For each point, the burn-in and the measured time that its chains are to reach. */
record Plan(List<Pilot.BurnIn> burnIns, List<Double> targets) implements Serializable {
  double burnIn(int point) {
    return burnIns.get(point).time();
  }

  double target(int point) {
    return targets.get(point);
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
