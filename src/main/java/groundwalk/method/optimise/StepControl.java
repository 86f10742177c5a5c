package groundwalk.method.optimise;

import groundwalk.core.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Keeps the steps short enough for their linear approximation, and takes back those that fail. */
final class StepControl {
  /** No step moves the state further than this, in the metric of states. */
  private static final double LONGEST_STEP = 0.3;

  /**
   * The metric hardly weighs a parameter that only rare states feel, so no step changes one by more
   * than this.
   */
  private static final double LARGEST_CHANGE = 0.2;

  /** The errors by which each of two energies may be off, before a rise between them counts. */
  private static final double CHANCE = 4;

  /**
   * Of the local energy's standard deviation: the rise that the noise in a sound step can cause.
   */
  private static final double HARMLESS_RISE = 0.25;

  /** Of the energy: the rise that rounding can cause in an exact state. */
  private static final double ROUNDING = 1e-9;

  /** Each good step lengthens the next by this factor, so a halving is forgotten in 35 steps. */
  private static final double RECOVERY = 1.02;

  /**
   * After so many halvings in a row the step is not to blame: chance has set the ceiling too low.
   */
  private static final int FEW_RETRIES = 3;

  /** After so many, a billionth of the step is left. */
  private static final int MOST_RETRIES = 30;

  /** Where the last step came from. */
  double[] before;

  /** The energy there with a margin for chance, which the next must not exceed. */
  double ceiling = Double.POSITIVE_INFINITY;

  /** The share of a full step that is taken. */
  double caution = 1;

  int retries;

  StepControl(double[] start) {
    before = start;
  }

  /** Whether no step has been taken or retried since the energy was last forgotten. */
  boolean isFresh() {
    return hasNoEnergy() && retries == 0;
  }

  /** Whether no step has been accepted since then. */
  boolean hasNoEnergy() {
    return ceiling == Double.POSITIVE_INFINITY;
  }

  /** The next energy will belong to another start or valley, and is not to be compared. */
  void forgetEnergy() {
    ceiling = Double.POSITIVE_INFINITY;
  }

  /** Whether the last step did not clearly raise the energy. */
  boolean accepts(Covariances moments) {
    return moments.energy() - CHANCE * moments.error() <= ceiling;
  }

  /** Makes these parameters, at which the moments were sampled, the ones to step from. */
  void accept(double[] parameters, Covariances moments) {
    before = parameters;
    retries = 0;
    caution = Math.min(1, RECOVERY * caution);
    ceiling =
        moments.energy()
            + CHANCE * moments.error()
            + HARMLESS_RISE * Math.sqrt(moments.variance())
            + ROUNDING * Math.abs(moments.energy());
  }

  /** The imaginary time of the next step, if a full one has this rate. */
  double size(NaturalGradient direction, double rate) {
    return Math.min(rate, LONGEST_STEP / direction.length()) * caution;
  }

  /** The parameters after a step of this size. */
  double[] step(NaturalGradient direction, double size) {
    return IntStream.range(0, before.length)
        .mapToDouble(
            k ->
                before[k]
                    + Math.max(
                        -LARGEST_CHANGE, Math.min(LARGEST_CHANGE, size * direction.change()[k])))
        .toArray();
  }

  /** Whether these parameters keep failing, and there is no step left to take back. */
  boolean hasRetriedInVain(double[] failed) {
    return retries >= FEW_RETRIES && Arrays.equals(before, failed);
  }

  /** The next start is not to pay for the failures of this one. */
  void forgetRetries() {
    caution = Math.scalb(caution, retries);
    retries = 0;
  }

  /** The parameters halfway back from those at which a step has failed. */
  double[] retreat(double[] failed) {
    if (hasRetriedInVain(failed) || ++retries > MOST_RETRIES) {
      throw new BadInputException(
          "the optimisation gets no numbers from this state; try another --ansatz, --seed or --state");
    }
    caution /= 2;
    if (retries > FEW_RETRIES) {
      forgetEnergy();
    }
    return IntStream.range(0, before.length)
        .mapToDouble(k -> before[k] + (failed[k] - before[k]) / 2)
        .toArray();
  }
}
