package groundwalk.method.optimise;

import groundwalk.app.catalogue.states.StoredState;
import groundwalk.core.BadInputException;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Footprint;
import groundwalk.job.Optimiser;
import groundwalk.method.chain.Population;
import groundwalk.method.chain.Trajectory;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Stochastic reconfiguration of one Hamiltonian's state, on samples of its chain.
 *
 * @param families one for each of the plan's starts
 * @param charges the sector, if H conserves anything
 * @param origin a string in the valley of the best product state, where workers are gathered
 * @param ordered whether they also begin each trial there, and not at random
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record StochasticReconfiguration(
    GroundStateProblem problem,
    List<Ansatz> families,
    Schedule.Plan plan,
    @Nullable Charges charges,
    byte[] origin,
    boolean ordered,
    int workers,
    long seed,
    KernelChoice kernel,
    String file)
    implements Optimiser {
  /** The populations of the fit are biased as one over their size. */
  private static final int FEWEST_WALKERS = 60;

  @Override
  public int sites() {
    return problem.sites;
  }

  /**
   * The driver holds S and its sums. A task holds a worker's products and the sums that wait in the
   * tree.
   */
  @Override
  public Footprint footprint() {
    int size = families.get(0).size();
    return new Footprint(
        "an optimisation of " + size + " parameters",
        2 * 8.0 * size * size,
        3.5 * 8 * size * size,
        workers);
  }

  @Override
  public int mostSums() {
    int size = families.get(0).size();
    return (int) Covariances.length(size) + size + 1;
  }

  @Override
  public byte[] start() {
    return new Schedule(plan).save();
  }

  StoredState state(byte[] position) {
    Schedule at = new Schedule(plan, position);
    return families.get(at.start).expand(at.parameters);
  }

  @Override
  public Workers at(byte[] position) {
    Schedule at = new Schedule(plan, position);
    Ansatz ansatz = families.get(at.start);
    State whole = ansatz.expand(at.parameters).state();
    Model model =
        GeneralModel.of(problem.hamiltonian, charges == null ? whole : new Sector(whole, charges));
    boolean gathers =
        (at.gathers || (ordered && at.beginsTrial()))
            && model.state().objectionTo(origin).isEmpty();
    return (number, stored) -> {
      byte[] saved = stored == null ? new byte[0] : stored;
      Worker worker = new Worker(model, ansatz, whole, number, saved);

      try {
        int samples = (at.samples() - 1) / workers + 1;
        double[] own = worker.sample(samples, gathers);
        if (at.isFitting()) {
          own =
              DoubleStream.concat(
                      Arrays.stream(own),
                      Arrays.stream(
                          worker.project(
                              Math.max(FEWEST_WALKERS, samples),
                              new Covariances(ansatz.size(), own).energy())))
                  .toArray();
        }
        return new Harvest(worker.save(), own);
      } catch (BadInputException overflow) {
        // The step will be undone, so the worker stays where it was.
        return new Harvest(
            saved,
            DoubleStream.generate(() -> Double.NaN)
                .limit(Covariances.length(ansatz.size()) + (at.isFitting() ? ansatz.size() + 1 : 0))
                .toArray());
      }
    };
  }

  @Override
  public Step step(byte[] position, double[] sums) {
    Schedule at = new Schedule(plan, position);
    Iteration iteration =
        at.advance(
            new Covariances(families.get(at.start).size(), sums), problem.hamiltonian.constant());
    return new Step(at.save(), iteration);
  }

  @Override
  public Optional<byte[]> result(byte[] position) {
    return new Schedule(plan, position).done
        ? Optional.of(state(position).bytes())
        : Optional.empty();
  }

  /** The mean number of jumps from one sample to the next. */
  static int stride(int sites) {
    return Math.max(4, sites / 3);
  }

  /** One chain, which is only its bits and its random stream from one step to the next. */
  private final class Worker {
    private final Model model;
    private final Ansatz ansatz;
    private final Ansatz.Derivatives derivatives;
    private final RandomStream random;
    private byte[] bits;

    /** The positions of its population, once the fit has begun. */
    private final Deque<byte[]> walkers = new ArrayDeque<>();

    Worker(Model model, Ansatz ansatz, State whole, int number, byte[] saved) {
      this.model = model;
      this.ansatz = ansatz;
      derivatives = ansatz.new Derivatives(whole);
      Unpacker in = saved.length == 0 ? null : new Unpacker(saved);
      bits = in == null ? new byte[0] : in.getBytes();
      random =
          in == null
              ? RandomStream.stream(seed, "optimise/" + problem.sites + "/" + number)
              : RandomStream.restore(in);
      while (in != null && in.hasMore()) {
        walkers.add(in.getBytes());
      }
    }

    /**
     * Near a node both the derivatives and the energy grow as 1 / psi. So the states are taken at
     * jumps, with their mean holding time as the weight, which there falls as psi. The stride
     * varies, since the jumps can be periodic.
     */
    double[] sample(int samples, boolean gathered) {
      int sites = problem.sites;
      boolean afresh = gathered || bits.length == 0;
      byte[] start = gathered ? origin : afresh ? model.state().randomStart(random) : bits;
      GuidedDynamics dynamics = model.guided(start, kernel, Rates.OPEN);
      Trajectory path = new Trajectory(dynamics, random, 0);
      path.run(Double.MAX_VALUE, (afresh ? 32 : 2) * sites, null);
      Covariances.Builder moments = new Covariances.Builder(ansatz.size());
      LocalValue estimator = new LocalValue(problem.hamiltonian, dynamics.walker());
      MutableComplex energy = new MutableComplex();
      double[] re = new double[ansatz.size()];
      double[] im = new double[ansatz.shape.complex() ? re.length : 0];
      for (int sample = 0; sample < samples; sample++) {
        path.run(Double.MAX_VALUE, stride(sites) / 2 + random.below(stride(sites)), null);
        energy.set(
            dynamics.localEnergy() - problem.hamiltonian.constant(),
            im.length == 0 ? 0 : estimator.evaluate().im);
        derivatives.at(dynamics.walker(), re, im);
        moments.add(1 / (dynamics.totalRate() * model.timeUnit()), energy, re, im);
      }
      bits = dynamics.walker().bits();
      return moments.finish();
    }

    /** Projects its population further, and returns the derivatives' sums over it and its size. */
    double[] project(int size, double energy) {
      Population population =
          new Population(
              new Population.Motion(
                  start -> model.guided(start, kernel, Rates.MODULUS),
                  energy + problem.hamiltonian.constant()),
              model.timeUnit() / 8,
              size,
              () -> walkers.isEmpty() ? bits : walkers.remove(),
              random);
      for (int step = 0; step < 16; step++) {
        population.advance();
      }
      double[] sums = new double[ansatz.size() + 1];
      double[] own = new double[ansatz.size()];
      for (int slot = 0; slot < population.size(); slot++) {
        derivatives.at(population.walker(slot), own, new double[0]);
        Arrays.setAll(sums, k -> sums[k] + (k < own.length ? own[k] : 1));
        walkers.add(population.walker(slot).bits());
      }
      return sums;
    }

    byte[] save() {
      Packer out = new Packer().putBytes(bits);
      random.save(out);
      walkers.forEach(out::putBytes);
      return out.finish();
    }
  }
}
