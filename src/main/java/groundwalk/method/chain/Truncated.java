package groundwalk.method.chain;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.model.Model;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of the paper's Theorem 2: the fixed-node chain, run from one start for a fixed
 * time, which declares an error if it needs too many flips.
 *
 * @param cutoff the most flips that a run may make
 */
public record Truncated(MarkovProcess process, Start start, double time, long cutoff)
    implements Serializable {

  /** The bits are null if the run declared an error. */
  public record Outcome(@Nullable String bits, long flips) {}

  /** Half of epsilon goes to mixing, by Theorem 1, and half to the truncation. */
  public static double time(double epsilon, double gap, double logStartProbability) {
    return (Math.log(2 / epsilon) - logStartProbability / 2) / gap;
  }

  /** 4 t n^k |H| / epsilon. */
  public static long cutoff(Model model, double epsilon, double time) {
    return (long)
        (4
            / epsilon
            * time
            * Math.pow(model.sites(), model.hamiltonian().locality())
            * model.known().norm().orElseGet(model.hamiltonian()::magnitude));
  }

  /** Run number {@code number}; it calls {@code poll} now and then. */
  public Outcome run(long number, Runnable poll) {
    RandomStream random = process.stream("draw", number);
    Trajectory path =
        new Trajectory(process.dynamics(start.draw(process.model(), random)), random, 0);
    Pacer pacer =
        new Pacer(
            () -> {
              poll.run();
              return false;
            });
    while (!path.run(time, (int) Math.min(pacer.budget(), cutoff - path.moves()), null)) {
      if (path.moves() == cutoff) {
        return new Outcome(null, cutoff);
      }
      pacer.pausesAfter(pacer.budget());
    }
    return new Outcome(Bits.format(path.walker().bits()), path.moves());
  }
}
