package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Effort;
import groundwalk.job.Measured;
import groundwalk.method.chain.Chain;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import groundwalk.statistics.Series;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** All that a population has found up to some snapshot. It holds no walkers. */
final class PopulationHistory {
  final Timetable timetable;
  private final Projection projection;
  private final List<Estimator> estimators;
  private final WeightedSums sums;
  private final FamilySizes families = new FamilySizes();

  /** The running sum of the logs of the mean weights, in a ring that holds the longest window. */
  private final double[] logs;

  /** The mean energy over each snapshot of the burn-in. */
  private final double[] burnInEnergies;

  GuideChain guide = GuideChain.NONE;

  /** Since the start. */
  private long steps;

  /** The energy that the weights are measured from. */
  private double reference;

  private long jumps;
  private long cpuNanos;

  PopulationHistory(Projection projection, Timetable timetable) {
    this.projection = projection;
    this.timetable = timetable;
    estimators = projection.chain().estimators();
    sums = new WeightedSums(estimators, projection.bins(), timetable.spacing());
    logs = new double[Lags.window(Lags.COUNT - 1) * timetable.stride() + 1];
    burnInEnergies = new double[timetable.discarded()];
  }

  static PopulationHistory restore(Projection projection, Unpacker in) {
    return restore(projection, GuideChain.restore(in), in, () -> {});
  }

  /** Takes what reads the genealogy, where an old state has it in the middle. */
  static PopulationHistory restore(
      Projection projection, GuideChain guide, Unpacker in, Runnable between) {
    PopulationHistory own =
        new PopulationHistory(
            projection, new Timetable(projection.guide().step(), in.getInt(), in.getInt()));
    own.guide = guide;
    own.steps = in.getLong();
    own.jumps = in.getLong();
    own.cpuNanos = in.getLong();
    own.reference = in.getDouble();
    in.getDoubles(own.logs);
    in.getDoubles(own.burnInEnergies);
    between.run();
    own.sums.restore(in);
    own.families.restore(in);
    return own;
  }

  void save(Packer out) {
    guide.save(out);
    out.putInt(timetable.stride()).putInt(timetable.discarded());
    out.putLong(steps)
        .putLong(jumps)
        .putLong(cpuNanos)
        .putDouble(reference)
        .putDoubles(logs)
        .putDoubles(burnInEnergies);
    sums.save(out);
    families.save(out);
  }

  PopulationHistory copy() {
    return restore(projection, new Unpacker(Packer.of(this::save)));
  }

  long snapshots() {
    return steps / timetable.stride();
  }

  double time() {
    return timetable.time(snapshots());
  }

  /** Takes the whole population's next snapshot. */
  void add(Snapshot snapshot) {
    if (time() < 0) {
      discard(snapshot);
    } else {
      measure(snapshot);
    }
  }

  private void step(double logWeight) {
    double before = logs[(int) (steps++ % logs.length)];
    logs[(int) (steps % logs.length)] = before + logWeight;
  }

  /** The log of the product of the mean weights over so many snapshots. */
  private double growth(int snapshots) {
    return logs[(int) (steps % logs.length)]
        - logs[Math.floorMod(steps - (long) snapshots * timetable.stride(), logs.length)];
  }

  private double weight(int lag) {
    return StrictMath.exp(
        growth(Lags.window(lag)) + Lags.window(lag) * timetable.spacing() * reference);
  }

  private void discard(Snapshot snapshot) {
    burnInEnergies[(int) snapshots()] = Series.mean(snapshot.energies());
    Arrays.stream(snapshot.logWeights()).forEachOrdered(this::step);
    if (time() == 0) {
      reference = -growth(Lags.LONGEST) / (Lags.LONGEST * timetable.spacing());
    }
  }

  private void measure(Snapshot snapshot) {
    int stride = timetable.stride();
    int energy =
        IntStream.range(0, estimators.size())
            .filter(k -> estimators.get(k).isEnergy())
            .findAny()
            .orElse(-1);
    for (int step = 0; step < stride; step++) {
      step(snapshot.logWeights()[step]);
      sums.addStep(1.0 / stride, snapshot.energies()[step], snapshot.unevenness()[step]);
      for (int lag = 0; lag < Lags.COUNT && energy >= 0; lag++) {
        double share = weight(lag) / stride;
        sums.addWeight(true, lag, share);
        sums.add(energy, false, lag, share, snapshot.energies()[step]);
      }
    }
    for (int lag = 0; lag < Lags.COUNT; lag++) {
      double weight = weight(lag);
      sums.addWeight(false, lag, weight);
      for (int k = 0; k < estimators.size(); k++) {
        if (k != energy) {
          sums.add(k, false, lag, weight, snapshot.means()[k]);
        }
        if (ForwardWalking.appliesTo(estimators.get(k))) {
          sums.add(k, true, lag, weight, snapshot.means()[lag * estimators.size() + k]);
        }
      }
    }
    sums.close(time());
    families.add(snapshot.families());
    jumps += snapshot.jumps();
    cpuNanos += snapshot.cpuNanos();
  }

  Effort effort() {
    long all = jumps + guide.jumps();
    return new Effort(Math.max(0, time()), all, all, cpuNanos / 1e9);
  }

  /** Takes the restored {@link #guide}. */
  Measured measured(int observable, Chain guideChain) {
    Measured measured = Measured.empty();
    measured.traces().put(PopulationSeries.ENERGY, sums.energy(time()));
    measured.traces().put(PopulationSeries.UNEVENNESS, sums.unevenness(time()));
    measured.arrays().put(PopulationSeries.REFERENCE, new double[] {reference});
    measured.arrays().put(PopulationSeries.SPACING, new double[] {timetable.spacing()});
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
                guideChain.trace(estimator).stretched(1 / projection.guideSpeed()));
      }
    }
    return measured;
  }
}
