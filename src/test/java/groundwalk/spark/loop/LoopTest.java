package groundwalk.spark.loop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.command.Calculations;
import groundwalk.core.Inputs;
import groundwalk.core.Json;
import groundwalk.job.Equilibration;
import groundwalk.job.Job;
import groundwalk.job.Optimiser;
import groundwalk.job.RunLength;
import groundwalk.job.Task;
import groundwalk.job.keys.Settings;
import groundwalk.support.Local;
import groundwalk.support.LocalPool;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The loop, on tasks that only count. */
class LoopTest {
  /** Task n of point p gives the sum 1 / (1 + n + p), and can pause after each unit of time. */
  private record Counting(double target, int mostSums) implements Stage {
    @Override
    public String name() {
      return "counting";
    }

    @Override
    public int points() {
      return 2;
    }

    @Override
    public int tasks(int point) {
      return 21;
    }

    @Override
    public double target(int point) {
      return target;
    }

    @Override
    public double cost(int point) {
      return 1;
    }

    @Override
    public JsonNode toJson() {
      return Json.of(target);
    }

    @Override
    public Opener open(int point) {
      return (number, saved) ->
          new Task() {
            private byte clock = saved == null ? 0 : saved[0];

            @Override
            public boolean advance(double until, BooleanSupplier pause) {
              do {
                clock++;
              } while (clock < until && !pause.getAsBoolean());
              return clock >= until;
            }

            @Override
            public byte[] save() {
              return new byte[] {clock};
            }

            @Override
            public double time() {
              return clock;
            }

            @Override
            public double[] sums() {
              return mostSums == 0 ? new double[0] : new double[] {1.0 / (1 + number + point)};
            }
          };
    }
  }

  private static class Pool extends LocalPool {
    final List<Double> checkpoints = new ArrayList<>();
    final int cores;

    Pool(Stage stage, int cores) {
      super(stage);
      this.cores = cores;
    }

    @Override
    protected int cores() {
      return cores;
    }

    @Override
    public void checkpoint(Stage stage) {
      checkpoints.add(stage.target(0));
    }
  }

  private static Counting doubled(Counting stage) {
    return new Counting(Math.min(8, 2 * stage.target), stage.mostSums);
  }

  @Test
  void tasksMeetOnlyOnceAllHaveArrivedHoweverOftenTheyPause() {
    Counting first = new Counting(2, 0);
    Pool pool = new Pool(first, 1);
    List<Double> met = new ArrayList<>();
    Loop.End<Counting> end =
        new Loop(0, () -> 1e9, () -> false)
            .run(
                first,
                pool,
                stage -> {
                  met.add(stage.target);
                  ((GatheredPool) pool)
                      .states(1)
                      .forEach(state -> assertEquals(stage.target, state[0]));
                  return doubled(stage);
                },
                stage -> {});
    assertTrue(end.finished());
    assertEquals(List.of(2.0, 4.0, 8.0), met);
    assertEquals(List.of(2.0, 4.0, 4.0, 8.0, 8.0, 8.0, 8.0), pool.checkpoints);
  }

  @Test
  void aStopEndsAfterOneRoundWithACheckpointOfTheNextStage() {
    Counting first = new Counting(2, 0);
    Pool pool = new Pool(first, 1);
    assertEquals(
        new Loop.End<>(new Counting(4, 0), false),
        new Loop(1e9, () -> 1e9, () -> true).run(first, pool, LoopTest::doubled, stage -> {}));
    assertEquals(List.of(4.0), pool.checkpoints);
  }

  @Test
  void sumsAreWholeAndHaveTheSameDigitsOnAnyNumberOfCores() {
    Counting stage = new Counting(3, 1);
    Set<Double> sums = new HashSet<>();
    for (int cores : new int[] {1, 2, 3, 7, 100}) {
      GatheredPool pool = new Pool(stage, cores);
      pool.advance(stage, 0);
      assertEquals(0, pool.unfinished(stage));
      sums.add(pool.found(1).sums()[0]);
    }
    assertEquals(1, sums.size());
    assertEquals(
        IntStream.rangeClosed(2, 22).mapToDouble(k -> 1.0 / k).sum(),
        sums.iterator().next(),
        1e-14);
  }

  /** Each has more than 1,000 parameters, and so half a million sums. */
  @Test
  void largeOptimisationsOfASweepTakeTurns() {
    List<Optimiser> optimisers =
        Calculations.OPTIMISE
            .begin(
                Local.settings(
                    "model=ising lattice=chain boundary=open cells=16,17 ansatz=rbm hidden-density=4 iterations=1 batch=1300"),
                Inputs.NONE)
            .optimisers();
    Optimising first = Optimising.of(() -> optimisers, Json.object());
    assertEquals(List.of(16, 0), List.of(first.tasks(0), first.tasks(1)));
    LocalPool pool = new LocalPool(first);
    assertEquals(
        Set.of("state-16.npz", "state-17.npz"),
        LocalPool.LOOP
            .run(first, pool, stage -> stage.exchange(pool), stage -> {})
            .stage()
            .results()
            .keySet());
  }

  @Test
  void aPlanIsReadBackAsItWasWritten() {
    Settings settings = Calculations.RUN.resolve(Local.settings("sites=8 time=5"), Inputs.NONE);
    Job job = Job.of(Calculations.RUN.restore(settings, Inputs.NONE), List.of());
    Plan plan = new Plan(List.of(Equilibration.trusting(3)), List.of(new RunLength(40, 7, 10)));
    JsonNode json =
        Json.parse("{\"points\":" + plan.toJson(job) + "}").orElseThrow().path("points");
    assertEquals(plan, Plan.of(job, settings, Plan.equilibrations(json), json));
  }
}
