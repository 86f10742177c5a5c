package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.core.Numbers;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Equilibration;
import groundwalk.job.NearZeros;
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
import groundwalk.physics.state.Walker;
import groundwalk.spark.loop.Segment;
import groundwalk.statistics.Series;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a point's burn-in. Chains from dispersed starts run for doubling times, until their second
 * halves agree. The first half is then the burn-in. Lengths below are in time units.
 */
public final class PilotChains implements Pilot {
  /**
   * At which a second half is looked at: many more than the 16 autocorrelation times that {@link
   * Agreement} asks for.
   */
  private static final int INSTANTS = 256;

  /** What is over after this time is a local matter, which the neighbours account for. */
  private static final int FAST = 4;

  /** Observables times sites: what one instant may cost. */
  private static final int MOST_WORK = 1 << 18;

  /** Where there is known to be one valley, R-hat needs only the usual four chains. */
  private static final int CHAINS_IN_ONE_VALLEY = 4;

  /**
   * Elsewhere: a pair for each fixed kind of start, and more as long as chains times sites stay
   * affordable.
   */
  private static final int FEWEST_CHAINS = 8;

  private static final int MOST_CHAINS = 32;
  private static final int AFFORDABLE_SITES = 512;

  /** No shorter chain has 16 autocorrelation times in its second half. */
  private static final int SHORTEST = 32;

  /** The longest wave needs a time that grows with the sites, by at least one unit for so many. */
  private static final double SITES_PER_UNIT = 8;

  /**
   * Where the start has its long waves in equilibrium, the short ones relax within this at any
   * size.
   */
  private static final int SETTLED_LENGTH = 256;

  /** Eight doublings of the first length, after which chains that still disagree are reported. */
  private static final int PATIENCE = 256;

  /** A long run lends the pilot up to this share of its time. */
  private static final double SHARE_OF_RUN = 0.25;

  /** Two doublings, which even the shortest run with a given burn-in gets. */
  private static final int LEAST_PATIENCE = 4;

  /**
   * The largest of 32 integrals of mere noise seldom passes so many of their standard deviations.
   */
  private static final int NOISE_SIGMAS = 3;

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
    // A network's pilot can cost more than its run.
    return Optional.ofNullable(
            model.known().mixes() || model.state().isBatched() ? point.burnIn() : null)
        .map(Equilibration::trusting);
  }

  /** More chains find a valley with a smaller basin, and small systems can afford them. */
  @Override
  public int chains() {
    return model.known().mixes()
        ? CHAINS_IN_ONE_VALLEY
        : Math.max(FEWEST_CHAINS, Math.min(MOST_CHAINS, AFFORDABLE_SITES / model.sites() / 2 * 2));
  }

  /** The first length worth trying: the longest wave relaxes no faster than this. */
  @Override
  public double firstLength() {
    return process.timeUnit()
        * Numbers.powerOfTwoAtMost(
            startsSettled() ? SETTLED_LENGTH : Math.max(SHORTEST, model.sites() / SITES_PER_UNIT));
  }

  private boolean startsSettled() {
    return ensemble.start().equals(Start.RANDOM) && model.startsSettled(point.estimators());
  }

  /** Chains that need longer than the run itself to agree have shown that it is too short. */
  private double lastLength() {
    Double given = point.burnIn();
    double patient = PATIENCE * firstLength();
    double own = ensemble.time() * SHARE_OF_RUN + (given == null ? 0 : 2 * given);
    return given == null || point.pace().openEnded()
        ? Math.max(patient, own)
        : Math.max(Math.min(patient, 2 * ensemble.time() + LEAST_PATIENCE * firstLength()), own);
  }

  @Override
  public Segment run(int number, @Nullable Segment last, double length, BooleanSupplier stop) {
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
  public Segment restore(Unpacker in) {
    return restoreChain(in).withSavedFlag(in);
  }

  public PilotChain restoreChain(Unpacker in) {
    return blank(new byte[0], new double[watched.size()], 0, 0, new byte[0], false).restored(in);
  }

  /** The start of a segment, in which the last one becomes part of the first half. */
  private PilotChain next(int number, @Nullable PilotChain earlier, double length) {
    double[] integrals = new double[watched.size()];
    if (earlier != null) {
      Arrays.setAll(
          integrals,
          k -> earlier.integrals()[k] + Series.sum(earlier.values()[k]) * length / 4 / INSTANTS);
    }
    return blank(
        earlier == null ? Packer.of(starts().begin(number)::save) : earlier.state(),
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
  public Optional<Equilibration> assess(List<Segment> segments, double length) {
    List<PilotChain> chains = segments.stream().map(PilotChain.class::cast).toList();
    boolean agree =
        point.sampler() == Sampler.EXACT
            || (agreeOnValues(chains, List.of()) && (startsSettled() || agreeOnStates(chains)));
    List<Estimator> split = List.of();
    if (!agree && !model.known().mixes()) {
      MirrorImages mirrors = new MirrorImages(model, chains);
      if (mirrors.agree()) {
        List<Estimator> telling =
            point.estimators().stream().filter(estimator -> !mirrors.agreeFor(estimator)).toList();
        agree = agreeOnValues(chains, telling);
        split = agree ? telling : split;
      }
    }
    if ((!agree || !split.isEmpty()) && length < lastLength() && !point.inPieces()) {
      return Optional.empty();
    }
    boolean mixesAtOnce = agree && (model.known().mixes() || point.sampler() == Sampler.EXACT);
    return Optional.of(
        new Equilibration(
            Objects.requireNonNullElse(point.burnIn(), agree ? length / 2 : length),
            agree,
            mixesAtOnce ? 0 : length / 2,
            agree && !model.known().mixes() ? rareStates(chains, length) : List.of(),
            NearZeros.NONE,
            split.stream().map(point.estimators()::indexOf).toList(),
            chains.stream().anyMatch(PilotChain::moved)
                ? chains.stream().map(chain -> Bits.format(chain.position(model.sites()))).toList()
                : List.of()));
  }

  private boolean agreeOnValues(List<PilotChain> chains, List<Estimator> passedOver) {
    return Agreement.holds(
        Agreement.Watched.of(
            chains.stream().map(PilotChain::values).toList(),
            watched,
            estimator -> !passedOver.contains(estimator)));
  }

  private boolean agreeOnStates(List<PilotChain> chains) {
    List<BitSet[]> occupations = chains.stream().map(PilotChain::occupations).toList();
    return Agreement.onModes(occupations, model.slowModes())
        && Agreement.onOccupations(occupations, model.sites());
  }

  /** For each estimator of the point. */
  private List<RareStates> rareStates(List<PilotChain> chains, double length) {
    Map<Estimator, RareStates> found = new HashMap<>();
    for (int row = 0; row < watched.size(); row++) {
      int k = row;
      found.put(
          watched.get(k),
          new RareStates(
              excursion(chains, k, length),
              RareNeighbours.averages(chains, rare -> rare.shifts[k]),
              RareNeighbours.averages(chains, rare -> rare.squares[k]),
              watched.get(k).isEnergy()
                  ? RareNeighbours.averages(chains, rare -> rare.variances)
                  : List.of()));
    }
    return point.estimators().stream()
        .map(estimator -> found.getOrDefault(estimator, RareStates.NONE))
        .toList();
  }

  /**
   * The largest integral over a first half of the observable less its mean, beyond what the second
   * halves show to be noise.
   */
  private double excursion(List<PilotChain> chains, int k, double length) {
    double[] means = chains.stream().mapToDouble(chain -> Series.mean(chain.values()[k])).toArray();
    double mean = Series.mean(means);
    double counted = length / 2 - countedFrom(watched.get(k));
    double largest =
        chains.stream()
            .mapToDouble(chain -> Math.abs(chain.integrals()[k] - mean * counted))
            .max()
            .orElseThrow();
    return Math.max(0, largest - NOISE_SIGMAS * Math.sqrt(Series.variance(means)) * length / 2);
  }

  @Override
  public List<Segment> exchange(List<Segment> segments, double length) {
    return valleys().isAllowed(length)
        ? List.copyOf(
            valleys().byWeight(segments.stream().map(PilotChain.class::cast).toList(), length))
        : segments;
  }

  public PilotStarts starts() {
    return new PilotStarts(ensemble);
  }

  public ValleyExchange valleys() {
    return new ValleyExchange(ensemble, firstLength());
  }
}
