package groundwalk.method.project;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.NearZeros;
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
 * Looks at the neighbours of some walkers for near-zeros of the guide, and sums what {@link
 * NearZeros} reports.
 */
final class NearZeroSums {
  /** Likelier neighbours are seen by any run that is long enough to be trusted. */
  private static final double LARGEST_ODDS = 1.0 / 16;

  /** Below this, the rates out of a state overflow. */
  private static final double LEAST_ODDS = 1e-200;

  /** The neighbours that are tried around a walker. Each costs as much as a local energy. */
  private static final double TRIES = 16;

  /** A smaller gain gives a walker two copies at most, which any population has room for. */
  private static final double LARGE_GAIN = 3;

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
              || ratio.norm() < LEAST_ODDS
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
                gain < LARGE_GAIN || escape * guide.step() < 1
                    ? 0
                    : (int) Math.min(energies.length - 1, Math.round(Math.log(gain) / Math.log(2)));
            energies[kind] += rate * (gain - 1) / share;
            visits[kind] += rate / share;
          }
        });
  }

  static NearZeros pooled(List<NearZeroSums> all) {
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
    return new NearZeros(shifts, squares);
  }

  void save(Packer out) {
    out.putDoubles(energies).putDoubles(visits).putInt(walkers);
  }

  static NearZeroSums restore(Unpacker in) {
    NearZeroSums zeros = new NearZeroSums();
    in.getDoubles(zeros.energies);
    in.getDoubles(zeros.visits);
    zeros.walkers = in.getInt();
    return zeros;
  }
}
