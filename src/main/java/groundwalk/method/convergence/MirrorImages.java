package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells valleys that are images of each other under a symmetry of the state. They have equal
 * weights, and are one valley to any quantity that has the symmetry too.
 */
public final class MirrorImages {
  /** Symmetries times sites: with this many, folding one pilot takes about a second. */
  private static final int MOST_ENTRIES = 1 << 20;

  /** Of log |psi|, whose sums round differently in each image. */
  private static final double ROUNDING = 1e-7;

  /** Beside the chains' own positions, which may all be symmetric by accident. */
  private static final int RANDOM_POINTS = 4;

  /** In units of an estimator's rounding, since its sums run in another order in each image. */
  private static final double VALUE_ROUNDING = 1e3;

  /** Breaks ties between images, and is below the resolution of a measured frequency. */
  private static final double JITTER = 1e-3;

  /** Each candidate that makes the group too large costs as much as the whole group. */
  private static final int MOST_OVERFLOWS = 4;

  private final Model model;
  private final List<PilotChain> chains;

  /** Where a symmetry is tried: in each chain's valley, and anywhere. */
  private final List<byte[]> points = new ArrayList<>();

  private final Group whole;

  /**
   * Generators of the symmetries of H, which its ground state has even where this state lacks them.
   */
  private final List<Symmetry> ofHamiltonian;

  /** The groups under which the chains were compared, and whether they agreed. */
  private final Map<Group, Boolean> agreements = new LinkedHashMap<>();

  private record Group(List<Symmetry> generators, Set<Symmetry> elements) {}

  public MirrorImages(Model model, List<PilotChain> chains) {
    this.model = model;
    this.chains = chains;
    chains.forEach(chain -> points.add(chain.position(model.sites())));
    RandomStream random = RandomStream.stream(0, "mirror images");
    Stream.generate(() -> model.state().randomStart(random))
        .limit(RANDOM_POINTS)
        .forEach(points::add);
    List<Symmetry> candidates = new ArrayList<>(List.of(Symmetry.spinFlip(model.sites())));
    model
        .lattice()
        .ifPresent(
            lattice ->
                lattice
                    .cells()
                    .generators()
                    .forEach(
                        shift ->
                            candidates.add(
                                Symmetry.of(
                                    model.sites(),
                                    site -> lattice.shifted(site, shift),
                                    site -> false))));

    ofHamiltonian = model.automorphisms();
    candidates.addAll(ofHamiltonian);
    whole = generatedBy(candidates, this::keepsTheState);
  }

  /** Takes up each candidate that passes, as long as the group stays small enough. */
  private Group generatedBy(Collection<Symmetry> candidates, Predicate<Symmetry> passes) {
    Group group = new Group(List.of(), Set.of(Symmetry.identity(model.sites())));
    int most = MOST_ENTRIES / model.sites();
    int overflows = 0;
    for (Symmetry candidate : candidates) {
      if (overflows < MOST_OVERFLOWS
          && !group.elements.contains(candidate)
          && passes.test(candidate)) {
        List<Symmetry> more =
            Stream.concat(group.generators.stream(), Stream.of(candidate)).toList();
        Set<Symmetry> elements = Symmetry.group(model.sites(), more, most).orElse(null);
        overflows += elements == null ? 1 : 0;
        group = elements == null ? group : new Group(more, elements);
      }
    }
    return group;
  }

  private boolean keepsTheState(Symmetry symmetry) {
    MutableComplex here = new MutableComplex();
    MutableComplex there = new MutableComplex();
    return points.stream()
        .allMatch(
            bits -> {
              model.state().logAmplitude(bits, here);
              model.state().logAmplitude(symmetry.apply(bits), there);
              return Math.abs(here.re - there.re) <= ROUNDING * (1 + Math.abs(here.re));
            });
  }

  /** Of several replicas, each may be in any valley, so only one is moved. */
  private boolean keeps(Symmetry symmetry, Estimator estimator) {
    return points.stream()
        .allMatch(
            bits ->
                Math.abs(value(estimator, symmetry.apply(bits)) - value(estimator, bits))
                    <= VALUE_ROUNDING * estimator.rounding());
  }

  private double value(Estimator estimator, byte[] bits) {
    List<Walker> replicas = new ArrayList<>(List.of(model.state().walker(bits)));
    while (replicas.size() < estimator.replicas()) {
      replicas.add(model.state().walker(points.get(0)));
    }
    return estimator.value(replicas);
  }

  /**
   * Whether a symmetry of the state or of H changes this estimator, wherever the chains themselves
   * go.
   */
  public boolean canTellApart(Estimator estimator) {
    return !estimator.isEnergy()
        && Stream.concat(
                whole.generators.stream(), ofHamiltonian.stream().filter(this::keepsTheSupport))
            .anyMatch(symmetry -> !keeps(symmetry, estimator));
  }

  private boolean keepsTheSupport(Symmetry symmetry) {
    return points.stream()
        .allMatch(bits -> model.state().objectionTo(symmetry.apply(bits)).isEmpty());
  }

  /** Whether the chains agree once all mirror images count as one. */
  boolean agree() {
    return agreeUnder(whole);
  }

  /** Whether they do so under the symmetries that this estimator has. */
  boolean agreeFor(Estimator estimator) {
    Predicate<Group> serves =
        group -> group.generators.stream().allMatch(symmetry -> keeps(symmetry, estimator));
    return (agree() && agreements.keySet().stream().filter(agreements::get).anyMatch(serves))
        || agreeUnder(generatedBy(whole.elements, symmetry -> keeps(symmetry, estimator)));
  }

  /** The image of a string under a random symmetry of the state. */
  byte[] anyImage(byte[] bits, RandomStream random) {
    return List.copyOf(whole.elements).get(random.below(whole.elements.size())).apply(bits);
  }

  /** Each string is replaced by the image that is most like the first chain's pattern. */
  private boolean agreeUnder(Group group) {
    return agreements.computeIfAbsent(
        group,
        unused -> {
          List<Symmetry> elements = List.copyOf(group.elements);
          double[] pattern = chains.get(0).frequencies(model.sites());
          RandomStream jitter = RandomStream.stream(0, "ties");
          Arrays.setAll(pattern, site -> pattern[site] - 0.5 + JITTER * jitter.gaussian());
          List<double[]> images =
              elements.stream().map(symmetry -> pulledBack(pattern, symmetry)).toList();
          return Agreement.onOccupations(
              chains.stream()
                  .map(
                      chain ->
                          Stream.of(chain.occupations())
                              .map(ones -> folded(ones, elements, images))
                              .toArray(BitSet[]::new))
                  .toList(),
              model.sites());
        });
  }

  private static double[] pulledBack(double[] pattern, Symmetry symmetry) {
    return IntStream.range(0, pattern.length)
        .mapToDouble(site -> symmetry.sign(site) * pattern[symmetry.image(site)])
        .toArray();
  }

  private BitSet folded(BitSet ones, List<Symmetry> elements, List<double[]> patterns) {
    byte[] bits = Bits.of(ones, model.sites());
    int best = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < elements.size(); k++) {
      double[] pattern = patterns.get(k);
      double overlap = 0;
      for (int site = 0; site < bits.length; site++) {
        overlap += (2 * bits[site] - 1) * pattern[site];
      }
      best = overlap > largest ? k : best;
      largest = Math.max(largest, overlap);
    }
    return Bits.ones(elements.get(best).apply(bits));
  }
}
