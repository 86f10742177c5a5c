package groundwalk.job;

import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** One parameter point of a job: how to start its simulations, and what to make of their traces. */
public interface Method extends Serializable {
  Label label(int point);

  List<String> observables();

  Pace pace();

  /** The measured time that these settings ask of each simulation; refused if it is too long. */
  double length(Settings settings);

  /** A bound on what this point stores. */
  double storedBytes();

  boolean storesSamples();

  /** Nothing if it is too small to matter. */
  default Optional<Footprint> footprint() {
    return Optional.empty();
  }

  /**
   * The tasks over which each simulation is spread. With more than one it must be a {@link Spread}.
   */
  default int parts() {
    return 1;
  }

  /** The time that a simulation spends on itself before its burn-in. */
  default double warmUp() {
    return 0;
  }

  Pilot pilot();

  Simulation start(int number, Equilibration equilibration);

  Simulation restore(int number, byte[] state);

  /**
   * The rows of one observable. Takes what each simulation has found, in the order of their
   * numbers.
   */
  List<Result> estimates(
      int observable, Equilibration equilibration, List<Measured> measured, Effort total);

  /** The columns that name a parameter point, with which every table of a run starts. */
  record Label(int point, int sites, String sampler, double noise) implements Serializable {}

  /**
   * How a point's clock runs.
   *
   * @param timeUnit in which a simulation changes noticeably
   * @param longest the time beyond which the clock loses precision
   * @param cost very roughly, the CPU seconds in a unit of time
   * @param mixes false if no length will do
   * @param targetError infinite if there is none
   * @param patience without a target error, the time up to which unconverged estimates get more
   */
  record Pace(
      boolean countsSteps,
      double timeUnit,
      double longest,
      double cost,
      boolean mixes,
      double targetError,
      double patience) {
    public Key lengthKey() {
      return countsSteps ? Keys.STEPS : Keys.TIME;
    }

    /** Whether a target error may take the simulations beyond their first length. */
    public boolean openEnded() {
      return Double.isFinite(targetError);
    }
  }
}
