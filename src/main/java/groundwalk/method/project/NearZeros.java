package groundwalk.method.project;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.RareStates;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Displaced;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.List;

/**
 * What the energy owes to near-zeros of the guide, which walkers seldom enter and soon leave.
 *
 * <p>A stay there multiplies a weight by some gain g. A run misses those that it seldom visits, and
 * a population of n walkers cuts off about the share g / n of the rest. Class k holds the gains
 * near 2^k, and class 0 those that are small, or slow enough for resampling to follow.
 */
final class NearZeros {
  private static final double LARGEST_ODDS = 1.0 / 16;
  private static final double TRIES = 16;
  private static final int FEW_VISITS = 32;

  /** By class, summed over the walkers looked at: the energy, and the rate of visits. */
  private final double[] energies = new double[RareStates.CLASSES];

  private final double[] visits = new double[RareStates.CLASSES];
  private int walkers;

  void lookAround(Guide guide, Walker walker, double energy, RandomStream random) {
    Operator hamiltonian = guide.model().hamiltonian();
    double share = Math.min(1, TRIES / hamiltonian.connections());
    MutableComplex ratio = new MutableComplex();
    int sites = walker.bits().length;
    walkers++;
    hamiltonian.connect(
        walker.bits().clone(),
        new Flips(sites),
        (flips, re, im) -> {
          walker.ratio(flips, ratio);
          double rate = GenericDynamics.rate(re, im, ratio);
          if (ratio.norm() >= LARGEST_ODDS
              || ratio.norm() < 1e-200
              || rate == 0
              || random.uniform() >= share) {
            return;
          }
          GuidedDynamics there = new GenericDynamics(hamiltonian, new Displaced(walker, flips));
          there.plan(random, new Flips(sites));
          double escape = there.totalRate();
          double gain =
              escape / Math.max(Math.hypot(re, im), escape + there.localEnergy() - energy);
          if (gain > 1) {
            int kind =
                gain < 3 || escape * guide.step() < 1
                    ? 0
                    : (int) Math.min(energies.length - 1, Math.round(Math.log(gain) / Math.log(2)));
            energies[kind] += rate * (gain - 1) / share;
            visits[kind] += rate / share;
          }
        });
  }

  static RareStates pooled(List<NearZeros> all) {
    int walkers = all.stream().mapToInt(own -> own.walkers).sum();
    List<Double> shifts = new ArrayList<>();
    List<Double> squares = new ArrayList<>();
    for (int k = 0; k < RareStates.CLASSES; k++) {
      int kind = k;
      double shift = all.stream().mapToDouble(own -> own.energies[kind]).sum() / walkers;
      shifts.add(shift);
      squares.add(
          shift > 0
              ? shift * shift * walkers / all.stream().mapToDouble(own -> own.visits[kind]).sum()
              : 0);
    }
    return new RareStates(0, shifts, squares, List.of());
  }

  /**
   * The energy that populations of this size are likely to miss in so much time, summed over them.
   */
  static double missed(RareStates spot, double time, int walkers) {
    double missed = 0;
    for (int k = 0; k < spot.shifts().size(); k++) {
      double shift = spot.shifts().get(k);
      if (shift > 0) {
        double visits = Math.max(1, shift * shift / spot.squares().get(k) * time * walkers);
        double unseen = visits < FEW_VISITS ? 1 / Math.sqrt(visits) : 0;
        missed += shift * Math.min(1, unseen + (k > 0 ? (double) (1 << k) / walkers : 0));
      }
    }
    return missed;
  }

  void save(Packer out) {
    out.putDoubles(energies).putDoubles(visits).putInt(walkers);
  }

  static NearZeros restore(Unpacker in) {
    NearZeros zeros = new NearZeros();
    in.getDoubles(zeros.energies);
    in.getDoubles(zeros.visits);
    zeros.walkers = in.getInt();
    return zeros;
  }
}
