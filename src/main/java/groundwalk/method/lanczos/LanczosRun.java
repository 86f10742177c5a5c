package groundwalk.method.lanczos;

import groundwalk.core.BadInputException;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.Simulation;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.Pacer;
import groundwalk.method.chain.Trajectory;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.krylov.Neighbourhood;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.state.ForwardingWalker;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Trace;
import groundwalk.statistics.Traces;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * One {@link KrylovChain} with its measurements. Its clock counts sweeps, each of one proposal for
 * each site. The chain tunes its own weight until the measuring begins.
 */
final class LanczosRun implements Simulation {
  /**
   * An array: the chain's shift, its number of Lanczos steps, and how often it has evaluated one
   * more vector.
   */
  static final String FACTS = "shift, steps and wide samples";

  private static final int STATE_VERSION = 1;

  /** Observables change little in less than this share of a sweep. */
  private static final int OBSERVATIONS_IN_A_SWEEP = 4;

  /** The sweeps in which a chain of |psi|^2 falls from a random string into a valley. */
  private static final int SETTLING = 8;

  private final Lanczos method;
  private final KrylovChain chain;
  private final int sites;
  private final int steps;

  /** The sweeps before time zero. */
  private final long discarded;

  private final Products products;
  private final Neighbourhood wide;
  private final List<Walker> position;
  private final double[] tuning;

  /** Since the start. */
  private long proposals;

  /** While measuring. */
  private long accepted;

  private long wideSamples;
  private long cpuNanos;

  private LanczosRun(Lanczos method, KrylovChain chain, long discarded) {
    this.method = method;
    this.chain = chain;

    this.discarded = discarded;
    sites = method.model().sites();
    steps = chain.importance().steps();
    products =
        new Products(
            steps, method.diagonalEstimators(), method.guide().ensemble().measurement().bins());
    wide = new Neighbourhood(method.model().hamiltonian(), sites, steps + 1);
    tuning = Importance.noSums(steps);
    // Diagonal estimators read only the bits, and the walker may have stayed behind.
    position =
        List.of(
            new ForwardingWalker(chain.probe().walker()) {
              @Override
              public byte[] bits() {
                return chain.probe().bits();
              }
            });
  }

  static LanczosRun start(Lanczos method, int number, Equilibration equilibration) {
    Ensemble ensemble = method.guide().ensemble().startingAmong(equilibration.starts(), number);
    RandomStream random = ensemble.process().stream("chain", number);
    return new LanczosRun(
        method,
        KrylovChain.start(
            method.model(), method.kernel(), typical(ensemble, random), method.order(), random),
        method.tuning() + (long) Math.ceil(equilibration.burnIn()));
  }

  /** The first weight is guessed from one string, and a random one may be very unlikely. */
  private static byte[] typical(Ensemble ensemble, RandomStream random) {
    Model model = ensemble.process().model();
    Dynamics dynamics =
        model.fixedNode(ensemble.start().draw(model, random), ensemble.process().kernel());
    new Trajectory(dynamics, random, 0).run(SETTLING, Integer.MAX_VALUE, null);
    return dynamics.walker().bits();
  }

  static LanczosRun restore(Lanczos method, byte[] state) {
    Unpacker in = new Unpacker(state);
    if (in.getInt() != STATE_VERSION) {
      throw new BadInputException(
          "a newer Groundwalk saved these Lanczos chains; upgrade to open them");
    }
    LanczosRun run =
        new LanczosRun(
            method, KrylovChain.restore(method.model(), method.kernel(), in), in.getLong());
    run.proposals = in.getLong();
    run.accepted = in.getLong();
    run.wideSamples = in.getLong();
    run.cpuNanos = in.getLong();
    in.getDoubles(run.tuning);
    run.products.restore(in);
    return run;
  }

  @Override
  public byte[] save() {
    Packer out = new Packer().putInt(STATE_VERSION);
    chain.save(out);
    out.putLong(discarded)
        .putLong(proposals)
        .putLong(accepted)
        .putLong(wideSamples)
        .putLong(cpuNanos)
        .putDoubles(tuning);
    products.save(out);
    return out.finish();
  }

  @Override
  public double time() {
    long whole = proposals / sites - discarded;
    return (double) whole;
  }

  /** It ends with the first whole sweep from the target on, and may pause within one. */
  @Override
  public boolean advance(double target, BooleanSupplier pause) {
    Pacer pacer = new Pacer(pause);
    while (proposals < discarded * sites) {
      tune();
      if (pacer.pausesAfter(1)) {
        return false;
      }
    }
    long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    boolean paused = false;
    while (time() < target && !paused) {
      measure();
      paused = pacer.pausesAfter(1);
    }
    cpuNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began;
    return time() >= target;
  }

  private void tune() {
    chain.importance().add(chain.here, chain.weightHere, tuning);
    if (chain.propose()) {
      chain.decide();
    }
    // The last round is the second half, the one before it the second quarter, and so on.
    long sweeps = ++proposals / sites;
    if (proposals % sites == 0
        && discarded >> (Long.numberOfLeadingZeros(sweeps) - Long.numberOfLeadingZeros(discarded))
            == sweeps) {
      chain.adopt(chain.importance().tuned(tuning, method.model().hamiltonian().magnitude()));
      Arrays.fill(tuning, 0);
    }
  }

  private void measure() {
    Neighbourhood here = chain.here;
    double share = 1 / (sites * chain.weightHere);
    products.add(Products.OVERLAP, here, share);
    products.add(Products.PAIRS, here, share * here.diagonal);
    // These instants vary, since a chain that accepts every move may be periodic.
    if (chain.random.below(Math.max(1, sites / OBSERVATIONS_IN_A_SWEEP)) == 0) {
      products.observe(here, share, position);
    }
    if (chain.random.below(method.wideStride()) == 0) {
      products.add(Products.WIDE, wide, chain.lookBeyond(wide) / sites);
      wideSamples++;
    }
    if (chain.propose()) {
      chain.link.multiply(1.0 / sites, 0);
      products.addPair(here, chain.there, chain.link);
      accepted += chain.decide() ? 1 : 0;
    }
    if (++proposals % sites == 0) {
      products.close(time());
    }
  }

  @Override
  public Effort effort() {
    return new Effort(
        Math.max(0, time()), Math.max(0, proposals - discarded * sites), accepted, cpuNanos / 1e9);
  }

  @Override
  public String kernel() {
    return chain.probe().kernel();
  }

  @Override
  public Measured measured(int observable) {
    Measured measured = Measured.empty();
    List<Estimator> parts = method.guide().observables().get(observable).parts();
    measured.traces().put("step 0", beforeAnyStep(parts.get(0)));
    Stream.concat(
            Stream.of(Products.OVERLAP, Products.PAIRS),
            parts.get(0).isEnergy()
                ? Stream.of(Products.WIDE)
                : Stream.concat(Stream.of(Products.OBSERVED), parts.stream().map(Products::block)))
        .forEach(block -> products.report(block, time(), measured.traces()));
    measured
        .arrays()
        .put(FACTS, new double[] {chain.importance().shift(), steps, (double) wideSamples});
    return measured;
  }

  /** For the report, which draws the first series. */
  private Trace beforeAnyStep(Estimator part) {
    Trace sum =
        part.isEnergy()
            ? products.trace(Products.OVERLAP, 1, 0, time())
            : products.trace(Products.block(part), 0, 0, time());
    Trace weight =
        products.trace(part.isEnergy() ? Products.OVERLAP : Products.OBSERVED, 0, 0, time());
    return Traces.ratio(List.of(sum), List.of(weight))
        .get(0)
        .transformed(part.isEnergy() ? chain.importance().shift() : 0, 1);
  }
}
