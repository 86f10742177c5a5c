package groundwalk.physics.haldaneshastry;

import groundwalk.core.RandomStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A start whose long waves, which relax last, are already in equilibrium. In a log gas of beta = 4
 * they are Gaussian: wave k moves the filled sites from an even spacing by 1 / (pi sqrt k) in each
 * phase.
 */
final class LongWaves {
  /** In sites. Shorter waves relax within a few dozen units of time. */
  private static final int SHORTEST = 64;

  private LongWaves() {}

  static byte[] draw(int sites, RandomStream random) {
    int count = sites / 2;
    double[] cos =
        IntStream.range(0, count)
            .mapToDouble(k -> StrictMath.cos(2 * Math.PI * k / count))
            .toArray();
    double[] sin =
        IntStream.range(0, count)
            .mapToDouble(k -> StrictMath.sin(2 * Math.PI * k / count))
            .toArray();
    double[] shifts = new double[count];
    Arrays.fill(shifts, 2 * random.uniform());
    for (int wave = 1; wave <= sites / SHORTEST; wave++) {
      double even = random.gaussian() / Math.PI / Math.sqrt(wave);
      double odd = random.gaussian() / Math.PI / Math.sqrt(wave);
      for (int k = 0, phase = 0; k < count; k++, phase = (phase + wave) % count) {
        shifts[k] += even * cos[phase] + odd * sin[phase];
      }
    }
    byte[] bits = new byte[sites];
    for (int k = 0; k < count; k++) {
      // Rounding at random adds no long waves of its own.
      int site = Math.floorMod((int) Math.floor(2 * k + shifts[k] + random.uniform()), sites);
      while (bits[site] == 1) {
        site = (site + 1) % sites;
      }
      bits[site] = 1;
    }
    return bits;
  }
}
