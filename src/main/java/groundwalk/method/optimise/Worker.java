package groundwalk.method.optimise;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.chain.Population;
import groundwalk.method.chain.Trajectory;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.LocalValue;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One chain of an optimisation, which is only its bits and its random stream from one step to the
 * next.
 */
final class Worker {
  /**
   * The jumps for each site that a chain discards: from a new start, and after a step of the
   * parameters.
   */
  private static final int FIRST_SETTLING = 32;

  private static final int SETTLING = 2;

  /** For each time unit. In a tiny sector no move may be open, and a weight must stay finite. */
  private static final double LEAST_RATE = 1e-12;

  /** The populations of the fit are biased as one over their size. */
  private static final int FEWEST_WALKERS = 60;

  /**
   * Between two steps of the fit, a population is projected for two time units, in which each site
   * moves about twice.
   */
  private static final int RESAMPLINGS = 16;

  private static final int RESAMPLINGS_PER_UNIT = 8;

  /**
   * The state at the present parameters. The workers of one thread share it.
   *
   * @param jumped whether it may have taken the place of another runner's since the last sound step
   */
  record Target(
      Model model,
      KernelChoice kernel,
      Parametrisation form,
      Parametrisation.Derivatives derivatives,
      int stride,
      boolean jumped) {}

  private final Target target;
  private final RandomStream random;
  private byte[] bits;

  /** The positions of its population, once the fit has begun. */
  private final Deque<byte[]> walkers = new ArrayDeque<>();

  Worker(Target target, RandomStream random) {
    this.target = target;
    this.random = random;
    bits = new byte[0];
  }

  Worker(Target target, Unpacker in) {
    this.target = target;
    bits = in.getBytes();
    random = RandomStream.restore(in);
    while (in.hasMore()) {
      walkers.add(in.getBytes());
    }
  }

  byte[] save() {
    Packer out = new Packer().putBytes(bits);
    random.save(out);
    walkers.forEach(out::putBytes);
    return out.finish();
  }

  /**
   * The mean number of jumps from one sample to the next, in which most sites move. Where those
   * cost far more than a sample's derivatives, half as many do: a pair state's local energy has
   * then lost all but about 5% of its correlation.
   */
  static int stride(int sites, Parametrisation.Cost cost) {
    return Math.max(4, sites / (sites / 3.0 * cost.jump() > 2 * cost.derivatives() ? 6 : 3));
  }

  /** Very roughly those of one sample. */
  static double nanoseconds(int sites, Parametrisation.Cost cost) {
    return stride(sites, cost) * cost.jump() + cost.derivatives();
  }

  /**
   * Goes on from where it was, unless it is given an origin. Near a node both the derivatives and
   * the energy grow as 1 / psi. So the states are taken at jumps, with their mean holding time as
   * the weight, which there falls as psi. The stride varies, since the jumps can be periodic.
   */
  void sample(int samples, byte @Nullable [] origin, Covariances.Builder moments) {
    Model model = target.model;
    int sites = model.sites();
    // The last step may have been another runner's, and this state may be zero where that left off.
    boolean afresh =
        origin != null
            || bits.length == 0
            || (target.jumped && model.state().objectionTo(bits).isPresent());
    byte[] start = origin != null ? origin : afresh ? model.state().randomStart(random) : bits;
    GuidedDynamics dynamics = model.guided(start, target.kernel, Rates.OPEN);
    Trajectory path = new Trajectory(dynamics, random, 0);
    path.run(Double.MAX_VALUE, (afresh ? FIRST_SETTLING : SETTLING) * sites, null);

    LocalValue estimator = new LocalValue(model.hamiltonian(), dynamics.walker());
    double constant = model.hamiltonian().constant();
    MutableComplex energy = new MutableComplex();
    double[] re = new double[target.form.size()];
    double[] im = new double[target.form.isComplex() ? re.length : 0];
    int stride = target.stride;
    for (int sample = 0; sample < samples; sample++) {
      path.run(Double.MAX_VALUE, stride / 2 + random.below(stride), null);
      energy.set(dynamics.localEnergy() - constant, im.length == 0 ? 0 : estimator.evaluate().im);
      target.derivatives.at(dynamics.walker(), re, im);
      moments.add(
          1 / Math.max(LEAST_RATE, dynamics.totalRate() * model.timeUnit()), energy, re, im);
    }
    bits = dynamics.walker().bits();
  }

  /** Projects its population further. Takes its size, and the energy without the constant of H. */
  StepSums.Projected project(int size, double energy) {
    Model model = target.model;
    Population population =
        new Population(
            new Population.Motion(
                start -> model.guided(start, target.kernel, Rates.MODULUS),
                energy + model.hamiltonian().constant()),
            model.timeUnit() / RESAMPLINGS_PER_UNIT,
            Math.max(FEWEST_WALKERS, size),
            () -> walkers.isEmpty() ? bits : walkers.remove(),
            random);
    for (int step = 0; step < RESAMPLINGS; step++) {
      population.advance();
    }
    double[] sums = new double[target.form.size()];
    double[] own = new double[sums.length];
    for (int slot = 0; slot < population.size(); slot++) {
      target.derivatives.at(population.walker(slot), own, new double[0]);
      Arrays.setAll(sums, k -> sums[k] + own[k]);
      walkers.add(population.walker(slot).bits());
    }
    return new StepSums.Projected(sums, population.size());
  }
}
