package groundwalk.method;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * What pilot chains from dispersed starts found out about a point before its run.
 *
 * @param settled false if they never agreed
 * @param mixingTime after which they agreed; zero if it was not looked for or does not matter
 * @param blindSpots one for each observable, or none
 * @param split the signals, by number, that differ between valleys which are mirror images
 * @param starts bit strings in the valleys that matter, if random starts may miss those; or none
 */
public record Survey(
    double burnIn,
    boolean settled,
    double mixingTime,
    List<BlindSpot> blindSpots,
    List<Integer> split,
    List<String> starts)
    implements Serializable {
  /** Format 3 stored neither of the last two. */
  public Survey {
    split = Objects.requireNonNullElse(split, List.of());
    starts = Objects.requireNonNullElse(starts, List.of());
  }

  /** For a point that needs no pilot. */
  public static Survey trusting(double burnIn) {
    return new Survey(burnIn, true, 0, List.of(), List.of(), List.of());
  }

  public BlindSpot blindSpot(int observable) {
    return blindSpots.isEmpty() ? BlindSpot.NONE : blindSpots.get(observable);
  }
}
