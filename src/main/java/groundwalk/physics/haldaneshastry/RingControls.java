package groundwalk.physics.haldaneshastry;

import groundwalk.core.MutableComplex;
import groundwalk.core.Simd;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.observable.Controls;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Zz;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** For the ring's correlators: g = M_1 to M_count, under exchanges of neighbours alone. O(L). */
record RingControls(int count, double interval, KernelChoice kernel) implements Controls {
  /** One vector's worth; a second serves larger distances, and large rings where it is cheap. */
  private static final int WIDTH = 8;

  /** A correlator needs controls somewhat beyond its own distance. */
  private static final int MARGIN = 3;

  static Optional<Controls> of(int sites, List<Estimator> observables, KernelChoice kernel) {
    // The correlators up to L / 2 sum to a constant, so the last adds nothing.
    int most = Math.min(2 * WIDTH, sites / 2 - 1);
    OptionalInt farthest =
        observables.stream()
            .filter(RingControls::serves)
            .mapToInt(zz -> ((Zz) zz).distance())
            .max();
    if (farthest.isEmpty() || most == 0) {
      return Optional.empty();
    }
    // An evaluation costs a few jumps, and a larger ring makes more of those in a unit of time.
    double interval = sites < 128 ? 1.0 / 8 : sites < 2048 ? 1.0 / 16 : 1.0 / 32;
    return Optional.of(
        new RingControls(
            Math.min(
                most, farthest.getAsInt() + MARGIN <= WIDTH && sites < 512 ? WIDTH : 2 * WIDTH),
            interval,
            kernel));
  }

  @Override
  public List<Integer> serving(Estimator observable) {
    return IntStream.range(0, serves(observable) ? count : 0).boxed().toList();
  }

  private static boolean serves(Estimator observable) {
    return observable instanceof Zz zz && zz.distance() + MARGIN <= 2 * WIDTH;
  }

  /** Up to a factor, control m is the sum over k of (w_k + w_(k-1)) s_k (s_(k+m) + s_(k-m)). */
  @Override
  public Consumer<double[]> at(Walker walker) {
    byte[] bits = walker.bits();
    int sites = bits.length;
    int padded = sites + 2 * WIDTH;
    double[] rates = new double[sites];
    // The spins ahead of each site, then those behind it backwards, so that both read upwards.
    double[] spins = new double[2 * padded];
    double[] sums = new double[(count + WIDTH - 1) / WIDTH * WIDTH];
    Flips pair = new Flips(2);
    MutableComplex ratio = new MutableComplex();
    // Stored chains have summed them in this unit.
    double scale = Ring.squaredChord(sites, 1);
    boolean vectorised = kernel.vectorised();
    return values -> {
      for (int site = 0; site < sites; site++) {
        int next = site + 1 < sites ? site + 1 : 0;
        ratio.set(0, 0);
        if (bits[site] != bits[next]) {
          walker.ratio(pair.setPair(site, next), ratio);
        }
        rates[site] = -scale * ratio.re;
      }
      double total = 0;
      double previous = rates[sites - 1];
      for (int site = 0; site < sites; site++) {
        double spin = 1 - 2 * bits[site];
        double rate = rates[site];
        spins[site] = spin;
        spins[padded + sites - 1 - site] = spin;
        rates[site] = (rate + previous) * spin;
        total += rate;
        previous = rate;
      }
      System.arraycopy(spins, 0, spins, sites, count);
      System.arraycopy(spins, padded, spins, padded + sites, count);
      for (int m = 0; m < sums.length; m += vectorised ? Vectors.WIDTH : 1) {
        if (vectorised) {
          Vectors.correlate(rates, spins, 1 + m, padded + sites + m, sums, m);
        } else {
          sums[m] = correlate(rates, spins, 1 + m, padded + sites + m);
        }
      }
      // The exchanged pair's own product does not change.
      sums[0] += 2 * total;
      System.arraycopy(sums, 0, values, 0, count);
    };
  }

  private static double correlate(double[] weights, double[] spins, int ahead, int behind) {
    double sum = 0;
    for (int site = 0; site < weights.length; site++) {
      sum += (spins[ahead + site] + spins[behind - site]) * weights[site];
    }
    return sum;
  }

  /** A lane for each distance, so that the order of addition is the scalar one. */
  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void correlate(
        double[] weights, double[] spins, int ahead, int behind, double[] sums, int at) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int site = 0; site < weights.length; site++) {
        DoubleVector partners =
            DoubleVector.fromArray(SPECIES, spins, ahead + site)
                .add(DoubleVector.fromArray(SPECIES, spins, behind - site));
        sum = sum.add(partners.mul(weights[site]));
      }
      sum.intoArray(sums, at);
    }
  }
}
