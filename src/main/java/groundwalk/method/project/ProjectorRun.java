package groundwalk.method.project;

import groundwalk.core.BadInputException;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.Spread;
import groundwalk.method.chain.Chain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One population. It orders the legs of its islands, and makes one history of their reports. */
final class ProjectorRun implements Spread {
  private static final int STATE_VERSION = 2;

  private final Projection projection;
  private final int number;

  /** Up to the last whole leg, where the islands stand. */
  private final PopulationHistory history;

  /** Up to the target, if that fell within a leg. */
  private @Nullable PopulationHistory ahead;

  private LegLength length;
  private IslandExchange exchange;

  /** Null after the first leg, which comes before any saving. */
  private @Nullable Equilibration start;

  /** Without any bytes while other tasks hold them. */
  private final byte[][] islands;

  private @Nullable Chain guideChain;

  private ProjectorRun(Projection projection, int number, PopulationHistory history) {
    this.projection = projection;
    this.number = number;
    this.history = history;
    length = LegLength.first(projection, history.timetable);
    exchange = IslandExchange.none(projection.parts(), projection.islandSize());
    islands = new byte[projection.parts()][0];
  }

  static ProjectorRun start(Projection projection, int number, Equilibration equilibration) {
    ProjectorRun own =
        new ProjectorRun(
            projection,
            number,
            new PopulationHistory(
                projection, Timetable.of(projection.guide().step(), equilibration.burnIn())));
    own.start = equilibration;
    return own;
  }

  static ProjectorRun restore(Projection projection, int number, byte[] state) {
    Unpacker in = new Unpacker(state);
    int version = in.getInt();
    if (version > STATE_VERSION) {
      throw new BadInputException(
          "a newer Groundwalk saved these populations; upgrade to open them");
    }
    if (version == 1) {
      FormerPopulation former = FormerPopulation.read(projection, number, in);
      ProjectorRun own = new ProjectorRun(projection, number, former.history());
      own.islands[0] = former.island().save();
      return own;
    }
    ProjectorRun own =
        new ProjectorRun(projection, number, PopulationHistory.restore(projection, in));
    own.ahead = in.getInt() == 1 ? PopulationHistory.restore(projection, in) : null;
    own.length = LegLength.restore(in);
    own.exchange = new IslandExchange(in.getInts(), projection.islandSize());
    Arrays.setAll(own.islands, part -> in.getBytes());
    return own;
  }

  @Override
  public byte[] save() {
    Packer out = new Packer().putInt(STATE_VERSION);
    history.save(out);
    out.putInt(ahead == null ? 0 : 1);
    if (ahead != null) {
      ahead.save(out);
    }
    length.save(out);
    out.putInts(exchange.offspring());
    Stream.of(islands).forEach(out::putBytes);
    return out.finish();
  }

  private PopulationHistory latest() {
    return Objects.requireNonNullElse(ahead, history);
  }

  @Override
  public double time() {
    return latest().time();
  }

  /**
   * It ends at the first snapshot from the target on. The first leg ends within the burn-in, so no
   * target cuts it.
   */
  @Override
  public Optional<Leg> nextLeg(double target) {
    if (time() >= target) {
      return Optional.empty();
    }
    Timetable timetable = history.timetable;
    int whole =
        start == null ? length.snapshots() : Math.min(length.snapshots(), timetable.discarded());
    int snapshots = (int) Math.min(whole, timetable.snapshots(target) - history.snapshots());
    return Optional.of(
        new IslandLeg(
            number,
            timetable,
            history.snapshots(),
            snapshots,
            snapshots < whole,
            exchange,
            history.guide,
            start));
  }

  @Override
  public void endLeg(Leg ended, List<byte[]> reports) {
    IslandLeg leg = (IslandLeg) ended;
    ahead = leg.cut() ? history.copy() : null;
    List<Unpacker> found = reports.stream().map(Unpacker::new).toList();
    IslandWeights weights = new IslandWeights(found.size());
    for (int snapshot = 0; snapshot < leg.snapshots(); snapshot++) {
      latest().add(weights.merge(found.stream().map(Snapshot::restore).toList()));
    }
    latest().guide = GuideChain.restore(found.get(0));
    guideChain = null;
    start = null;
    if (!leg.cut() && found.size() > 1) {
      exchange =
          weights.exchange(
              projection.walkers(),
              projection.chain().ensemble().process().stream("exchange/" + leg.first(), number));
      length =
          leg.first() < leg.timetable().discarded()
              ? length.after(weights.variance(), projection, leg.timetable())
              : length;
    }
  }

  @Override
  public boolean advance(double target, BooleanSupplier pause) {
    do {
      nextLeg(target).ifPresent(this::runHere);
    } while (time() < target && !pause.getAsBoolean());
    return time() >= target;
  }

  private void runHere(Leg leg) {
    List<Map<Integer, byte[]>> sent =
        IntStream.range(0, islands.length)
            .mapToObj(part -> leg.send(projection, part, islands[part]))
            .toList();
    List<byte[]> reports = new ArrayList<>();
    for (int k = 0; k < islands.length; k++) {
      int part = k;
      Outcome outcome =
          leg.run(
              projection,
              part,
              islands[part],
              sent.stream().flatMap(own -> Stream.ofNullable(own.get(part))).toList());
      islands[part] = outcome.state();
      reports.add(outcome.report());
    }
    endLeg(leg, reports);
  }

  @Override
  public Effort effort() {
    return latest().effort();
  }

  @Override
  public String kernel() {
    return latest().guide.kernel();
  }

  @Override
  public Measured measured(int observable) {
    if (guideChain == null) {
      guideChain = latest().guide.chain(projection, number);
    }
    return latest().measured(observable, guideChain);
  }
}
