package groundwalk.bench;

import static groundwalk.bench.MarkdownTable.times;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * What each command's rounds cost as their tasks grow in number, and what that predicts for a
 * cluster.
 */
final class Scaling {
  private static final List<Integer> TASKS = List.of(2, 16, 128);
  private static final String LATTICE = " --model heisenberg --lattice square --cells 10x10";

  /** The length of the job on the cluster. */
  private static final double SECONDS = 600;

  /** In so long a job, with the default interval. */
  private static final int CHECKPOINTS = 5;

  /** Assumed, in bytes a second: the driver has 10 Gbit/s, and each core an eighth of that. */
  private static final double DRIVER_BANDWIDTH = 1.25e9;

  private static final double CORE_BANDWIDTH = DRIVER_BANDWIDTH / 8;

  /**
   * One command at each number of tasks.
   *
   * @param count how many of its rounds the job has, from a round at the most tasks
   */
  private record Command(
      String name,
      String round,
      List<EventLog.Round> rounds,
      List<Double> once,
      ToDoubleFunction<EventLog.Round> count) {
    /** On a line through the two larger measurements, which is never taken to fall. */
    private static double at(int tasks, IntToDoubleFunction measured) {
      double slope =
          Math.max(0, measured.applyAsDouble(2) - measured.applyAsDouble(1))
              / (TASKS.get(2) - TASKS.get(1));
      return measured.applyAsDouble(2) + slope * (tasks - TASKS.get(2));
    }

    /** The seconds that one round adds to the work, with a task on each core. */
    double overhead(int cores) {
      // A leg's bytes grow with its island's walkers.
      double growth = round.equals("leg") ? (double) USUAL_ISLAND / ISLAND : 1;
      return at(
          cores,
          k ->
              rounds.get(k).serial()
                  + growth * rounds.get(k).toDriver() / DRIVER_BANDWIDTH
                  + growth
                      * (rounds.get(k).shipping() + rounds.get(k).moved() / CORE_BANDWIDTH)
                      / TASKS.get(k));
    }

    /**
     * Of a job whose work takes so long on each core. Takes what a checkpoint costs, where that is
     * not its round.
     */
    double efficiency(int cores, Command checkpoints) {
      double lost =
          at(cores, once::get)
              + count.applyAsDouble(rounds.get(2)) * overhead(cores)
              + (round.equals(checkpoints.round) ? 0 : CHECKPOINTS * checkpoints.overhead(cores));
      return SECONDS / (SECONDS + lost);
    }
  }

  /** The walkers of a measured island, and those that a task has by default on this lattice. */
  private static final int ISLAND = 1024;

  private static final int USUAL_ISLAND = 6400;

  private Scaling() {}

  static void rounds(Rig rig, MarkdownTable table) {
    rig.submit("project" + LATTICE + " --walkers 64 --time 1");
    Path guide = rig.lastFolder();
    rig.submit(
        "optimise"
            + LATTICE
            + " --j2 0.5 --ansatz pair --fermion-boundary ap --iterations 30 --time 10");
    Path pair = rig.lastFolder();
    EventLog.Round usual =
        new EventLog(
                rig,
                "--master local[1]",
                "project --state %s --burn-in 32 --chains 1 --population-tasks 2 --walkers %d --time 64"
                    .formatted(guide, 2 * USUAL_ISLAND))
            .round("leg");
    double usualLeg = usual.running() / 2;
    table.header(
        "command",
        "round",
        "tasks",
        "serial ms",
        "ms of shipping in a task",
        "kB to the driver",
        "kB shuffled or stored",
        "serial seconds outside the rounds");
    List<Command> commands =
        List.of(
            measure(
                rig,
                table,
                "run",
                "checkpoint",
                "sampling",
                round -> CHECKPOINTS,
                tasks ->
                    "--state %s --burn-in 10 --checkpoint-every 0.2 --chains %d --time %d"
                        .formatted(pair, tasks, 4000 + 16_000 / tasks)),
            measure(
                rig,
                table,
                "optimise",
                "step",
                "optimisation",
                round -> 600,
                tasks ->
                    LATTICE.strip()
                        + " --j2 0.5 --ansatz pair --fermion-boundary ap --iterations 12 --batch 8000 --time 1 --burn-in 0 --chains "
                        + tasks),
            measure(
                rig,
                table,
                "project",
                "leg",
                "leg",
                round -> SECONDS / usualLeg,
                tasks ->
                    "--state %s --burn-in 8 --chains 1 --population-tasks %d --walkers %d --time %d"
                        .formatted(guide, tasks, ISLAND * tasks, 10 + 256 / tasks)),
            measure(
                rig,
                table,
                "lanczos",
                "checkpoint",
                "sampling",
                round -> CHECKPOINTS,
                tasks ->
                    "--state %s --burn-in 1 --checkpoint-every 1 --chains %d --time %d"
                        .formatted(pair, tasks, 8 + 512 / tasks)));
    table.paragraph("Estimated from these, for a job with ten minutes of work on each core:");
    table.header("command", "rounds", "speed-up on 100 cores", "on 1,000 cores");
    for (Command each : commands) {
      table.row(
          "`" + each.name + "`",
          (int) each.count.applyAsDouble(each.rounds.get(2)),
          times(100 * each.efficiency(100, commands.get(0))),
          times(1000 * each.efficiency(1000, commands.get(0))));
    }
  }

  private static Command measure(
      Rig rig,
      MarkdownTable table,
      String name,
      String kind,
      String rdd,
      ToDoubleFunction<EventLog.Round> count,
      IntFunction<String> flags) {
    List<EventLog.Round> rounds = new ArrayList<>();
    List<Double> once = new ArrayList<>();
    for (int tasks : TASKS) {
      EventLog log =
          new EventLog(
              rig,
              "--master local[1] --conf spark.default.parallelism=" + tasks,
              name + " " + flags.apply(tasks));
      EventLog.Round round = log.round(rdd);
      rounds.add(round);
      once.add(log.once(rdd));
      table.row(
          "`" + name + "`",
          kind,
          tasks,
          1e3 * round.serial(),
          1e3 * round.shipping() / tasks,
          round.toDriver() / 1e3,
          round.moved() / 1e3,
          log.once(rdd));
    }
    return new Command(name, kind, rounds, once, count);
  }
}
