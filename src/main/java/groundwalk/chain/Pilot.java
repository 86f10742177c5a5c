package groundwalk.chain;

import groundwalk.core.Generator;
import groundwalk.core.Numbers;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.model.Model;
import groundwalk.stats.RHat;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a burn-in. A few chains run from dispersed starts for doubling times, until R-hat says that
 * their second halves agree on the quantities that relax last. The first half is then the burn-in.
 */
public final class Pilot {
  public static final int CHAINS = 4;

  private static final double AGREEMENT = 1.1;
  private static final int POINTS = 256;

  private Pilot() {}

  /** Not settled if the pilot gave up. */
  public record BurnIn(double time, boolean settled) implements Serializable {}

  /** A pilot chain's state, and what it saw in the second half of its run, one quantity a row. */
  @SuppressWarnings("ArrayRecordComponent") // Shipped, never compared.
  public record Leg(byte[] state, double[][] watched) implements Serializable {}

  /** The first length worth trying: the longest wave relaxes no faster than this. */
  public static double firstLength(MarkovProcess process) {
    return process.timeUnit()
        * Numbers.powerOfTwoAtMost(Math.max(32, process.model().sites() / 8.0));
  }

  /** Runs pilot chain {@code number} up to {@code length}; nothing if {@code stop} ends it. */
  public static Optional<Leg> run(
      Ensemble ensemble, int number, @Nullable Leg earlier, double length, BooleanSupplier stop) {
    MarkovProcess process = ensemble.process();
    Trajectory path =
        earlier == null
            ? begin(ensemble, number)
            : Trajectory.restore(process, new Unpacker(earlier.state));
    Pacer pacer = new Pacer(stop);
    double[][] watched = new double[5][POINTS];
    for (int point = 0; point < POINTS; point++) {
      while (!path.run(length / 2 * (1 + (point + 1.0) / POINTS), pacer.budget(), null)) {
        if (pacer.pausesAfter(pacer.budget())) {
          return Optional.empty();
        }
      }
      if (stop.getAsBoolean()) {
        return Optional.empty();
      }
      watch(path.walker().bits(), watched, point);
    }
    Packer out = new Packer();
    path.save(out);
    return Optional.of(new Leg(out.finish(), watched));
  }

  /** The burn-in, or nothing if the chains must run twice as long. */
  public static Optional<BurnIn> judge(MarkovProcess process, List<Leg> legs, double length) {
    boolean agree =
        IntStream.range(0, legs.get(0).watched.length)
            .mapToObj(row -> legs.stream().map(leg -> leg.watched[row]).toArray(double[][]::new))
            .noneMatch(chains -> RHat.plain(chains) > AGREEMENT);
    if (agree) {
      return Optional.of(new BurnIn(length / 2, true));
    }
    return length >= 256 * firstLength(process)
        ? Optional.of(new BurnIn(length, false))
        : Optional.empty();
  }

  /**
   * One chain takes the job's start, one the ordered state if there is one, the rest are random.
   */
  private static Trajectory begin(Ensemble ensemble, int number) {
    Model model = ensemble.process().model();
    Start start =
        number == 0
            ? ensemble.start()
            : number == 1 && model.isHalfFilled() ? Start.NEEL : Start.RANDOM;
    Generator random = ensemble.process().stream("pilot", number);
    return new Trajectory(ensemble.process(), start.draw(model, random), random, 0);
  }

  /**
   * Both phases of the longest wave, the magnetisation, the nearest-neighbour correlation, and the
   * phase of the centre of mass, which on the Haldane-Shastry ring is the slowest of all.
   */
  private static void watch(byte[] bits, double[][] watched, int point) {
    long centre = 0;
    for (int site = 0; site < bits.length; site++) {
      double angle = 2 * Math.PI * site / bits.length;
      if (bits[site] == 1) {
        watched[0][point] += Math.rint(0x1p20 * StrictMath.cos(angle));
        watched[1][point] += Math.rint(0x1p20 * StrictMath.sin(angle));
        watched[2][point]++;
        centre += site;
      }
      watched[3][point] += bits[site] ^ bits[(site + 1) % bits.length];
    }
    watched[4][point] = StrictMath.cos(2 * Math.PI * (centre % bits.length + 0.25) / bits.length);
  }
}
