package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.chain.Chain;
import groundwalk.chain.Ensemble;
import groundwalk.format.Source;
import groundwalk.job.Job;
import groundwalk.job.Point;
import groundwalk.job.Settings;
import groundwalk.observable.Observable;
import groundwalk.stats.Estimate;
import groundwalk.stats.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs jobs without Spark. */
public final class Local {
  private Local() {}

  /** From "key=value key=value". */
  public static Settings settings(String pairs) {
    Map<String, String> byName =
        new LinkedHashMap<>(Map.of("seed", "1", "variance-reduction", "off"));
    for (String pair : pairs.split(" ", -1)) {
      byName.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return Settings.of(byName);
  }

  public static Ensemble ensemble(String pairs) {
    return point(pairs).ensemble();
  }

  public static List<Chain> run(Ensemble ensemble, double burnIn) {
    return IntStream.range(0, ensemble.chains())
        .parallel()
        .mapToObj(
            number -> {
              Chain chain = Chain.start(ensemble, number, burnIn);
              assertTrue(chain.advance(ensemble.time(), () -> false));
              return chain;
            })
        .toList();
  }

  public static List<Trace> traces(List<Chain> chains, Observable observable) {
    return chains.stream().map(chain -> chain.trace(observable)).toList();
  }

  public static Estimate estimate(List<Chain> chains, Observable observable) {
    return Estimate.of(traces(chains, observable), 1e-10 * observable.magnitude());
  }

  public static Point point(String pairs) {
    return Job.of(settings(pairs), Local::file).points().get(0);
  }

  public static Source file(String path) {
    try {
      return Source.of(path, Files.readAllBytes(Path.of(path)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
