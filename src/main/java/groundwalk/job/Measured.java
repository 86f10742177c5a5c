package groundwalk.job;

import groundwalk.statistics.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What one simulation has found for one observable: time series and plain arrays, each under a
 * name.
 */
public record Measured(Map<String, Trace> traces, Map<String, double[]> arrays) {
  /** Empty, and keeps the order in which it is filled. */
  public static Measured empty() {
    return new Measured(new LinkedHashMap<>(), new LinkedHashMap<>());
  }

  /** The series of one name, from each simulation in turn. */
  public static List<Trace> traces(List<Measured> all, String name) {
    return all.stream().map(own -> Objects.requireNonNull(own.traces.get(name), name)).toList();
  }

  public static List<double[]> arrays(List<Measured> all, String name) {
    return all.stream().map(own -> Objects.requireNonNull(own.arrays.get(name), name)).toList();
  }
}
