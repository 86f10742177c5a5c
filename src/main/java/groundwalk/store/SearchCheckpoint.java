package groundwalk.store;

import groundwalk.method.Search;
import groundwalk.spark.Progress;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Where a search stands, with all its steps so far. It is one small file, replaced whole. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SearchCheckpoint(
    byte[] position, List<byte[]> workers, List<Search.Iteration> iterations) {

  private static String name(int point) {
    return "search-" + point + ".json";
  }

  public static Optional<SearchCheckpoint> read(Location run, int point, Progress progress) {
    return Sealed.read(run, name(point), progress)
        .map(json -> Json.as(SearchCheckpoint.class, json));
  }

  /** The last stored step of a run's searches. */
  public static Optional<Search.Iteration> latest(Location run) {
    return IntStream.iterate(0, point -> point + 1)
        .mapToObj(point -> read(run, point, Progress.SILENT))
        .takeWhile(Optional::isPresent)
        .flatMap(checkpoint -> checkpoint.orElseThrow().iterations.stream())
        .reduce((earlier, later) -> later);
  }

  public void write(Location run, int point) {
    Sealed.write(run, name(point), Json.of(this));
  }
}
