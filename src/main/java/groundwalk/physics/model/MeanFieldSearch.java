package groundwalk.physics.model;

import groundwalk.core.DisjointSets;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Fillings;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the product state of lowest energy, and for other local minima. Each spin is turned
 * against its mean field, from starts that the couplings suggest and from annealed random ones. The
 * result depends on H alone.
 */
final class MeanFieldSearch {
  /** Multiplications in the whole search: about a tenth of a second. */
  private static final double BUDGET = 5e7;

  private static final int SWEEPS = 400;
  private static final int MOST_RANDOM_STARTS = 32;

  /** Halvings of the interval in which the chemical potential lies. */
  private static final int BISECTIONS = 24;

  /** A later start must win by this share of H's size, so that a tie goes to the plainest. */
  static final double TIE = 1e-7;

  /** A state is a minimum if the last sweep moves no component of a spin further than this. */
  private static final double SETTLED = 1e-5;

  private record Relaxed(ProductState state, boolean settled) {}

  private final Map<PauliString, Double> terms;
  private final int sites;
  private final @Nullable Fillings fillings;
  private final double[] coefficients;
  private final int[][] factors;

  /** For each site, a bound on its field. */
  private final double[] scales;

  private final int sweeps;
  private final int randomStarts;
  private final RandomStream random = RandomStream.stream(0, "mean field");

  /** With fillings, each piece has its number of ones on average. */
  MeanFieldSearch(Map<PauliString, Double> terms, int sites, @Nullable Fillings fillings) {
    this.terms = terms;
    this.sites = sites;
    this.fillings = fillings;
    coefficients = terms.values().stream().mapToDouble(Double::doubleValue).toArray();
    factors =
        terms.keySet().stream()
            .map(
                pauli ->
                    IntStream.range(0, pauli.weight())
                        .map(k -> ProductState.index(pauli, k))
                        .toArray())
            .toArray(int[][]::new);
    scales = new double[sites];
    double work = (fillings == null ? 10.0 : 4.0 * BISECTIONS) * sites;
    for (int term = 0; term < factors.length; term++) {
      work += Math.pow(factors[term].length, 2);
      for (int factor : factors[term]) {
        scales[factor / 3] += Math.abs(coefficients[term]);
      }
    }
    Arrays.setAll(scales, site -> scales[site] > 0 ? scales[site] : 1);
    sweeps = (int) Math.min(SWEEPS, BUDGET / work);
    randomStarts = (int) Math.min(Math.min(sites, MOST_RANDOM_STARTS), BUDGET / work / SWEEPS);
  }

  /** The best state, and then all that have settled, by rising energy and with repetitions. */
  List<ProductState> minima(PauliSum hamiltonian) {
    double[] signs = new double[sites];
    Arrays.fill(signs, 1);
    SignRule.of(hamiltonian).sites().forEach(site -> signs[site] = -1);
    List<Relaxed> found = new ArrayList<>();
    for (double[] z : patterns()) {
      double[] spins = new double[3 * sites];
      for (int site = 0; site < sites; site++) {
        spins[3 * site] = signs[site];
        spins[3 * site + 2] = 2 * z[site];
      }
      found.add(relaxed(spins, 0));
    }
    for (int start = 0; start < randomStarts; start++) {
      found.add(relaxed(DoubleStream.generate(random::gaussian).limit(3L * sites).toArray(), 1));
    }
    double[] energies = found.stream().mapToDouble(each -> each.state.energy(terms)).toArray();
    int best = 0;
    for (int k = 1; k < energies.length; k++) {
      best = energies[k] < energies[best] - TIE * hamiltonian.magnitude() ? k : best;
    }
    Stream<Integer> settled =
        IntStream.range(0, energies.length)
            .filter(k -> found.get(k).settled)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> energies[k]));
    return Stream.concat(Stream.of(best), settled).map(k -> found.get(k).state).toList();
  }

  /**
   * Orders along Z that annealing finds only slowly in a long system: none at all, the one that
   * satisfies the strongest Z Z bonds, its mirror image, and one domain of ones.
   */
  private List<double[]> patterns() {
    // Node 2 i is site i with a 0, and node 2 i + 1 the same with a 1.
    DisjointSets alike = new DisjointSets(2 * sites);
    List<List<Integer>> neighbours =
        Stream.<List<Integer>>generate(ArrayList::new).limit(sites).toList();
    terms.entrySet().stream()
        .filter(term -> term.getKey().letters().equals("ZZ") && term.getValue() != 0)
        .sorted(Comparator.comparingDouble(term -> -Math.abs(term.getValue())))
        .forEachOrdered(
            term -> {
              int first = 2 * term.getKey().site(0);
              int second = 2 * term.getKey().site(1) + (term.getValue() > 0 ? 1 : 0);
              neighbours.get(first / 2).add(second / 2);
              neighbours.get(second / 2).add(first / 2);
              if (alike.root(first) != alike.root(second ^ 1)) {
                alike.join(first, second);
                alike.join(first ^ 1, second ^ 1);
              }
            });
    double[] tree =
        IntStream.range(0, sites).mapToDouble(site -> 1 - 2 * (alike.root(2 * site) % 2)).toArray();
    List<double[]> patterns =
        new ArrayList<>(
            List.of(new double[sites], tree, Arrays.stream(tree).map(z -> -z).toArray()));
    if (fillings != null) {
      List<Integer> outwards = breadthFirst(neighbours, breadthFirst(neighbours, 0).get(sites - 1));
      for (List<Integer> order : List.of(IntStream.range(0, sites).boxed().toList(), outwards)) {
        double[] domain = new double[sites];
        IntStream.range(0, sites)
            .forEach(at -> domain[order.get(at)] = at < fillings.total() ? -1 : 1);
        patterns.add(domain);
      }
    }
    return patterns;
  }

  /** All sites, by their distance from one; those that it does not reach come last. */
  private List<Integer> breadthFirst(List<List<Integer>> neighbours, int first) {
    Set<Integer> order = new LinkedHashSet<>(List.of(first));
    for (Deque<Integer> queue = new ArrayDeque<>(order); !queue.isEmpty(); ) {
      neighbours.get(queue.remove()).stream().filter(order::add).forEachOrdered(queue::add);
    }
    IntStream.range(0, sites).forEach(order::add);
    return List.copyOf(order);
  }

  /** Gradient descent on the spheres, with noise that fades out over the first half. */
  private Relaxed relaxed(double[] spins, double noise) {
    normalise(spins);
    double[] gradient = new double[spins.length];
    double[] before = new double[spins.length];
    for (int sweep = 0; sweep < sweeps; sweep++) {
      System.arraycopy(spins, 0, before, 0, spins.length);
      Arrays.fill(gradient, 0);
      for (int term = 0; term < factors.length; term++) {
        for (int own : factors[term]) {
          double product = coefficients[term];
          for (int other : factors[term]) {
            product *= other == own ? 1 : spins[other];
          }
          gradient[own] += product;
        }
      }
      double kick = noise * Math.max(0, 0.5 - (double) sweep / sweeps);
      for (int at = 0; at < spins.length; at++) {
        // Less than the whole way, so that no spin is left with the length zero.
        spins[at] +=
            (kick > 0 ? kick * random.gaussian() : 0) - 0.9 * gradient[at] / scales[at / 3];
      }
      for (int piece = 0; fillings != null && piece < fillings.pieces().size(); piece++) {
        fill(spins, fillings.pieces().get(piece), fillings.ones().get(piece));
      }
      normalise(spins);
    }
    return new Relaxed(new ProductState(spins), MathArrays.distanceInf(before, spins) <= SETTLED);
  }

  /** Adds the uniform field along Z, or chemical potential, that gives a piece its ones. */
  private void fill(double[] spins, List<Integer> piece, int ones) {
    double step = 8 * piece.stream().mapToDouble(site -> scales[site]).max().orElseThrow();
    for (int halving = 0; halving < BISECTIONS; halving++, step /= 2) {
      double excess = 2 * ones - piece.size();
      for (int site : piece) {
        excess += spins[3 * site + 2] / length(spins, site);
      }
      for (int site : piece) {
        spins[3 * site + 2] -= Math.signum(excess) * step / scales[site];
      }
    }
  }

  private static double length(double[] spins, int site) {
    double x = spins[3 * site];
    double y = spins[3 * site + 1];
    double z = spins[3 * site + 2];
    return Math.sqrt(x * x + y * y + z * z + Double.MIN_NORMAL);
  }

  private void normalise(double[] spins) {
    for (int site = 0; site < sites; site++) {
      double length = length(spins, site);
      for (int at = 3 * site; at < 3 * site + 3; at++) {
        spins[at] /= length;
      }
    }
  }
}
