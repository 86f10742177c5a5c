package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.physics.state.Cancellation;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.support.Local;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

/** How runners enter and leave the rounds of the sectors. */
class SectorBeamTest {
  private static final int SITES = 12;

  private static OptimisationPlan plan(String job) {
    return ((StochasticReconfiguration)
            Calculations.OPTIMISE
                .begin(Local.settings("model=heisenberg " + job), Local::file)
                .optimisers()
                .get(0))
        .plan();
  }

  /** The mean-field starts reach this momentum only through their noise, so their terms cancel. */
  @Test
  void aStateWhoseTermsCancelIsHardlyChangedOnItsWayIn() {
    OptimisationPlan plan = plan("lattice=square cells=4x3 j2=0.3 ansatz=pair momentum=1x0");
    List<Race.Runner> entrants =
        new SectorBeam(plan).entrants(new Schedule(plan).fresh(0).toList(), 1);
    assertFalse(entrants.isEmpty());
    for (Race.Runner runner : entrants) {
      Starts.Entrant start = plan.starts().get(runner.start());
      Parametrisation sum = start.sectors().form(runner.path());
      double overlap = overlap(sum.state(start.parameters()), sum.state(runner.parameters()));
      assertTrue(overlap > 0.9, start.origin() + " keeps an overlap of " + overlap);
    }
  }

  @Test
  void aStateWithoutAPartInABranchIsGivenOne() {
    OptimisationPlan plan =
        plan("lattice=chain cells=12 ansatz=jastrow tie-parameters=off symmetry-terms=12");
    Starts.Entrant start = plan.starts().get(0);
    // This state has all its weight at one momentum.
    double[] uniform = new double[start.form().size()];
    List<Race.Runner> runners =
        new SectorBeam(plan)
            .round(List.of(Race.Runner.fresh(0, new int[0], uniform)), 1)
            .orElseThrow()
            .survivors();
    assertTrue(runners.size() > 1);
    for (Race.Runner runner : runners) {
      double remainder =
          Cancellation.remainder(
              new Sector(start.form().state(runner.parameters()), SITES / 2),
              start.sectors().form(runner.path()).state(runner.parameters()));
      assertTrue(remainder >= 1e-3, "the sum keeps " + remainder);
    }
  }

  /** At this rate, a variance of 0.09 stands for a fall of 0.004 more than one of 0.08. */
  @Test
  void aFinalIsRepeatedWhileTheLoserIsHeadingLowerAndThereIsRoom() {
    SectorBeam beam =
        new SectorBeam(
            plan("lattice=chain cells=8 j2=0.3 ansatz=pair learning-rate=0.1 iterations=600"));
    for (int iteration : new int[] {299, 300}) {
      for (double behind : new double[] {0.003, 0.005}) {
        List<Race.Runner> rising =
            List.of(
                new Race.Runner(0, new int[] {1}, new double[0], -3, Math.sqrt(0.08)),
                new Race.Runner(0, new int[] {-1}, new double[0], -3 + behind, Math.sqrt(0.09)));
        assertEquals(
            iteration < 300 && behind < 0.004 ? rising : rising.subList(0, 1),
            beam.goingOn(new Race(rising, 0, 32), rising, iteration));
      }
    }
  }

  /** Of the normalised states, summed over all strings at half filling. */
  private static double overlap(State first, State second) {
    Complex product = Complex.ZERO;
    double firstNorm = 0;
    double secondNorm = 0;
    for (int x = 0; x < 1 << SITES; x++) {
      if (Integer.bitCount(x) == SITES / 2) {
        Complex a = amplitude(first, x);
        Complex b = amplitude(second, x);
        product = product.add(a.conjugate().multiply(b));
        firstNorm += a.abs() * a.abs();
        secondNorm += b.abs() * b.abs();
      }
    }
    return product.abs() / Math.sqrt(firstNorm * secondNorm);
  }

  private static Complex amplitude(State state, int x) {
    MutableComplex log = new MutableComplex();
    state.logAmplitude(Bits.ofIndex(x, SITES), log);
    return new Complex(log.re, log.im).exp();
  }
}
