package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.job.RareStates;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.Sampler;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Displaced;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sums what the unlikely states near some typical ones add to each observable's mean. It walks
 * downhill in |psi|, a random share of the ways at each step. Beyond the first step, a move counts
 * only by how much the move before has changed its effect, since the rest is that of the first
 * step.
 */
final class RareNeighbours {
  /** Each step down cuts the odds at least 16 times, so this many reach below one in a million. */
  private static final int DEEPEST = 5;

  /** Below this, the squares of a state's local values overflow. */
  private static final double LEAST_ODDS = 1e-100;

  /** Likelier neighbours are seen by any run that is long enough to be trusted. */
  private static final double LARGEST_ODDS = 1.0 / 16;

  /** Roughly the operations that one pilot chain spends on this. */
  private static final double BUDGET = 2e6;

  /** The chains add their own points, so more for each would change little. */
  private static final int MOST_POINTS = 8;

  /**
   * However dear they are, so many neighbours are looked at: fewer would miss whole kinds of move.
   */
  private static final int FEWEST_NEIGHBOURS = 64;

  /** A step tries as many moves as one state has, but a tiny system can afford this many. */
  private static final int AMPLE_TRIES = 32;

  /** By observable and class, as in {@link RareStates}, averaged over the points. */
  final double[][] shifts;

  final double[][] squares;

  /** Of the energy alone. */
  final double[] variances = new double[RareStates.CLASSES];

  /** How many states to look around. */
  final int points;

  /** How many moves are tried at each step. */
  private final double tries;

  /** A state on the way down, standing for {@code count} like it. */
  private record Step(Walker walker, @Nullable Walker parent, double odds, double count) {}

  RareNeighbours(Model model, List<Estimator> observables) {
    shifts = new double[observables.size()][RareStates.CLASSES];
    squares = new double[observables.size()][RareStates.CLASSES];
    double cost =
        observables.stream()
            .mapToDouble(
                observable ->
                    model.sites()
                        * (1.0 + observable.operator().map(Operator::connections).orElse(0L)))
            .sum();
    double neighbours = Math.max(FEWEST_NEIGHBOURS, BUDGET / cost);
    double connections = 1.0 + model.hamiltonian().connections();
    points = (int) Math.max(1, Math.min(MOST_POINTS, neighbours / connections));
    tries = Math.min(Math.max(AMPLE_TRIES, connections), neighbours / points);
  }

  void lookAround(
      Ensemble ensemble, List<Estimator> observables, List<Walker> replicas, RandomStream random) {
    List<Step> top = List.of(new Step(replicas.get(0), null, 1, 1));
    List<Integer> all = IntStream.range(0, observables.size()).boxed().toList();
    Downhill downhill = new Downhill(ensemble, observables, replicas, random);
    List<Step> level = top;
    for (int depth = 1; depth <= DEEPEST && !level.isEmpty(); depth++) {
      level = rarest(downhill.below(level, ensemble.process().model().hamiltonian(), all));
    }
    // An operator's estimator also has its peaks at the near-zeros to which it leads itself.
    for (int k : all) {
      if (!observables.get(k).isBounded() && !observables.get(k).isEnergy()) {
        downhill.below(top, observables.get(k).operator().orElseThrow(), List.of(k));
      }
    }
  }

  /** The likelier ones turn up among the typical states themselves, and are looked around there. */
  private static List<Step> rarest(List<Step> level) {
    double[] weight = {0};
    return level.stream()
        .sorted(Comparator.comparingDouble(Step::odds))
        .takeWhile(step -> (weight[0] += step.odds * step.count) < LARGEST_ODDS)
        .toList();
  }

  private final class Downhill {
    private final Ensemble ensemble;
    private final List<Estimator> observables;
    private final List<Walker> replicas;
    private final Walker base;
    private final RandomStream random;
    private final MutableComplex ratio = new MutableComplex();

    Downhill(
        Ensemble ensemble,
        List<Estimator> observables,
        List<Walker> replicas,
        RandomStream random) {
      this.ensemble = ensemble;
      this.observables = observables;
      this.replicas = replicas;
      base = replicas.get(0);
      this.random = random;
    }

    List<Step> below(List<Step> level, Operator moves, List<Integer> counted) {
      double share = Math.min(1, tries / level.size() / moves.connections());
      Map<BitSet, Step> next = new LinkedHashMap<>();
      for (Step from : level) {
        moves.connect(
            from.walker.bits().clone(),
            new Flips(base.bits().length),
            (flips, re, im) -> {
              if (random.uniform() >= share) {
                return;
              }
              from.walker.ratio(flips, ratio);
              double odds = from.odds * ratio.norm();
              double rate = from.odds * GenericDynamics.rate(re, im, ratio);
              if (ratio.norm() < LARGEST_ODDS && odds > LEAST_ODDS) {
                Step to =
                    new Step(moved(from.walker, flips), from.walker, odds, from.count / share);
                if (next.putIfAbsent(Bits.ones(to.walker.bits()), to) == null) {
                  add(from, to, flips, rate, Math.hypot(re, im), counted);
                }
              }
            });
      }
      return List.copyOf(next.values());
    }

    private void add(
        Step from, Step to, Flips flips, double rate, double entry, List<Integer> counted) {
      MarkovProcess process = ensemble.process();
      Walker parent = from.parent;
      if (parent != null) {
        parent.ratio(flips, ratio);
      }
      Walker sibling = parent != null && ratio.norm() > 0 ? moved(parent, flips) : null;
      for (int k : counted) {
        Estimator observable = observables.get(k);
        double value = value(observable, to.walker);
        double change = value - value(observable, from.walker);
        if (parent != null && sibling != null) {
          change -= value(observable, sibling) - value(observable, parent);
        }
        change = Math.min(Math.abs(change), Math.abs(value - value(observable, base)));
        double spacing = observable.spacing(ensemble.measurement(), base);
        boolean seesJumps = spacing == 0 && process.sampler() == Sampler.CTMC;
        // Near a node the chain comes by many moves, as often as it leaves.
        double flow =
            seesJumps && !observable.isBounded()
                ? to.odds * escape(to.walker, Rates.FIXED_NODE)
                : rate;
        double visits =
            Math.max(to.odds / Math.max(spacing, process.timeUnit()), seesJumps ? flow : 0);
        double shift = observable.replicas() * to.odds * change;
        if (Double.isFinite(shift)) {
          int rarity = RareStates.classOf(visits * process.timeUnit());
          shifts[k][rarity] += shift * to.count / points;
          squares[k][rarity] += shift * shift / visits * to.count / points;
          if (observable.isEnergy() && parent == null) {
            // Many typical states border on this one, and each counts its share of the ways in.
            double share = entry / (Math.sqrt(to.odds) * escape(to.walker, Rates.OPEN));
            variances[rarity] += share * shift * change * to.count / points;
          }
        }
      }
    }

    private double escape(Walker from, Rates rates) {
      GuidedDynamics dynamics =
          new GenericDynamics(ensemble.process().model().hamiltonian(), from, rates);
      dynamics.plan(random, new Flips(from.bits().length));
      return dynamics.totalRate();
    }

    private double value(Estimator estimator, Walker first) {
      return estimator.value(
          replicas.size() == 1 ? List.of(first) : List.of(first, replicas.get(1)));
    }

    private Walker moved(Walker from, Flips flips) {
      byte[] bits = from.bits().clone();
      flips.applyTo(bits);
      Flips difference = new Flips(bits.length).setDifference(base.bits(), bits);
      return difference.count() == 0 ? base : new Displaced(base, difference);
    }
  }

  /** The mean over the chains in each class, without the zeros at the end. */
  static List<Double> averages(
      List<PilotChain> chains, Function<RareNeighbours, double[]> classes) {
    List<Double> averages = new ArrayList<>();
    for (int k = RareStates.CLASSES - 1; k >= 0; k--) {
      double sum = 0;
      for (PilotChain chain : chains) {
        sum += classes.apply(chain.rare())[k];
      }
      if (sum > 0 || !averages.isEmpty()) {
        averages.add(0, sum / chains.size());
      }
    }
    return averages;
  }
}
