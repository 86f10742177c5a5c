package groundwalk.method.chain;

import groundwalk.core.BadInputException;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Effort;
import groundwalk.job.Measured;
import groundwalk.job.Samples;
import groundwalk.job.Simulation;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Meter;
import groundwalk.statistics.Trace;
import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One chain with its measurements. */
public final class Chain implements Simulation {
  private static final int STATE_VERSION = 1;

  private final Ensemble ensemble;
  private final int number;
  private final Replicas replicas;
  private final Trajectory path;
  private final Samples samples = new Samples();
  private @Nullable Meter meter;
  private long burnInMoves;
  private long samplesTaken;
  private long cpuNanos;

  private Chain(Ensemble ensemble, int number, Replicas replicas) {
    this.ensemble = ensemble;
    this.number = number;
    this.replicas = replicas;
    path = replicas.first();
  }

  public static Chain start(Ensemble ensemble, int number, double burnIn) {
    Model model = ensemble.process().model();
    return new Chain(
        ensemble,
        number,
        Replicas.start(
            ensemble,
            "chain",
            number,
            (replica, random) -> ensemble.start().draw(model, random),
            0.0 - burnIn));
  }

  public static Chain restore(Ensemble ensemble, int number, byte[] state) {
    Unpacker in = new Unpacker(state);
    if (in.getInt() != STATE_VERSION) {
      throw new BadInputException("a newer Groundwalk saved these chains; upgrade to open them");
    }
    Chain chain = new Chain(ensemble, number, Replicas.restore(ensemble, in));
    chain.burnInMoves = in.getLong();
    chain.samplesTaken = in.getLong();
    chain.cpuNanos = in.getLong();
    if (in.getInt() == 1) {
      chain.meter = new Meter(ensemble.measurement(), chain.replicas.walkers());
      chain.meter.restore(in);
    }
    return chain;
  }

  @Override
  public byte[] save() {
    Packer out = new Packer().putInt(STATE_VERSION);
    replicas.save(out);
    out.putLong(burnInMoves).putLong(samplesTaken).putLong(cpuNanos).putInt(meter == null ? 0 : 1);
    if (meter != null) {
      meter.save(out);
    }
    return out.finish();
  }

  /** It also pauses when a block of samples is full. */
  @Override
  public boolean advance(double target, BooleanSupplier pause) {
    if (meter == null) {
      if (!replicas.skipTo(0, pause)) {
        return false;
      }
      burnInMoves = path.moves();
      meter = new Meter(ensemble.measurement(), replicas.walkers());
    }
    long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    boolean reached = measure(meter, target, new Pacer(pause));
    cpuNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began;
    return reached;
  }

  private boolean measure(Meter meter, double target, Pacer pacer) {
    double nextSample = ensemble.sampleTime(number, samplesTaken);
    while (true) {
      double stop = Math.min(target, Math.min(meter.nextStop(), nextSample));
      long before = path.moves();
      boolean arrived = replicas.run(stop, pacer.budget(), meter);
      if (arrived) {
        if (stop == meter.nextStop()) {
          meter.stop();
        }
        if (stop == nextSample) {
          samples.add(stop, path.walker().bits());
          nextSample = ensemble.sampleTime(number, ++samplesTaken);
        }
        if (stop == target) {
          return true;
        }
      }
      if (pacer.pausesAfter(arrived ? path.moves() - before + 1 : pacer.budget())
          || samples.isFull()) {
        return false;
      }
    }
  }

  @Override
  public double time() {
    return path.clock();
  }

  @Override
  public Effort effort() {
    double time = Math.max(0, time());
    long jumps = meter == null ? 0 : path.moves() - burnInMoves;
    return new Effort(
        time,
        ensemble.process().sampler().isDiscrete() ? (long) time : jumps,
        jumps,
        cpuNanos / 1e9);
  }

  @Override
  public String kernel() {
    return path.kernel();
  }

  @Override
  public Optional<byte[]> drainSamples() {
    return samples.drain();
  }

  @Override
  public Measured measured(int observable) {
    Measured measured = Measured.empty();
    for (Estimator part : ensemble.measurement().observables().get(observable).parts()) {
      measured.traces().put(series(measured.traces().size()), trace(part));
    }
    return measured;
  }

  /** The name under which it reports one part of an observable. */
  public static String series(int part) {
    return "part " + part;
  }

  /** Needs a measured time above zero. */
  public Trace trace(Estimator observable) {
    return Objects.requireNonNull(meter).trace(observable, time());
  }
}
