package groundwalk.method.optimise;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.chain.Trajectory;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.commons.math3.util.MathArrays;

/**
 * Lets the Neel order of a Jastrow guide leave the XY plane.
 *
 * <p>With M the staggered sum of the Pauli matrices, a singlet has {@code <M_z^2> = <M^2> / 3}. A
 * Jastrow state has far less, so a walker whose order turns towards Z leaves very many descendants.
 * The fit does not mend that, since its populations are too small to follow so slow a turn. So the
 * guide is multiplied by exp(e M_z^2 / 2), with e found by Newton's method. That widens a single
 * mode, which costs little even where the ground state has no order.
 *
 * @param signs of the two sublattices
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OrderAxis(PauliSum hamiltonian, double[] signs) implements Serializable {
  /**
   * The share of the singlet's value that is aimed at. A Jastrow factor describes order along Z
   * poorly, so the rest would cost the most variance.
   */
  private static final double AIM = 0.7;

  private static final int ITERATIONS = 6;

  /**
   * Each is a jump for every site after the last. They give the mean of M_z^2 to a few per cent.
   */
  private static final int SAMPLES = 3000;

  /** The random pairs of sites from which each sample estimates M_x^2 + M_y^2. */
  private static final int PAIRS = 8;

  /**
   * Nothing unless the ground state is a singlet, by the theorem of Lieb and Mattis. Takes a rule
   * that cures H.
   */
  static Optional<OrderAxis> of(GroundStateProblem problem, SignRule rule) {
    boolean singlet =
        problem.hamiltonian.bonds().filter(Bonds::isIsotropic).isPresent()
            && !problem.hasFurtherCharges()
            && 2 * rule.sites().size() == problem.sites
            && problem.sector().orElse(-1) == rule.sites().size();
    return singlet
        ? Optional.of(
            new OrderAxis(
                problem.hamiltonian,
                IntStream.range(0, problem.sites)
                    .mapToDouble(site -> rule.sites().contains(site) ? -1 : 1)
                    .toArray()))
        : Optional.empty();
  }

  /** The parameters with that factor, which never narrows the guide. */
  double[] freed(Parametrisation form, double[] parameters, RandomStream random) {
    DoubleFunction<double[]> widened =
        by -> MathArrays.ebeAdd(parameters, MathArrays.scale(by, form.square(signs)));
    double strength = 0;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      strength =
          Math.max(
              0,
              strength
                  + change(
                      new Sector(form.state(widened.apply(strength)), signs.length / 2), random));
    }
    return widened.apply(strength);
  }

  /**
   * Newton's step for the log of the mean of M_z^2, whose slope in e is the variance over the mean.
   */
  private double change(State state, RandomStream random) {
    int sites = signs.length;
    GuidedDynamics dynamics =
        GeneralModel.of(hamiltonian, state)
            .guided(state.randomStart(random), KernelChoice.AUTO, Rates.MODULUS);
    Trajectory path = new Trajectory(dynamics, random, 0);
    path.run(Double.MAX_VALUE, SAMPLES / 16 * sites, null);
    double[] weights = new double[SAMPLES];
    double[] along = new double[SAMPLES];
    double[] across = new double[SAMPLES];
    for (int sample = 0; sample < SAMPLES; sample++) {
      path.run(Double.MAX_VALUE, sites / 2 + random.below(sites), null);
      weights[sample] = 1 / dynamics.totalRate();
      along[sample] = Math.pow(2 * Bits.overlap(Bits.ones(dynamics.walker().bits()), signs), 2);
      across[sample] = across(dynamics.walker(), random);
    }
    double mean = new Mean().evaluate(along, weights);
    double aim = AIM * (mean + new Mean().evaluate(across, weights)) / 3;
    // The slope grows with e, so a long step would overshoot.
    double change =
        Math.min(0.5, StrictMath.log(aim / mean))
            * mean
            / new Variance(false).evaluate(along, weights);
    return Double.isFinite(change) ? change : 0;
  }

  /**
   * The local value of M_x^2 + M_y^2. With Marshall's signs every exchange adds twice the size of
   * its ratio.
   */
  private double across(Walker walker, RandomStream random) {
    int sites = signs.length;
    MutableComplex ratio = new MutableComplex();
    double sum = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
      int i = random.below(sites);
      int j = random.below(sites);
      if (walker.bits()[i] != walker.bits()[j]) {
        walker.ratio(new Flips(2).setPair(i, j), ratio);
        sum += Math.abs(ratio.re);
      }
    }
    return 2 * sites * (1 + sites * sum / PAIRS);
  }
}
