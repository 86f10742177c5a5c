package groundwalk.job;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What an observable's mean owes to states that a run may never visit.
 *
 * <p>Far states are estimated by the excursion that a chain makes when it starts there: a run that
 * saw no such excursion may have missed two. Rare neighbours of typical states are estimated from
 * their amplitudes, in classes by how often they are visited.
 *
 * @param excursion the largest time integral of the observable less its mean, from a far start
 * @param shifts for each class, the sum of odds times the size of the observable's change
 * @param squares for each class, the sum of that product's square over the rate of visits
 * @param variances for each class, the sum of odds times the change's square
 */
public record RareStates(
    double excursion, List<Double> shifts, List<Double> squares, List<Double> variances)
    implements Serializable {
  public static final RareStates NONE = new RareStates(0, List.of(), List.of(), List.of());

  /** Class k is visited at most 4^-k times in a time unit; the last takes all that are rarer. */
  public static final int CLASSES = 20;

  /** A class that is visited more often than this shows in the run's own error. */
  static final int FEW_VISITS = 32;

  /**
   * A run sees none of the events of which two are expected once in seven times, so it may well
   * have missed two.
   */
  public static final int MISSED_EVENTS = 2;

  public static int classOf(double visitsPerUnit) {
    return (int) Math.max(0, Math.min(CLASSES - 1, -Math.log(visitsPerUnit) / Math.log(4)));
  }

  /** The variance in the states that a run of this total time, in time units, will hardly visit. */
  public double unseenVariance(double units) {
    return IntStream.range(0, variances.size())
        .filter(k -> units < Math.pow(4, k))
        .mapToDouble(variances::get)
        .sum();
  }

  /**
   * The least variance that the missed excursions would add to a run of this total time, if none
   * lasts longer than {@code duration}.
   */
  public double varianceOfFarStates(double time, double duration) {
    return duration > 0 ? MISSED_EVENTS * excursion * excursion / duration / time : 0;
  }

  /**
   * The weights of a projection, and not the length of its stay, say what a far state adds to the
   * energy.
   */
  public RareStates withoutFarStates() {
    return new RareStates(0, shifts, squares, variances);
  }

  /**
   * The least error that a run of this total time can claim: the missed excursions over the time,
   * and for each seldom visited class its whole shift or its Poisson error, whichever is smaller.
   */
  public double floor(double time) {
    double floor = MISSED_EVENTS * excursion / time;
    for (int k = 0; k < shifts.size(); k++) {
      // The states of a class count together, each as far as it changes the observable.
      double visits = shifts.get(k) * shifts.get(k) / squares.get(k) * time;
      if (visits < FEW_VISITS) {
        floor += Math.min(shifts.get(k), Math.sqrt(MISSED_EVENTS * squares.get(k) / time));
      }
    }
    return floor;
  }
}
