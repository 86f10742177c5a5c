package groundwalk.job;

/** Hears how a run is going. Calls may come from any thread. */
public interface Progress {
  Progress SILENT = warning -> {};

  void warn(String warning);

  /** The fraction of the stage runs from 0 to 1, and is NaN if its length is unknown. */
  default void update(String stage, double fraction) {}

  /** For a stage of unknown length: what it has found so far. */
  default void show(String stage, String finding) {}

  default boolean isShown() {
    return false;
  }

  /** The estimates so far, to stand beside the fraction. */
  default void soFar(String estimates) {}
}
