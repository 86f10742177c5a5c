package groundwalk.job;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * What pilot chains from dispersed starts found out about a point before its run.
 *
 * @param settled false if they never agreed
 * @param mixingTime after which they agreed; zero if it was not looked for or does not matter
 * @param rareStates one for each estimator, or none
 * @param nearZeros of the guide, for a projection
 * @param split the estimators, by number, that differ between valleys which are mirror images
 * @param starts bit strings in the valleys that matter, if random starts may miss those; or none
 */
public record Equilibration(
    double burnIn,
    boolean settled,
    double mixingTime,
    List<RareStates> rareStates,
    NearZeros nearZeros,
    List<Integer> split,
    List<String> starts)
    implements Serializable {
  /** Older formats lack some of the last three. */
  public Equilibration {
    nearZeros = Objects.requireNonNullElse(nearZeros, NearZeros.NONE);
    split = Objects.requireNonNullElse(split, List.of());
    starts = Objects.requireNonNullElse(starts, List.of());
  }

  /** For a point that needs no pilot. */
  public static Equilibration trusting(double burnIn) {
    return new Equilibration(burnIn, true, 0, List.of(), NearZeros.NONE, List.of(), List.of());
  }

  public RareStates rareStates(int estimator) {
    return rareStates.isEmpty() ? RareStates.NONE : rareStates.get(estimator);
  }
}
