package groundwalk.method.convergence;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Numbers;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Equilibration;
import groundwalk.job.Pilot;
import groundwalk.job.RareStates;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Replicas;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Surveys a point before its run. Chains from dispersed starts run for doubling times, until their
 * second halves agree. The first half is then the burn-in.
 */
public final class PilotChains implements Pilot {
  private static final int INSTANTS = 256;

  /** In time units: what is over by then is a local matter, which the neighbours account for. */
  private static final int FAST = 4;

  /** Observables times sites: what one instant may cost. */
  private static final int MOST_WORK = 1 << 18;

  private final ParameterPoint point;
  private final Ensemble ensemble;
  private final MarkovProcess process;
  private final Model model;
  private final List<Estimator> watched;

  public PilotChains(ParameterPoint point) {
    this.point = point;
    ensemble = point.ensemble();
    process = ensemble.process();
    model = point.model();
    List<Estimator> all = point.estimators();
    int stride = (int) ((long) all.size() * model.sites() / MOST_WORK) + 1;
    watched =
        IntStream.range(0, all.size())
            .filter(k -> k % stride == 0 || all.get(k).operator().isPresent())
            .mapToObj(all::get)
            .filter(observable -> !(observable.isEnergy() && model.known().isGroundState()))
            .toList();
  }

  @Override
  public Optional<Equilibration> shortcut() {
    return Optional.ofNullable(model.known().mixes() ? point.burnIn() : null)
        .map(Equilibration::trusting);
  }

  /** More chains find a valley with a smaller basin, and small systems can afford them. */
  @Override
  public int chains() {
    return model.known().mixes() ? 4 : Math.max(8, Math.min(32, 512 / model.sites() / 2 * 2));
  }

  /** The first length worth trying: the longest wave relaxes no faster than this. */
  @Override
  public double firstLength() {
    return process.timeUnit()
        * Numbers.powerOfTwoAtMost(startsSettled() ? 256 : Math.max(32, model.sites() / 8.0));
  }

  private boolean startsSettled() {
    return ensemble.start().equals(Start.RANDOM) && model.startsSettled(point.estimators());
  }

  /** Chains that need longer than the run itself to agree have shown that it is too short. */
  private double lastLength() {
    Double given = point.burnIn();
    double patient = 256 * firstLength();
    double own = ensemble.time() / 4 + (given == null ? 0 : 2 * given);
    return given == null || point.pace().openEnded()
        ? Math.max(patient, own)
        : Math.max(Math.min(patient, 2 * ensemble.time() + 4 * firstLength()), own);
  }

  @Override
  public Leg run(int number, @Nullable Leg last, double length, BooleanSupplier stop) {
    PilotChain from =
        last instanceof PilotChain paused && paused.length() == length
            ? paused
            : next(number, (PilotChain) last, length);
    Replicas path = Replicas.restore(ensemble, new Unpacker(from.state()));
    RandomStream random = RandomStream.restore(new Unpacker(from.random()));
    double step = length / 2 / INSTANTS;
    int instant = from.instant();
    for (; instant < INSTANTS; instant++) {
      double time = length / 2 + (instant + 0.5) * step;
      if (!path.skipTo(time, stop) || (instant > from.instant() && stop.getAsBoolean())) {
        break;
      }
      List<Walker> walkers = path.walkers();
      for (int k = 0; k < watched.size(); k++) {
        if (instant >= 0) {
          from.values()[k][instant] = watched.get(k).value(walkers);
        } else if (time > countedFrom(watched.get(k))) {
          from.integrals()[k] += step * watched.get(k).value(walkers);
        }
      }
      if (instant >= 0) {
        from.occupations()[instant] = Bits.ones(walkers.get(0).bits());
        if (!model.known().mixes()
            && instant * from.rare().points % INSTANTS < from.rare().points) {
          from.rare().lookAround(ensemble, watched, walkers, random);
        }
      }
    }
    return new PilotChain(
        Packer.of(path::save),
        from.occupations(),
        from.values(),
        from.integrals(),
        from.rare(),
        length,
        instant,
        Packer.of(random::save),
        from.moved());
  }

  @Override
  public Leg restore(Unpacker in) {
    return restoreChain(in).withSavedFlag(in);
  }

  public PilotChain restoreChain(Unpacker in) {
    return blank(new byte[0], new double[watched.size()], 0, 0, new byte[0], false).restored(in);
  }

  /** The start of a stretch, in which the last one becomes part of the first half. */
  private PilotChain next(int number, @Nullable PilotChain earlier, double length) {
    double[] integrals = new double[watched.size()];
    if (earlier != null) {
      Arrays.setAll(
          integrals,
          k -> earlier.integrals()[k] + Series.sum(earlier.values()[k]) * length / 4 / INSTANTS);
    }
    return blank(
        earlier == null ? Packer.of(begin(number)::save) : earlier.state(),
        integrals,
        length,
        earlier == null ? -INSTANTS : 0,
        Packer.of(process.stream("neighbours", number)::save),
        earlier != null && earlier.moved());
  }

  private PilotChain blank(
      byte[] state, double[] integrals, double length, int instant, byte[] random, boolean moved) {
    return new PilotChain(
        state,
        new BitSet[INSTANTS],
        new double[watched.size()][INSTANTS],
        integrals,
        new RareNeighbours(model, watched),
        length,
        instant,
        random,
        moved);
  }

  /** Independent draws leave their start at once, and it is their only view of far states. */
  private double countedFrom(Estimator observable) {
    return point.sampler() == Sampler.EXACT && observable.isBounded()
        ? 0
        : FAST * process.timeUnit();
  }

  @Override
  public Optional<Equilibration> judge(List<Leg> all, double length) {
    List<PilotChain> legs = all.stream().map(PilotChain.class::cast).toList();
    boolean agree =
        point.sampler() == Sampler.EXACT
            || (startsSettled()
                ? Agreement.holds(legs.stream().map(PilotChain::values).toList(), watched)
                : Agreement.holds(legs, model, watched));
    List<Estimator> split = List.of();
    if (!agree && !model.known().mixes()) {
      MirrorImages mirrors = new MirrorImages(model, legs);
      if (mirrors.agree()) {
        List<Estimator> telling =
            point.estimators().stream().filter(estimator -> !mirrors.agreeFor(estimator)).toList();
        agree =
            Agreement.holds(
                legs.stream().map(PilotChain::values).toList(), watched, telling::contains);
        split = agree ? telling : split;
      }
    }
    if ((!agree || !split.isEmpty()) && length < lastLength() && !point.inPieces()) {
      return Optional.empty();
    }
    double burnIn = Objects.requireNonNullElse(point.burnIn(), agree ? length / 2 : length);
    List<String> starts =
        legs.stream().anyMatch(PilotChain::moved)
            ? legs.stream().map(leg -> Bits.format(leg.position(model.sites()))).toList()
            : List.of();
    if (model.known().mixes() || !agree) {
      return Optional.of(
          new Equilibration(burnIn, agree, agree ? 0 : length / 2, List.of(), List.of(), starts));
    }
    Map<Estimator, RareStates> spots = new HashMap<>();
    for (int k = 0; k < watched.size(); k++) {
      spots.put(watched.get(k), rareStates(legs, k, length));
    }
    return Optional.of(
        new Equilibration(
            burnIn,
            true,
            point.sampler() == Sampler.EXACT ? 0 : length / 2,
            point.estimators().stream()
                .map(observable -> spots.getOrDefault(observable, RareStates.NONE))
                .toList(),
            split.stream().map(point.estimators()::indexOf).toList(),
            starts));
  }

  /**
   * Whether chains may be moved to other valleys. The run then starts where the pilot ends, so a
   * job's own start forbids it. The first stretch is too short to tell a valley from a slope.
   */
  public boolean mayExchange(double length) {
    return ensemble.start().equals(Start.RANDOM)
        && model.state().exactSampler().isEmpty()
        && !model.known().mixes()
        && length > firstLength();
  }

  @Override
  public List<Leg> exchange(List<Leg> all, double length) {
    if (!mayExchange(length)) {
      return all;
    }
    List<PilotChain> legs = all.stream().map(PilotChain.class::cast).toList();
    List<Integer> donors = donors(ValleyWeights.negligible(model, legs), length);
    return List.copyOf(
        moved(legs, donors, donor -> legs.get(donor).position(model.sites()), length));
  }

  /** For each chain the one whose valley it goes on in: itself, unless it is to leave. */
  public List<Integer> donors(BitSet leaving, double length) {
    int[] staying = IntStream.range(0, chains()).filter(number -> !leaving.get(number)).toArray();
    RandomStream random = process.stream("donors/" + length, 0);
    return IntStream.range(0, chains())
        .mapToObj(number -> leaving.get(number) ? staying[random.below(staying.length)] : number)
        .toList();
  }

  /**
   * Puts each chain with a donor at a mirror image of that one's position, so that no image is
   * lost.
   */
  public List<PilotChain> moved(
      List<PilotChain> legs, List<Integer> donors, IntFunction<byte[]> positions, double length) {
    if (IntStream.range(0, legs.size()).allMatch(number -> donors.get(number) == number)) {
      return legs;
    }
    MirrorImages mirrors = new MirrorImages(model, legs);
    List<PilotChain> moved = new ArrayList<>(legs);
    for (int number = 0; number < legs.size(); number++) {
      int donor = donors.get(number);
      if (donor != number) {
        byte[] bits =
            mirrors.anyImage(positions.apply(donor), process.stream("image/" + length, number));
        Replicas path =
            Replicas.start(ensemble, "pilot/" + length, number, (replica, random) -> bits, length);
        moved.set(
            number, legs.get(donor).movedTo(Packer.of(path::save), legs.get(number).random()));
      }
    }
    return moved;
  }

  /** Where a chain is now. */
  public byte[] position(PilotChain leg) {
    return Replicas.restore(ensemble, new Unpacker(leg.state())).walkers().get(0).bits();
  }

  private RareStates rareStates(List<PilotChain> legs, int k, double length) {
    double[] means = legs.stream().mapToDouble(leg -> Series.mean(leg.values()[k])).toArray();
    double mean = Series.mean(means);
    double counted = length / 2 - countedFrom(watched.get(k));
    double largest =
        legs.stream()
            .mapToDouble(leg -> Math.abs(leg.integrals()[k] - mean * counted))
            .max()
            .orElseThrow();
    double noise = 3 * Math.sqrt(Series.variance(means)) * length / 2;
    return new RareStates(
        Math.max(0, largest - noise),
        averages(legs, leg -> leg.rare().shifts[k]),
        averages(legs, leg -> leg.rare().squares[k]),
        watched.get(k).isEnergy() ? averages(legs, leg -> leg.rare().variances) : List.of());
  }

  /** Without the zeros at the end. */
  private static List<Double> averages(
      List<PilotChain> legs, Function<PilotChain, double[]> classes) {
    List<Double> averages = new ArrayList<>();
    for (int k = RareStates.CLASSES - 1; k >= 0; k--) {
      double sum = 0;
      for (PilotChain leg : legs) {
        sum += classes.apply(leg)[k];
      }
      if (sum > 0 || !averages.isEmpty()) {
        averages.add(0, sum / legs.size());
      }
    }
    return averages;
  }

  /** Where a chain of this number starts. */
  public byte[] origin(int number) {
    return begin(number).walkers().get(0).bits();
  }

  /**
   * The job's start, the two simplest orders, a typical state or else the best product state's, and
   * then any. Where valleys are unknown, each comes with its mirror image, or with a summit.
   */
  private Replicas begin(int number) {
    byte[] bits = start(number);
    if (number == 0 || !model.state().isNegligible(bits)) {
      try {
        // A rare state meets a typical one in the other replica.
        return Replicas.start(
            ensemble,
            "pilot",
            number,
            (replica, random) -> replica == 0 ? bits : model.state().randomStart(random),
            0);
      } catch (BadInputException overflow) {
        // An ordered state can lie too far up the slope for a double.
      }
    }
    return Replicas.start(
        ensemble, "pilot", number, (replica, random) -> model.state().dispersedStart(random), 0);
  }

  private byte[] start(int number) {
    State state = model.state();
    int kind = model.known().mixes() ? number : number / 2;
    RandomStream random = process.stream("pilot start", kind);
    byte[] bits =
        switch (kind) {
          case 0 -> ensemble.start().draw(model, random);
          case 1 -> Bits.neel(model.sites());
          case 2 -> new byte[model.sites()];
          case 3 ->
              state.exactSampler().isPresent() || model.classical().isEmpty()
                  ? state.randomStart(random)
                  : model.classical().orElseThrow().likeliest();
          default -> state.dispersedStart(random);
        };
    List<byte[]> summits = kind >= 4 && number % 2 == 1 ? LocalMaxima.of(model) : List.of();
    if (summits.size() > 1 && kind - 4 < summits.size()) {
      bits = summits.get(kind - 4);
    } else if (kind != number && number % 2 == 1) {
      bits = Bits.mirrored(bits);
    }
    return bits;
  }
}
