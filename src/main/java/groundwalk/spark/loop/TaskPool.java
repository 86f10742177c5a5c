package groundwalk.spark.loop;

/** Holds the tasks of a stage, and runs them somewhere. */
public interface TaskPool {
  /** How many have yet to reach this stage's targets. */
  long unfinished(Stage stage);

  /**
   * One round: it takes about so many seconds of wall time, or less if the tasks reach their
   * targets.
   */
  void advance(Stage stage, double seconds);

  /** Makes sure that a later run can go on from here. */
  void checkpoint(Stage stage);
}
