package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How far the terms of a sum over symmetries cancel, which decides the digits that it keeps. */
public final class Cancellation {
  /** Below this {@link #remainder}, ratios near the nodes of the terms can be off by a percent. */
  private static final double LEAST_REMAINDER = 1e-5;

  /** The same for terms without nodes, which lose digits only as they cancel. */
  private static final double LEAST_WITHOUT_NODES = 1e-10;

  /** Enough strings to hold some of the larger amplitudes. */
  private static final int POINTS = 32;

  /** On a large lattice no random string is a likely one, and the terms cancel less there. */
  private static final int SWEEPS = 16;

  private Cancellation() {}

  /** The least remainder with which a sum of this state's images can be sampled. */
  public static double leastRemainder(State base) {
    return base.hasNodes() ? LEAST_REMAINDER : LEAST_WITHOUT_NODES;
  }

  /**
   * The largest sum over the largest term, at some strings of the base where the sum is not zero.
   * So the small amplitudes, whose terms may hardly cancel, do not decide it. It is 1 for a state
   * that is no sum.
   */
  public static double remainder(State base, State projected) {
    if (!(projected instanceof Symmetrised sum)) {
      return 1;
    }
    List<Symmetrised.Sizes> sizes =
        Stream.concat(likelyStrings(base).stream(), new SymmetryProbe(base).tried())
            .map(sum::sizes)
            .filter(each -> each.sum() > Double.NEGATIVE_INFINITY)
            .limit(POINTS)
            .toList();
    return Math.exp(
        sizes.stream().mapToDouble(Symmetrised.Sizes::sum).max().orElse(Double.NEGATIVE_INFINITY)
            - sizes.stream().mapToDouble(Symmetrised.Sizes::largestTerm).max().orElse(0));
  }

  /** Whether a state is a sum over symmetries that cancels too far to be sampled. */
  public static boolean isLostInRounding(State state) {
    Sector sector = state instanceof Sector cut ? cut : null;
    // A network's sum has been tested against single precision.
    if (state.isBatched()
        || !((sector == null ? state : sector.whole()) instanceof Symmetrised sum)) {
      return false;
    }
    State base = sector == null ? sum.base() : new Sector(sum.base(), sector.charges());
    return remainder(base, sum) < leastRemainder(base) || isLostInRounding(base);
  }

  /** One from each sweep of a Metropolis chain that flips two sites. */
  private static List<byte[]> likelyStrings(State state) {
    RandomStream random = RandomStream.stream(0, "cancellation");
    Walker walker = state.walker(state.randomStart(random));
    int sites = state.sites();
    Flips flips = new Flips(2);
    MutableComplex ratio = new MutableComplex();
    List<byte[]> strings = new ArrayList<>();
    for (int step = 1; step <= SWEEPS * sites; step++) {
      int first = random.below(sites);
      int second = random.below(sites);
      if (first != second) {
        walker.ratio(flips.setPair(first, second), ratio);
        if (random.uniform() < ratio.norm()) {
          walker.move(flips);
        }
      }
      if (step % sites == 0) {
        strings.add(walker.bits().clone());
      }
    }
    return strings;
  }
}
