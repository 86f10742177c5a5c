package groundwalk.project;

import groundwalk.chain.Chain;
import groundwalk.chain.Ensemble;
import groundwalk.chain.Swarm;
import groundwalk.chain.Trajectory;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Generator;
import groundwalk.core.Numbers;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.dynamics.Dynamics;
import groundwalk.measure.Observable;
import groundwalk.measure.Signal;
import groundwalk.method.Effort;
import groundwalk.method.Simulation;
import groundwalk.method.Survey;
import groundwalk.model.Model;
import groundwalk.state.Walker;
import groundwalk.stats.Trace;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One population with its measurements, and a plain chain of the guide beside it. Its clock moves
 * by whole snapshots, of which the longest lag has {@link Ladder#LONGEST}.
 */
final class Population implements Simulation {
  private static final int STATE_VERSION = 1;

  private final Projection projection;
  private final List<Signal> signals;
  private final Swarm swarm;
  private final Chain plain;
  private final Ancestry ancestry;
  private final Ledger ledger;
  private final Takeovers takeovers = new Takeovers();

  /** The steps from one snapshot to the next. */
  private final int stride;

  /** The running sum of the logs of the mean weights, in a ring that holds the longest window. */
  private final double[] logs;

  /** The mean energy over each snapshot of the burn-in. */
  private final double[] fall;

  /** Since the start. */
  private long steps;

  /** The energy that the weights are measured from. */
  private double reference;

  private long jumps;
  private long cpuNanos;

  private Population(Projection projection, Swarm swarm, Chain plain, int stride, int discarded) {
    this.projection = projection;
    this.swarm = swarm;
    this.plain = plain;
    this.stride = stride;
    signals = projection.chain().signals();
    ancestry = new Ancestry(swarm.size());
    ledger = new Ledger(signals, projection.chain().ensemble().measurement().bins(), spacing());
    logs = new double[Ladder.window(Ladder.RUNGS - 1) * stride + 1];
    fall = new double[discarded];
  }

  /**
   * The walkers start where the pilot says, or from a chain of the guide, which is cheap to settle.
   */
  static Population start(Projection projection, int number, Survey survey) {
    double burnIn = survey.burnIn();
    Guide guide = projection.guide();
    Ensemble ensemble = projection.chain().ensemble();

    Generator random = ensemble.process().stream("population", number);
    double settling = burnIn * Projection.PILOT_SPEED / 2;
    List<String> found = survey.starts();
    Supplier<byte[]> starts =
        found.isEmpty()
            ? sampled(projection, settling, random)
            : () -> Bits.parse(found.get(random.below(found.size())));
    double spacing = Math.max(guide.step(), Numbers.powerOfTwoAtMost(burnIn / 2 / Ladder.LONGEST));
    return new Population(
        projection,
        new Swarm(projection.motion(), guide.step(), projection.walkers(), starts, random),
        Chain.start(ensemble.startingAmong(found, number), number, settling),
        (int) (spacing / guide.step()),
        (int) Math.max(2 * Ladder.LONGEST, Math.ceil(burnIn / spacing)));
  }

  private static Supplier<byte[]> sampled(
      Projection projection, double settling, Generator random) {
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

  static Population restore(Projection projection, int number, byte[] state) {
    Unpacker in = new Unpacker(state);
    if (in.getInt() != STATE_VERSION) {
      throw new BadInputException(
          "a newer Groundwalk saved these populations; upgrade to open them");
    }
    Ensemble ensemble = projection.chain().ensemble();
    Population own =
        new Population(
            projection,
            Swarm.restore(projection.motion(), in),
            Chain.restore(ensemble, number, in.getBytes()),
            in.getInt(),
            in.getInt());
    own.steps = in.getLong();
    own.jumps = in.getLong();
    own.cpuNanos = in.getLong();
    own.reference = in.getDouble();
    in.getDoubles(own.logs);
    in.getDoubles(own.fall);
    own.ancestry.restore(in);
    own.ledger.restore(in);
    own.takeovers.restore(in);
    return own;
  }

  @Override
  public byte[] save() {
    Packer out = new Packer().putInt(STATE_VERSION);
    swarm.save(out);
    out.putBytes(plain.save()).putInt(stride).putInt(fall.length);
    out.putLong(steps)
        .putLong(jumps)
        .putLong(cpuNanos)
        .putDouble(reference)
        .putDoubles(logs)
        .putDoubles(fall);
    ancestry.save(out);
    ledger.save(out);
    takeovers.save(out);
    return out.finish();
  }

  private double spacing() {
    return stride * swarm.step;
  }

  @Override
  public double time() {
    return (steps - (long) fall.length * stride) * swarm.step;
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
    long made = swarm.advance();
    ancestry.resampled(swarm.sources);
    double before = logs[(int) (steps++ % logs.length)];
    logs[(int) (steps % logs.length)] = before + swarm.logWeight;
    return made;
  }

  /** The log of the product of the mean weights over so many snapshots. */
  private double growth(int snapshots) {
    return logs[(int) (steps % logs.length)]
        - logs[Math.floorMod(steps - (long) snapshots * stride, logs.length)];
  }

  private double weight(int rung) {
    return StrictMath.exp(
        growth(Ladder.window(rung)) + Ladder.window(rung) * spacing() * reference);
  }

  private void discard() {
    int snapshot = (int) (steps / stride);
    for (int k = 0; k < stride; k++) {
      step();
      fall[snapshot] += swarm.energy / stride;
    }
    ancestry.add(
        values(signal -> time() > -Ladder.LONGEST * spacing() && Ladder.walksForward(signal)),
        new Takeovers());
    if (time() == 0) {
      reference = -growth(Ladder.LONGEST) / (Ladder.LONGEST * spacing());
      plain.advance(0, () -> false);
    }
  }

  private void measure() {
    int energy =
        IntStream.range(0, signals.size())
            .filter(k -> signals.get(k).isEnergy())
            .findAny()
            .orElse(-1);
    for (int k = 0; k < stride; k++) {
      jumps += step();
      ledger.addStep(1.0 / stride, swarm.energy, swarm.unevenness);
      for (int rung = 0; rung < Ladder.RUNGS && energy >= 0; rung++) {
        double share = weight(rung) / stride;
        ledger.addWeight(true, rung, share);
        ledger.add(energy, false, rung, share, swarm.energy);
      }
    }
    double[][] means = ancestry.add(values(signal -> !signal.isEnergy()), takeovers);
    for (int rung = 0; rung < Ladder.RUNGS; rung++) {
      double weight = weight(rung);
      ledger.addWeight(false, rung, weight);
      for (int k = 0; k < signals.size(); k++) {
        if (k != energy) {
          ledger.add(k, false, rung, weight, means[0][k]);
          ledger.add(k, true, rung, weight, means[rung][k]);
        }
      }
    }
    ledger.close(time());
    plain.advance(time() * Projection.guideSpeed(swarm.size()), () -> false);
  }

  /** By walker and signal; zero for the signals that are not wanted. */
  private double[][] values(Predicate<Signal> wanted) {
    int[] chosen =
        IntStream.range(0, signals.size()).filter(k -> wanted.test(signals.get(k))).toArray();
    double[][] values = new double[swarm.size()][signals.size()];
    for (int slot = 0; slot < values.length; slot++) {
      List<Walker> walker = List.of(projection.guide().view(swarm.walker(slot)));
      for (int k : chosen) {
        values[slot][k] = signals.get(k).value(walker);
      }
    }
    return values;
  }

  @Override
  public Effort effort() {
    long all = jumps + plain.effort().jumps();
    return new Effort(Math.max(0, time()), all, all, cpuNanos / 1e9);
  }

  @Override
  public String kernel() {
    return swarm.kernel();
  }

  /** In the order that {@link Ladder} reads. */
  @Override
  public List<Trace> traces(int observable) {
    List<Trace> traces = new ArrayList<>();
    for (Observable needed : projection.needed(observable)) {
      traces.add(ledger.energy(time()));
      traces.add(ledger.unevenness(time()));
      traces.add(Trace.ofBins(time(), reference, 0, spacing(), fall));
      traces.add(Trace.ofBins(time(), 0, 0, spacing(), takeovers.shares()));
      for (Signal signal : needed.parts()) {
        traces.addAll(ledger.traces(signals.indexOf(signal), time()));
        traces.add(plain.trace(signal).stretched(1 / Projection.guideSpeed(swarm.size())));
      }
    }
    return traces;
  }
}
