package groundwalk.method.optimise;

import groundwalk.core.RandomStream;
import groundwalk.method.ansatz.SectorSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rules of the beam search through the symmetry sectors. Each round is a {@link Race} of the
 * eigenvalues of one more symmetry. When no symmetry is left, finals drop the runners one by one.
 */
record SectorBeam(OptimisationPlan plan) {
  /**
   * In standard deviations of the local energy, about three errors of a turn: a symmetry is left
   * out only if it clearly raises the energy.
   */
  private static final double HANDICAP = 0.05;

  /** The noise that a state gets at first, so that it has a part in every sector. */
  private static final double SHAKE = 0.05;

  /**
   * The steps of a turn. A sector in which the state had no weight begins from noise, and needs the
   * longer one to show where it is going.
   */
  private static final int TRIAL = 8;

  private static final int WIDE_TRIAL = 24;

  /** A stored race shows that it is a final only by this length, so no trial may have it. */
  private static final int FINAL = 32;

  /**
   * A state lies above its level by about its variance over the energy of a local excitation. One
   * over that energy is about so many steps of imaginary time.
   */
  private static final double EXCITATION_STEPS = 4;

  /** Those of the runners that have sectors to try, made ready for them. */
  List<Race.Runner> entrants(List<Race.Runner> runners, int iteration) {
    return runners.stream()
        .filter(this::hasBranches)
        .map(
            runner ->
                Race.Runner.fresh(
                    runner.start(),
                    runner.path(),
                    sectors(runner)
                        .shaken(
                            runner.path(),
                            runner.parameters(),
                            SHAKE,
                            RandomStream.stream(iteration, "shake"))))
        .toList();
  }

  /** Each start lies near the levels of some sectors only, so with rivals all finalists enter. */
  boolean takesFinalists(Race.Runner winner) {
    return plan.sectorsKept() > 1 && hasBranches(winner);
  }

  /** The round that follows for these runners; none if one has won, or the iterations run out. */
  Optional<Race> round(List<Race.Runner> runners, int iteration) {
    List<Race.Runner> next = new ArrayList<>();
    boolean branches = false;
    for (Race.Runner runner : runners) {
      SectorSearch sectors = sectors(runner);
      List<int[]> paths = sectors.branches(runner.path());
      branches |= !paths.isEmpty();
      if (paths.isEmpty()) {
        next.add(Race.Runner.fresh(runner.start(), runner.path(), runner.parameters()));
      }
      for (int[] path : paths) {
        next.add(
            Race.Runner.fresh(
                runner.start(), path, sectors.withPartInBranch(path, runner.parameters())));
      }
    }
    int turn = !branches ? FINAL : plan.sectorsKept() > Budget.MOST_RIVALS ? WIDE_TRIAL : TRIAL;
    return (branches || next.size() > 1) && iteration + turn * next.size() < plan.iterations()
        ? Optional.of(new Race(next, 0, turn))
        : Optional.empty();
  }

  /** Its runners have all been sampled in their sectors before. */
  static boolean isFinal(Race round) {
    return round.turn() == FINAL;
  }

  /** What is added to a runner's energy. Takes the deviation of its local energy. */
  static double handicap(int[] path, double deviation) {
    return path[path.length - 1] == 0 ? HANDICAP * deviation : 0;
  }

  /**
   * Takes the runners from the lowest up, and keeps the lowest of each sector. A sector in which
   * the state had little weight begins far up and is still falling, so those behind the first are
   * ranked by how far they may fall. A final drops the last, unless it is heading for a lower level
   * than the first and half the iterations are left.
   */
  List<Race.Runner> goingOn(Race round, List<Race.Runner> rising, int iteration) {
    List<Race.Runner> lowest =
        Race.lowestOfEach(rising, runner -> sectors(runner).describe(runner.path())).toList();
    List<Race.Runner> ranked =
        Stream.concat(
                Stream.of(lowest.get(0)),
                lowest.stream().skip(1).sorted(Comparator.comparingDouble(Race.Runner::promise)))
            .toList();
    boolean undecided =
        2 * iteration < plan.iterations()
            && level(ranked.get(ranked.size() - 1)) < level(ranked.get(0));
    return ranked.stream()
        .limit(isFinal(round) ? round.survivors().size() - (undecided ? 0 : 1) : plan.sectorsKept())
        .toList();
  }

  private double level(Race.Runner runner) {
    return runner.energy() - EXCITATION_STEPS * plan.rate() * Math.pow(runner.deviation(), 2);
  }

  /** What the user should hear if the search ends with this runner. */
  Optional<String> untried(Race.Runner winner) {
    List<String> open = sectors(winner).open(winner.path());
    return open.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The sectors of %s were not tried, and the ground state may lie in another than this state. Raise --%s, or name them with --momentum, --spin-flip and --character."
                .formatted(
                    String.join(", ", open),
                    hasBranches(winner) ? "iterations" : "symmetry-terms"));
  }

  private SectorSearch sectors(Race.Runner runner) {
    return plan.starts().get(runner.start()).sectors();
  }

  private boolean hasBranches(Race.Runner runner) {
    return !sectors(runner).branches(runner.path()).isEmpty();
  }
}
