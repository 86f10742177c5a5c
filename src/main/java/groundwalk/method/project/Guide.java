package groundwalk.method.project;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.job.Warning;
import groundwalk.method.chain.Trajectory;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.ClassicalOrder;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.Valley;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.state.Walker;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A model made ready for projection.
 *
 * @param model with the known signs, where H has no sign problem
 * @param exact whether the ground state of F is that of H
 * @param holdsGroundState false if a sector that the job leaves open might lie lower
 * @param doubt why the ground state may lie in a valley that no walker visits, if it may
 * @param ceiling an energy that an exact result must reach
 * @param step the time between resamplings, a power of two
 * @param jumpRate roughly
 * @param energy the median of the local energy, roughly
 */
public record Guide(
    Model model,
    boolean exact,
    boolean holdsGroundState,
    @Nullable Warning doubt,
    double ceiling,
    double step,
    double jumpRate,
    double energy,
    List<String> caveats)
    implements Serializable {
  /** Enough to make up for a walker's coming back into the cache. */
  private static final int JUMPS_IN_A_STEP = 16;

  /** Takes whether its pace is measured in its own valley, which stored runs did not always do. */
  static Guide of(Model given, boolean inOwnValley) {
    if (given.hamiltonian().connections() == 0) {
      throw new BadInputException(
          "this Hamiltonian has no moves, so there is nothing to project; use run with --state exact");
    }
    SignRule rule =
        !given.known().isGroundState()
                && given.hamiltonian() instanceof PauliSum sum
                && sum.isReal()
            ? SignRule.of(sum)
            : null;
    Model model =
        rule != null
                && rule.cures()
                && rule.liesIn(
                    given.quantumNumbers(),
                    given.state().randomStart(RandomStream.stream(0, "sector")))
            ? new SignFreeModel(
                given, rule.sites().stream().collect(BitSet::new, BitSet::set, BitSet::or))
            : given;
    List<String> caveats = new ArrayList<>(InputChecks.aboutTheInput(given));
    boolean exact = given.known().isGroundState();
    double ceiling =
        given.classical().map(ClassicalOrder::ceiling).orElse(Double.POSITIVE_INFINITY);
    if (model instanceof SignFreeModel) {
      GuideSupport reach = new GuideSupport(given);
      exact = !reach.hasWalls(model.state());
      ceiling = Math.min(ceiling, reach.lowestEnergy());
      if (!exact) {
        caveats.add(
            "The Hamiltonian leads to zeros of the guide. No walker passes them, so the energy is only an upper bound.");
      } else if (given.unaskedSector().isEmpty() && !given.hasAllCharges() && reach.hasZeros()) {
        caveats.add(
            "The guide is zero outside a part that the Hamiltonian never leaves, so the results describe that part.");
      }
    }

    given
        .rivalSector()
        .ifPresent(
            ones ->
                caveats.add(
                    "The ground state may lie in another sector, so the energy is only an upper bound: try --ones %d, and go on to neighbouring numbers while the energy falls."
                        .formatted(ones)));
    Pace pace = pace(model, inOwnValley);
    double unit = model.timeUnit();
    double step =
        Math.min(unit / 4, Math.min(JUMPS_IN_A_STEP / pace.jumpRate, 0.5 / pace.deviation));
    return new Guide(
        model,
        exact,
        given.rivalSector().isEmpty()
            && (!given.hasAllCharges() || given.classical().orElseThrow().holdsGroundState()),
        exact ? hiddenValley(given).orElse(null) : null,
        ceiling,
        Numbers.powerOfTwoAtMost(Math.max(unit / 256, step)),
        pace.jumpRate,
        pace.energy,
        caveats);
  }

  /** Nothing in a run shows such a valley, since the walkers never get there. */
  private static Optional<Warning> hiddenValley(Model model) {
    return model
        .classical()
        .filter(order -> !model.known().isGroundState())
        .flatMap(order -> order.valleys().hiddenBy(model.state()))
        .map(
            valley ->
                new Warning(
                    Warning.Kind.SUSPECT,
                    "The guide all but rules out another valley, whose energy may be lower. Compare with a projection from --start %s, without --state; the lower energy is the ground state's."
                        .formatted(Bits.format(valley.likeliest()))));
  }

  /** The jump rate, and the local energy's median and standard deviation. */
  private record Pace(double jumpRate, double energy, double deviation) {}

  /** From a short chain that is always the same. */
  private static Pace pace(Model model, boolean inOwnValley) {
    RandomStream random = RandomStream.stream(0, "pace");
    GuidedDynamics dynamics =
        model.guided(start(model, inOwnValley, random), KernelChoice.AUTO, Rates.FIXED_NODE);
    Trajectory path = new Trajectory(dynamics, random, 0);
    double length =
        model.timeUnit()
            * Math.max(4, Math.min(256, 1e8 / model.sites() / model.nanoseconds(true)));
    SummaryStatistics rates = new SummaryStatistics();
    DescriptiveStatistics energies = new DescriptiveStatistics();
    for (int instant = 1; instant <= 512; instant++) {
      path.run(length * instant / 512, 1 << 20, null);
      if (instant > 256) {
        rates.addValue(dynamics.totalRate());
        energies.addValue(dynamics.localEnergy());
      }
    }
    return new Pace(rates.getMean(), energies.getPercentile(50), energies.getStandardDeviation());
  }

  /** From a random string, the chain of an ordered state could freeze on its way. */
  private static byte[] start(Model model, boolean inOwnValley, RandomStream random) {
    return model
        .classical()
        .map(
            order ->
                order
                    .valleys()
                    .favouredBy(model.state())
                    .filter(own -> inOwnValley)
                    .map(Valley::likeliest)
                    .orElse(order.likeliest()))
        .filter(bits -> model.isVariational() && !model.state().isNegligible(bits))
        .orElseGet(() -> model.state().randomStart(random));
  }

  /** The walker of {@link Model#guided}, as observables must see it. */
  Walker view(Walker walker) {
    return model instanceof SignFreeModel signFree ? signFree.state().view(walker) : walker;
  }

  /** Very roughly, the CPU seconds of one walker in a unit of time. */
  public double cost() {
    return 1e-9 * (jumpRate + 1 / step) * model.nanoseconds(true);
  }

  /** What one walker's caches and rates take. */
  double walkerBytes() {
    return 1000 + model.state().walkerBytes() + 32.0 * model.hamiltonian().connections();
  }
}
