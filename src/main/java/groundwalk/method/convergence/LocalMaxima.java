package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The local maxima of |psi| that exact draws climb to. They show valleys with a narrow basin. */
final class LocalMaxima {
  /** Draws times sites times moves, which keeps the search well below a second. */
  private static final double BUDGET = 2e6;

  /** A tiny system needs no more draws than so many for each of its states. */
  private static final double DRAWS_PER_STATE = 4;

  /** A smaller rise of |psi|^2 may be rounding, on which a climb would never end. */
  private static final double LEAST_RISE = 1e-9;

  private LocalMaxima() {}

  /** The likeliest first; none if the state cannot be drawn from. */
  static List<byte[]> of(Model model) {
    Function<RandomStream, byte[]> sampler = model.state().exactSampler().orElse(null);
    double affordable = BUDGET / model.sites() / (1 + model.hamiltonian().connections());
    RandomStream random = RandomStream.stream(0, "summits");
    Map<String, Integer> counts = new TreeMap<>();
    for (int draw = 0;
        sampler != null && draw < Math.min(affordable, Math.scalb(DRAWS_PER_STATE, model.sites()));
        draw++) {
      counts.merge(Bits.format(climb(model, sampler.apply(random))), 1, Integer::sum);
    }
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(summit -> Bits.parse(summit.getKey()))
        .toList();
  }

  private static byte[] climb(Model model, byte[] start) {
    Walker walker = model.state().walker(start);
    MutableComplex ratio = new MutableComplex();
    Flips scratch = new Flips(start.length);
    Flips best = new Flips(start.length);
    while (true) {
      best.clear();
      double[] gain = {1 + LEAST_RISE};
      model
          .hamiltonian()
          .connect(
              walker.bits(),
              scratch,
              (flips, re, im) -> {
                walker.ratio(flips, ratio);
                if (ratio.norm() > gain[0]) {
                  gain[0] = ratio.norm();
                  best.clear();
                  IntStream.range(0, flips.count()).forEach(k -> best.add(flips.site(k)));
                }
              });
      if (best.count() == 0) {
        return walker.bits();
      }
      walker.move(best);
    }
  }
}
