package groundwalk.method.optimise;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What does not change on the way of an optimisation.
 *
 * @param rate the imaginary time of a full step
 * @param samples for each start, and each of its stages
 * @param heats 1, or 2 for a race with a final
 * @param raceSamples the most that a step of that race takes
 * @param budget null if only the iterations limit it
 * @param sectorsKept the most symmetry sectors that go on from one symmetry to the next
 * @param fitAbove the variance of the local energy above which the result is fitted
 * @param flatteningScale N (|H| / N)^2 for a Jastrow guide, or else infinite; see {@link
 *     Schedule#flattened}
 * @param advice what the user should hear at the first step
 */
record OptimisationPlan(
    List<Starts.Entrant> starts,
    int heats,
    int raceSamples,
    int sectorsKept,
    double rate,
    List<List<Integer>> samples,
    int iterations,
    @Nullable Budget budget,
    double fitAbove,
    double flatteningScale,
    @Nullable String advice)
    implements Serializable {
  /** The steps of a start's turn in the first heat, and in the final if there is one. */
  private static final int TRIAL = 16;

  private static final int FINAL = 32;

  /**
   * The steps of a turn in each heat. A short optimisation spends at most half of its steps there.
   */
  int[] turns() {
    int first = Math.max(1, Math.min(TRIAL, iterations / 2 / starts.size()));
    return heats > 1 && iterations >= 2 * raceSteps(starts.size())
        ? new int[] {first, FINAL}
        : new int[] {first};
  }

  /** The most that a race with a final takes. */
  static int raceSteps(int starts) {
    return TRIAL * starts + FINAL * Math.min(starts, Race.FINALISTS);
  }
}
