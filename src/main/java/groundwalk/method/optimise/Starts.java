package groundwalk.method.optimise;

import groundwalk.app.catalogue.states.StoredState;
import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.physics.model.GroundStateProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.FastMath;

/** The parameters from which an optimisation may set out. Each is given a short trial. */
record Starts(GroundStateProblem problem, long seed) {
  /** A product state whose means of Z differ by less than this from their average has no order. */
  private static final double LEAST_ORDER = 0.1;

  /**
   * Limits on a field. A product state sees no exchange of two ordered spins, and so overrates
   * their order; the lower limit leaves them free to move.
   */
  private static final List<Double> LARGEST_FIELDS = List.of(3.0, 0.6);

  /** Noise breaks the symmetries that would hold the parameters, and lifts accidental zeros. */
  double[] plain(Ansatz ansatz) {
    RandomStream random = RandomStream.stream(seed, "start/" + problem.sites);
    double[] noise = DoubleStream.generate(random::gaussian).limit(ansatz.size()).toArray();
    if (ansatz.shape.kind() == Ansatz.Kind.PAIR) {
      double[] noisy = ansatz.expand(noise).get(StoredState.PAIRS).re;
      double[] pairs = MeanField.pairs(problem, ansatz.shape.twist());
      double size =
          0.02 * Math.sqrt(Arrays.stream(pairs).map(pair -> pair * pair).average().orElseThrow());
      Arrays.setAll(pairs, at -> pairs[at] + size * noisy[at]);
      return ansatz.parameters(Map.of(StoredState.PAIRS, new ComplexArray(pairs, null)));
    }
    double size = (ansatz.shape.kind() == Ansatz.Kind.RBM ? 0.1 : 0.01) / Math.sqrt(problem.sites);
    return Arrays.stream(noise).map(value -> size * value).toArray();
  }

  /** Those near the best product state; none if that is uniform along Z, or fixed by the sector. */
  List<double[]> ordered(Ansatz ansatz) {
    double[] z = problem.classical().z();
    double uniform = problem.ones == null ? 0 : 1 - 2.0 * problem.ones / problem.sites;
    if (Arrays.stream(z).allMatch(mean -> Math.abs(mean - uniform) < LEAST_ORDER)) {
      return List.of();
    }
    // The factor exp(a s) gives the mean tanh(2 a).
    double[] fields =
        Arrays.stream(z).map(mean -> FastMath.atanh(Math.max(-1, Math.min(1, mean))) / 2).toArray();
    boolean saturated =
        Arrays.stream(fields).anyMatch(field -> Math.abs(field) > LARGEST_FIELDS.get(0));
    return LARGEST_FIELDS.stream()
        .limit(saturated ? 2 : 1)
        .map(
            limit ->
                near(
                    ansatz,
                    Arrays.stream(fields).map(a -> Math.max(-limit, Math.min(limit, a))).toArray()))
        .toList();
  }

  /**
   * An ansatz has symmetries that an order may break. So only the symmetric part of these fields
   * stays a field. The rest, d, becomes a factor that is large in all images of the order:
   * cosh(d.s) in an RBM, and else the Curie-Weiss factor exp(c (d.s)^2), with c such that it gives
   * the same mean field.
   */
  private double[] near(Ansatz ansatz, double[] fields) {
    int sites = fields.length;
    double[] start = plain(ansatz);
    double[] symmetric =
        ansatz.parameters(Map.of(StoredState.FIELD, new ComplexArray(fields, null)));
    double[] kept = ansatz.expand(symmetric).get(StoredState.FIELD).re;
    RealVector rest = new ArrayRealVector(fields).subtract(new ArrayRealVector(kept));
    double[] order;
    double scale = 1;
    if (ansatz.shape.kind() == Ansatz.Kind.RBM) {
      double[] weights = new double[sites * ansatz.shape.hidden()];
      IntStream.range(0, sites)
          .forEach(site -> weights[site * ansatz.shape.hidden()] = rest.getEntry(site));
      order = ansatz.parameters(Map.of(StoredState.WEIGHTS, new ComplexArray(weights, null)));
    } else {
      double[] products = new double[sites * sites];
      Arrays.setAll(products, at -> rest.getEntry(at / sites) * rest.getEntry(at % sites));
      order = ansatz.parameters(Map.of(StoredState.JASTROW, new ComplexArray(products, null)));
      double[] tied = ansatz.expand(order).get(StoredState.JASTROW).re;
      double[] means = Arrays.stream(fields).map(field -> Math.tanh(2 * field)).toArray();
      double given =
          IntStream.range(0, tied.length)
              .mapToDouble(at -> rest.getEntry(at / sites) * tied[at] * means[at % sites])
              .sum();
      scale = given > 1e-9 ? rest.dotProduct(rest) / given : 0;
    }
    for (int k = 0; k < start.length; k++) {
      start[k] += symmetric[k] + scale * order[k];
    }
    return start;
  }
}
