package groundwalk.method.project;

import groundwalk.core.Bits;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.job.Equilibration;
import groundwalk.job.Method;
import groundwalk.job.Spread;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Trajectory;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.model.Model;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One leg of a population. Each island takes in its arrivals, runs for some snapshots, and reports
 * each.
 *
 * @param number the population's
 * @param first the snapshots before this leg
 * @param cut whether the target ends it early. The islands then stay as they were, so that a longer
 *     run repeats it whole.
 * @param start null except in the first leg
 */
record IslandLeg(
    int number,
    Timetable timetable,
    long first,
    int snapshots,
    boolean cut,
    IslandExchange exchange,
    GuideChain guide,
    @Nullable Equilibration start)
    implements Spread.Leg {
  private RandomStream stream(Projection projection, String purpose, int part) {
    return projection.chain().ensemble().process().stream(
        purpose + "/" + first + "/" + part, number);
  }

  @Override
  public Map<Integer, byte[]> send(Method method, int part, byte[] state) {
    SortedMap<Integer, Integer> departures = exchange.departures(part);
    Map<Integer, byte[]> sent = new TreeMap<>();
    if (!departures.isEmpty()) {
      Island island = Island.restore(state);
      RandomStream random = stream((Projection) method, "departures", part);
      departures.forEach((other, count) -> sent.put(other, island.sample(count, random).save()));
    }
    return sent;
  }

  @Override
  public Spread.Outcome run(Method method, int part, byte[] state, List<byte[]> arrivals) {
    Projection projection = (Projection) method;
    RandomStream random = stream(projection, "population", part);
    Island before =
        start != null
            ? founded(projection, start, random)
            : arrivals.stream()
                .map(Island::restore)
                .reduce(Island.restore(state).sample(exchange.kept(part), random), Island::join);
    IslandWalk walk = new IslandWalk(projection, timetable, before, part, random);
    Packer report = new Packer();
    for (long snapshot = first; snapshot < first + snapshots; snapshot++) {
      walk.next(snapshot).save(report);
    }
    if (part == 0) {
      advancedGuide(projection).save(report);
    }
    return new Spread.Outcome(cut ? state : walk.island().save(), report.finish());
  }

  /**
   * The walkers start where the pilot says, or from a chain of the guide, which is cheap to settle.
   */
  private static Island founded(Projection projection, Equilibration start, RandomStream random) {
    List<String> found = start.starts();
    Supplier<byte[]> positions =
        found.isEmpty()
            ? sampled(projection, settling(projection, start), random)
            : () -> Bits.parse(found.get(random.below(found.size())));
    return new Island(
        Stream.generate(positions).limit(projection.islandSize()).toList(),
        new Genealogy(projection.islandSize(), projection.walkedForward().length, List.of()));
  }

  /** A network's few walkers would otherwise take less time than this. */
  private static double settling(Projection projection, Equilibration start) {
    return start.burnIn()
        * (projection.guide().model().state().isBatched()
            ? Math.min(Projection.PILOT_SPEED / 2.0, projection.guideSpeed())
            : Projection.PILOT_SPEED / 2.0);
  }

  private static Supplier<byte[]> sampled(
      Projection projection, double settling, RandomStream random) {
    Model model = projection.guide().model();
    Dynamics source =
        projection.dynamics(projection.chain().ensemble().start().draw(model, random));
    Trajectory path = new Trajectory(source, random, -settling);
    return () -> {
      path.run(model.timeUnit(), Integer.MAX_VALUE, null);
      path.restart(0);
      return source.walker().bits().clone();
    };
  }

  private GuideChain advancedGuide(Projection projection) {
    Chain chain =
        start == null
            ? guide.chain(projection, number)
            : Chain.start(
                projection.chain().ensemble().startingAmong(start.starts(), number),
                number,
                settling(projection, start));
    chain.advance(
        Math.max(0, timetable.time(first + snapshots)) * projection.guideSpeed(), () -> false);
    return GuideChain.of(chain);
  }
}
