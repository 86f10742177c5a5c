package groundwalk.method.chain;

import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.observable.Meter;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Independent trajectories that keep the same time. The first is the chain itself: its path, and
 * what is measured on it alone, do not depend on the others.
 */
public final class Replicas {
  private final Trajectory first;
  private final Trajectory[] others;

  private Replicas(List<Trajectory> all) {
    first = all.get(0);
    others = all.stream().skip(1).toArray(Trajectory[]::new);
  }

  /**
   * Takes the name of the first one's random stream, and draws each start from its own, given how
   * many came before.
   */
  public static Replicas start(
      Ensemble ensemble,
      String purpose,
      int number,
      BiFunction<Integer, RandomStream, byte[]> start,
      double clock) {
    List<Trajectory> all = new ArrayList<>();
    while (all.size() < ensemble.measurement().replicas()) {
      RandomStream random = ensemble.process().stream(purpose + "'".repeat(all.size()), number);
      all.add(
          new Trajectory(
              ensemble.process().dynamics(start.apply(all.size(), random)), random, clock));
    }
    return new Replicas(all);
  }

  public static Replicas restore(Ensemble ensemble, Unpacker in) {
    return new Replicas(
        Stream.generate(() -> Trajectory.restore(ensemble.process(), in))
            .limit(ensemble.measurement().replicas())
            .toList());
  }

  public void save(Packer out) {
    first.save(out);
    Arrays.stream(others).forEach(other -> other.save(out));
  }

  /** As {@link Trajectory#run}. The first goes last, so that its clock is never ahead. */
  boolean run(double until, int budget, @Nullable Meter meter) {
    for (Trajectory other : others) {
      if (!other.run(until, budget, null)) {
        return false;
      }
    }
    return first.run(until, budget, meter);
  }

  /** Runs to {@code until} without measuring; false if {@code stop} ends it first. */
  public boolean skipTo(double until, BooleanSupplier stop) {
    Pacer pacer = new Pacer(stop);
    while (!run(until, pacer.budget(), null)) {
      if (pacer.pausesAfter(pacer.budget())) {
        return false;
      }
    }
    return true;
  }

  Trajectory first() {
    return first;
  }

  public List<Walker> walkers() {
    return Stream.concat(Stream.of(first), Arrays.stream(others)).map(Trajectory::walker).toList();
  }
}
