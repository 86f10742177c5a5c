package groundwalk.physics.observable;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Bins;
import groundwalk.statistics.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Integrates a list of observables along one chain's path, into bins. */
public final class Meter {
  private final Tracker[] trackers;
  private final Map<Estimator, Channel> channels = new HashMap<>();
  private final Bins bins;
  private final @Nullable Controls controls;
  private final @Nullable ControlMeter controlMeter;

  /** The chain time up to which everything is integrated. */
  private double integrated;

  private double lastStop;

  /** The observables' own next stop. The controls' stops leave their sums alone. */
  private double nextStop;

  /** Where an observable lies: in its tracker, and in the bins from the tracker's first on. */
  private record Channel(Tracker tracker, int own, int first) {}

  /** Starts measuring at the replicas' positions, at chain time zero. */
  public Meter(Measurement measurement, List<Walker> replicas) {
    List<Estimator> waiting = new ArrayList<>(measurement.estimators());
    waiting.sort(Comparator.comparingInt(Estimator::rank));
    List<Tracker> all = new ArrayList<>();
    int count = 0;
    while (!waiting.isEmpty()) {
      Tracker tracker = waiting.get(0).tracker(waiting, replicas, measurement);
      for (int own = 0; own < tracker.observables.size(); own++) {
        channels.put(tracker.observables.get(own), new Channel(tracker, own, count));
      }
      waiting.removeIf(channels::containsKey);
      count += tracker.value.length;
      all.add(tracker);
    }
    trackers = all.toArray(Tracker[]::new);
    bins = new Bins(count, measurement.bins(), measurement.finestBin(), true);
    controls = measurement.controls();
    controlMeter =
        controls == null ? null : new ControlMeter(controls, replicas.get(0), measurement);
    findNextStop();
  }

  /** Call after the walker has made the move. */
  public void moved(double time, Flips flips) {
    double held = time - integrated;
    integrated = time;
    for (Tracker tracker : trackers) {
      tracker.advance(held, flips);
    }
  }

  /** The next chain time at which a bin closes or something is evaluated. */
  public double nextStop() {
    return controlMeter == null || nextStop < controlMeter.nextTick()
        ? nextStop
        : controlMeter.nextTick();
  }

  /** Call once every move up to {@link #nextStop} is made. */
  public void stop() {
    if (controlMeter != null && controlMeter.nextTick() <= nextStop) {
      boolean alone = controlMeter.nextTick() < nextStop;
      controlMeter.tick();
      if (alone) {
        return;
      }
    }
    for (Tracker tracker : trackers) {
      tracker.hold(nextStop - integrated);
      if (nextStop == nextTick(tracker)) {
        tracker.tick();
      }
    }
    integrated = nextStop;
    lastStop = nextStop;
    if (nextStop == bins.openUntil()) {
      int channel = 0;
      for (Tracker tracker : trackers) {
        bins.fill(channel, tracker.sum, tracker.square);
        Arrays.fill(tracker.sum, 0);
        channel += tracker.sum.length;
      }
      bins.close();
    }
    findNextStop();
  }

  /** What the chain has measured by {@code time}. Changes nothing, so the chain can go on. */
  public Trace trace(Estimator observable, double time) {
    Channel channel = Objects.requireNonNull(channels.get(observable));
    Trace real = trace(channel, channel.own, time);
    if (controls != null && controlMeter != null && !controls.serving(observable).isEmpty()) {
      real =
          real.withControls(
              controlMeter.trace(controls.serving(observable), controls.grain(observable), time));
    }
    int imaginary = channel.own + channel.tracker.observables.size();
    return imaginary < channel.tracker.value.length
        ? real.withImaginary(trace(channel, imaginary, time))
        : real;
  }

  private Trace trace(Channel channel, int own, double time) {
    Tracker tracker = channel.tracker;
    double tail = (time - integrated) * tracker.value[own];
    return bins.trace(
            channel.first + own,
            time,
            tracker.sum[own] + tail,
            tracker.square[own] + tail * tracker.value[own])
        .transformed(tracker.origin[own], tracker.scale);
  }

  public void save(Packer out) {
    out.putDouble(integrated).putDouble(lastStop);
    for (Tracker tracker : trackers) {
      tracker.save(out);
    }
    bins.save(out);
    if (controlMeter != null) {
      controlMeter.save(out);
    }
  }

  public void restore(Unpacker in) {
    integrated = in.getDouble();
    lastStop = in.getDouble();
    for (Tracker tracker : trackers) {
      tracker.restore(in);
    }
    bins.restore(in);
    if (controlMeter != null) {
      controlMeter.restore(in);
    }
    findNextStop();
  }

  private void findNextStop() {
    double earliest = bins.openUntil();
    for (Tracker tracker : trackers) {
      earliest = Math.min(earliest, nextTick(tracker));
    }
    nextStop = earliest;
  }

  private double nextTick(Tracker tracker) {
    return (Math.floor(lastStop / tracker.tickInterval()) + 1) * tracker.tickInterval();
  }
}
