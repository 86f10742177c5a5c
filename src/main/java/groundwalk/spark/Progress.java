package groundwalk.spark;

/** Hears how a run is going. Calls may come from any thread. */
public interface Progress {
  Progress SILENT = (stage, fraction) -> {};

  /**
   * @param fraction of the stage, from 0 to 1; NaN if its length is unknown
   */
  void update(String stage, double fraction);
}
