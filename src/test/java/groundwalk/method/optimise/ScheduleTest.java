package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.core.MutableComplex;
import groundwalk.core.TreeSum;
import groundwalk.job.Optimiser;
import groundwalk.support.Local;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of an optimisation, on made-up sums for one parameter. */
class ScheduleTest {
  private static final Starts.Entrant REAL =
      ((StochasticReconfiguration)
              Calculations.OPTIMISE
                  .begin(Local.settings("model=heisenberg lattice=chain cells=4"), Local::file)
                  .optimisers()
                  .get(0))
          .plan()
          .starts()
          .get(0);
  private static final List<Starts.Entrant> ONE_START =
      List.of(
          new Starts.Entrant(
              REAL.form(), REAL.sectors(), "made up", new double[1], REAL.valley(), false));

  private static Schedule descent(double fitAbove) {
    return new Schedule(plan(List.of(100), null, fitAbove));
  }

  private static OptimisationPlan plan(List<Integer> samples, Budget budget, double fitAbove) {
    return new OptimisationPlan(
        ONE_START,
        1,
        100,
        1,
        0.1,
        List.of(samples),
        600,
        budget,
        fitAbove,
        Double.POSITIVE_INFINITY,
        null);
  }

  /**
   * Two workers, whose energies differ by twice the split, with a slope that pushes the parameter
   * up.
   */
  private static StepSums moments(double energy, double split, double deviation) {
    double[] sums =
        TreeSum.of(
            0,
            2,
            worker -> {
              Covariances.Builder own = new Covariances.Builder(1, false, 2);
              for (int sign : new int[] {-1, 1}) {
                MutableComplex local = new MutableComplex();
                local.set(energy + split * (2 * worker - 1) - sign * deviation, 0);
                own.add(1, local, new double[] {sign}, new double[0]);
              }
              return own.finish().sums();
            });
    return StepSums.unpack(1, sums, List.of(), false);
  }

  @Test
  void aFitThatRuinsTheGuideIsUndone() {
    Schedule descent = descent(0);
    while (!descent.isFitting()) {
      descent.advance(moments(-1, 0, 0.01), 0);
    }
    double reached = descent.parameters[0];
    descent.advance(moments(-1, 0, 0.02), 0);
    assertFalse(descent.done);
    descent.advance(moments(-1, 0, 1), 0);
    assertTrue(descent.done);
    assertTrue(descent.parameters[0] < reached && descent.parameters[0] > reached / 2);
  }

  /** The least budget is 200 steps of the first stage, of which the last stage's block takes 50. */
  @Test
  void aDescentThatNeverGetsFlatEndsWithItsBudgetOnMoreSamples() {
    Budget least =
        new Budget(
            0, 4, Local.problem("model=heisenberg lattice=chain cells=4").hamiltonian, false);
    OptimisationPlan plan = plan(List.of(128, 256), least, Double.POSITIVE_INFINITY);
    List<Optimiser.Iteration> steps = new ArrayList<>();
    for (Schedule at = new Schedule(plan);
        !at.done;
        at = ScheduleFormat.read(plan, ScheduleFormat.write(at))) {
      steps.add(at.advance(moments(-1 - 0.01 * steps.size(), 0, 0.01), 0));
    }
    assertEquals(150, steps.stream().filter(step -> step.samples() == 128).count());
    assertEquals(175, steps.size());
    assertTrue(steps.get(174).note().contains("may still fall"));
  }

  /** Only a finalist, whose turn has 32 steps, is known to have a state, and so gets retries. */
  @ParameterizedTest
  @CsvSource({"8, 0", "32, 3"})
  void aSectorThatKeepsFailingLeavesTheRaceToTheOthers(int turn, int retries) {
    Schedule search = descent(Double.POSITIVE_INFINITY);
    search.racesSectors = true;
    search.race =
        new Race(
            List.of(
                Race.Runner.fresh(0, new int[] {0}, search.parameters),
                Race.Runner.fresh(0, new int[] {0}, new double[] {7})),
            0,
            turn);
    for (int retry = 0; retry < retries; retry++) {
      search.advance(moments(Double.NaN, 0, 0.01), 0);
      assertEquals(0, search.parameters[0]);
    }
    assertTrue(search.advance(moments(Double.NaN, 0, 0.01), 0).note().contains("not tried"));
    assertEquals(7, search.parameters[0]);
    assertTrue(search.beginsTrial());
    assertEquals(1, search.control.caution);
  }

  @Test
  void workersInDifferentValleysAreGatheredAndThenTold() {
    Schedule descent = descent(Double.POSITIVE_INFINITY);
    int gatherings = 0;
    List<String> notes = new ArrayList<>();
    while (!descent.done) {
      notes.add(descent.advance(moments(-10, 1, 0.01), 0).note());
      gatherings += descent.gathers ? 1 : 0;
    }
    assertEquals(2, gatherings);
    assertTrue(notes.toString().contains("different valleys"));
  }
}
