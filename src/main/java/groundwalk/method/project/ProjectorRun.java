package groundwalk.method.project;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Numbers;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.Simulation;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.Population;
import groundwalk.method.chain.Trajectory;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.state.Walker;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One population with its measurements, and a plain chain of the guide beside it. Its clock moves
 * by whole snapshots, of which the longest lag has {@link Lags#LONGEST}.
 */
final class ProjectorRun implements Simulation {
  private static final int STATE_VERSION = 1;

  private final Projection projection;
  private final List<Estimator> estimators;
  private final Population population;
  private final Chain guideChain;
  private final Genealogy genealogy;
  private final WeightedSums sums;
  private final FamilySizes families = new FamilySizes();

  /** The steps from one snapshot to the next. */
  private final int stride;

  /** The running sum of the logs of the mean weights, in a ring that holds the longest window. */
  private final double[] logs;

  /** The mean energy over each snapshot of the burn-in. */
  private final double[] burnInEnergies;

  /** Since the start. */
  private long steps;

  /** The energy that the weights are measured from. */
  private double reference;

  private long jumps;
  private long cpuNanos;

  private ProjectorRun(
      Projection projection, Population population, Chain guideChain, int stride, int discarded) {
    this.projection = projection;
    this.population = population;
    this.guideChain = guideChain;
    this.stride = stride;
    estimators = projection.chain().estimators();
    genealogy = new Genealogy(population.size());
    sums =
        new WeightedSums(estimators, projection.chain().ensemble().measurement().bins(), spacing());
    logs = new double[Lags.window(Lags.COUNT - 1) * stride + 1];
    burnInEnergies = new double[discarded];
  }

  /**
   * The walkers start where the pilot says, or from a chain of the guide, which is cheap to settle.
   */
  static ProjectorRun start(Projection projection, int number, Equilibration equilibration) {
    double burnIn = equilibration.burnIn();
    Guide guide = projection.guide();
    Ensemble ensemble = projection.chain().ensemble();

    RandomStream random = ensemble.process().stream("population", number);
    double settling = burnIn * Projection.PILOT_SPEED / 2;
    List<String> found = equilibration.starts();
    Supplier<byte[]> starts =
        found.isEmpty()
            ? sampled(projection, settling, random)
            : () -> Bits.parse(found.get(random.below(found.size())));
    double spacing = Math.max(guide.step(), Numbers.powerOfTwoAtMost(burnIn / 2 / Lags.LONGEST));
    return new ProjectorRun(
        projection,
        new Population(projection.motion(), guide.step(), projection.walkers(), starts, random),
        Chain.start(ensemble.startingAmong(found, number), number, settling),
        (int) (spacing / guide.step()),
        (int) Math.max(2 * Lags.LONGEST, Math.ceil(burnIn / spacing)));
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
      return source.walker().bits();
    };
  }

  static ProjectorRun restore(Projection projection, int number, byte[] state) {
    Unpacker in = new Unpacker(state);
    if (in.getInt() != STATE_VERSION) {
      throw new BadInputException(
          "a newer Groundwalk saved these populations; upgrade to open them");
    }
    Ensemble ensemble = projection.chain().ensemble();
    ProjectorRun own =
        new ProjectorRun(
            projection,
            Population.restore(projection.motion(), in),
            Chain.restore(ensemble, number, in.getBytes()),
            in.getInt(),
            in.getInt());
    own.steps = in.getLong();
    own.jumps = in.getLong();
    own.cpuNanos = in.getLong();
    own.reference = in.getDouble();
    in.getDoubles(own.logs);
    in.getDoubles(own.burnInEnergies);
    own.genealogy.restore(in);
    own.sums.restore(in);
    own.families.restore(in);
    return own;
  }

  @Override
  public byte[] save() {
    Packer out = new Packer().putInt(STATE_VERSION);
    population.save(out);
    out.putBytes(guideChain.save()).putInt(stride).putInt(burnInEnergies.length);
    out.putLong(steps)
        .putLong(jumps)
        .putLong(cpuNanos)
        .putDouble(reference)
        .putDoubles(logs)
        .putDoubles(burnInEnergies);
    genealogy.save(out);
    sums.save(out);
    families.save(out);
    return out.finish();
  }

  private double spacing() {
    return stride * population.step;
  }

  @Override
  public double time() {
    return (steps - (long) burnInEnergies.length * stride) * population.step;
  }

  /** It ends at the first snapshot from the target on. */
  @Override
  public boolean advance(double target, BooleanSupplier pause) {
    while (time() < target) {
      if (time() < 0) {
        discard();
      } else {
        long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        measure();
        cpuNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began;
      }
      if (time() < target && pause.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private long step() {
    long made = population.advance();
    genealogy.resampled(population.sources);
    double before = logs[(int) (steps++ % logs.length)];
    logs[(int) (steps % logs.length)] = before + population.logWeight;
    return made;
  }

  /** The log of the product of the mean weights over so many snapshots. */
  private double growth(int snapshots) {
    return logs[(int) (steps % logs.length)]
        - logs[Math.floorMod(steps - (long) snapshots * stride, logs.length)];
  }

  private double weight(int lag) {
    return StrictMath.exp(growth(Lags.window(lag)) + Lags.window(lag) * spacing() * reference);
  }

  private void discard() {
    int snapshot = (int) (steps / stride);
    for (int k = 0; k < stride; k++) {
      step();
      burnInEnergies[snapshot] += population.energy / stride;
    }
    genealogy.add(
        values(
            estimator -> time() > -Lags.LONGEST * spacing() && ForwardWalking.appliesTo(estimator)),
        new FamilySizes());
    if (time() == 0) {
      reference = -growth(Lags.LONGEST) / (Lags.LONGEST * spacing());
      guideChain.advance(0, () -> false);
    }
  }

  private void measure() {
    int energy =
        IntStream.range(0, estimators.size())
            .filter(k -> estimators.get(k).isEnergy())
            .findAny()
            .orElse(-1);
    for (int k = 0; k < stride; k++) {
      jumps += step();
      sums.addStep(1.0 / stride, population.energy, population.unevenness);
      for (int lag = 0; lag < Lags.COUNT && energy >= 0; lag++) {
        double share = weight(lag) / stride;
        sums.addWeight(true, lag, share);
        sums.add(energy, false, lag, share, population.energy);
      }
    }
    double[][] means = genealogy.add(values(estimator -> !estimator.isEnergy()), families);
    for (int lag = 0; lag < Lags.COUNT; lag++) {
      double weight = weight(lag);
      sums.addWeight(false, lag, weight);
      for (int k = 0; k < estimators.size(); k++) {
        if (k != energy) {
          sums.add(k, false, lag, weight, means[0][k]);
          sums.add(k, true, lag, weight, means[lag][k]);
        }
      }
    }
    sums.close(time());
    guideChain.advance(time() * Projection.guideSpeed(population.size()), () -> false);
  }

  /** By walker and estimator; zero for the estimators that are not wanted. */
  private double[][] values(Predicate<Estimator> wanted) {
    int[] chosen =
        IntStream.range(0, estimators.size()).filter(k -> wanted.test(estimators.get(k))).toArray();
    double[][] values = new double[population.size()][estimators.size()];
    for (int slot = 0; slot < values.length; slot++) {
      List<Walker> walker = List.of(projection.guide().view(population.walker(slot)));
      for (int k : chosen) {
        values[slot][k] = estimators.get(k).value(walker);
      }
    }
    return values;
  }

  @Override
  public Effort effort() {
    long all = jumps + guideChain.effort().jumps();
    return new Effort(Math.max(0, time()), all, all, cpuNanos / 1e9);
  }

  @Override
  public String kernel() {
    return population.kernel();
  }

  @Override
  public Measured measured(int observable) {
    Measured measured = Measured.empty();
    measured.traces().put(PopulationSeries.ENERGY, sums.energy(time()));
    measured.traces().put(PopulationSeries.UNEVENNESS, sums.unevenness(time()));
    measured.arrays().put(PopulationSeries.REFERENCE, new double[] {reference});
    measured.arrays().put(PopulationSeries.SPACING, new double[] {spacing()});
    measured.arrays().put(PopulationSeries.BURN_IN, burnInEnergies);
    measured.arrays().put(PopulationSeries.FAMILIES, families.shares());
    for (Observable needed : projection.needed(observable)) {
      for (Estimator estimator : needed.parts()) {
        int number = estimators.indexOf(estimator);
        sums.report(number, time(), measured.traces());
        measured
            .traces()
            .put(
                PopulationSeries.guide(number),
                guideChain
                    .trace(estimator)
                    .stretched(1 / Projection.guideSpeed(population.size())));
      }
    }
    return measured;
  }
}
