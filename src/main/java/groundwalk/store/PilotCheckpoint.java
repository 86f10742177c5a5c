package groundwalk.store;

import groundwalk.method.Survey;
import groundwalk.spark.Progress;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the pilot stands.
 *
 * @param found the surveys that are settled, by point
 * @param chains those of the other points
 */
public record PilotCheckpoint(Map<Integer, Survey> found, List<Entry> chains) {
  private static final String NAME = "pilot.json";

  /** One chain on its way to this length; no bytes if it has not begun. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Entry(int point, int number, double length, byte[] leg) {}

  public static Optional<PilotCheckpoint> read(Location run, Progress progress) {
    return Sealed.read(run, NAME, progress).map(json -> Json.as(PilotCheckpoint.class, json));
  }

  public void write(Location run) {
    Sealed.write(run, NAME, Json.of(this));
  }

  public static void delete(Location run) {
    Sealed.folder(run).delete(NAME);
  }
}
