package groundwalk.bench;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * What Spark's event log says of a job's rounds. A round lasts from one Spark job over a named RDD
 * to the next.
 */
final class EventLog {
  /**
   * Times are in seconds.
   *
   * @param serial while no task ran, and while the driver launched each task and fetched its result
   * @param shipping in the tasks, on serialisation and the shuffle
   * @param running the rest of the tasks' time
   * @param moved the bytes that went into the shuffle or to storage
   */
  record Round(
      double seconds,
      double serial,
      double shipping,
      double running,
      double toDriver,
      double moved) {
    static Round median(List<Round> all) {
      Function<ToDoubleFunction<Round>, Double> median =
          part -> new Median().evaluate(all.stream().mapToDouble(part).toArray());
      return new Round(
          median.apply(Round::seconds),
          median.apply(Round::serial),
          median.apply(Round::shipping),
          median.apply(Round::running),
          median.apply(Round::toDriver),
          median.apply(Round::moved));
    }
  }

  final Outcome outcome;
  private final List<JsonNode> events;

  /** Takes the options of spark-submit, and the job. */
  EventLog(Rig rig, String options, String job) {
    try {
      Path folder = Files.createTempDirectory(rig.scratch, "events");
      outcome =
          rig.submit(
              "%s --conf spark.eventLog.enabled=true --conf spark.eventLog.compress=false --conf spark.eventLog.rolling.enabled=false --conf spark.eventLog.dir=%s -- %s"
                  .formatted(options, folder.toUri(), job));
      try (Stream<String> lines =
          Files.lines(
              folder.resolve(folder.toFile().list((parent, name) -> !name.startsWith("."))[0]))) {
        events =
            lines
                .filter(line -> line.matches(".{0,30}(JobStart|JobEnd|TaskEnd).*"))
                .<JsonNode>flatMap(line -> Json.parse(line).stream())
                .toList();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Stream<JsonNode> events(String kind) {
    return events.stream().filter(event -> event.path("Event").asText().endsWith(kind));
  }

  private List<JsonNode> jobs(String rdd) {
    return events("JobStart")
        .filter(job -> job.path("Stage Infos").findValuesAsText("Name").contains(rdd))
        .toList();
  }

  private long[] starts(String rdd) {
    return jobs(rdd).stream().mapToLong(job -> job.path("Submission Time").asLong()).toArray();
  }

  /** From the start of the first job over this RDD to the end of the last. */
  double seconds(String rdd) {
    List<JsonNode> jobs = jobs(rdd);
    JsonNode last = jobs.get(jobs.size() - 1).path("Job ID");
    return (events("JobEnd")
                .filter(job -> job.path("Job ID").equals(last))
                .findAny()
                .orElseThrow()
                .path("Completion Time")
                .asLong()
            - starts(rdd)[0])
        / 1e3;
  }

  /** The median of the second half, by when the code is compiled. */
  Round round(String rdd) {
    long[] starts = starts(rdd);
    return Round.median(
        IntStream.range((starts.length - 1) / 2, starts.length - 1)
            .mapToObj(k -> between(starts[k], starts[k + 1]))
            .toList());
  }

  /** The serial seconds before the first round and after the last. */
  double once(String rdd) {
    long[] starts = starts(rdd);
    long first = events("JobStart").findFirst().orElseThrow().path("Submission Time").asLong();
    long last =
        events("JobEnd").mapToLong(job -> job.path("Completion Time").asLong()).max().orElseThrow();
    return outcome.seconds()
        - (last - first) / 1e3
        + between(first, starts[0]).serial
        + between(starts[starts.length - 1], last).serial;
  }

  private Round between(long from, long to) {
    List<JsonNode> tasks =
        events("TaskEnd")
            .filter(task -> launch(task) >= from && launch(task) < to)
            .sorted(Comparator.comparingLong(EventLog::launch))
            .toList();
    long busyUntil = from;
    double idle = 0;
    for (JsonNode task : tasks) {
      idle += Math.max(0, launch(task) - busyUntil);
      busyUntil = Math.max(busyUntil, finish(task));
    }
    ToDoubleFunction<String> sum =
        path ->
            tasks.stream().mapToDouble(task -> task.at("/Task Metrics/" + path).asDouble()).sum();
    double packing =
        sum.applyAsDouble("Executor Deserialize Time")
            + sum.applyAsDouble("Result Serialization Time");
    double shuffling =
        sum.applyAsDouble("Shuffle Write Metrics/Shuffle Write Time") / 1e6
            + sum.applyAsDouble("Shuffle Read Metrics/Fetch Wait Time");
    double running = sum.applyAsDouble("Executor Run Time");
    double launching =
        tasks.stream().mapToDouble(task -> finish(task) - launch(task)).sum() - running - packing;
    return new Round(
        (to - from) / 1e3,
        (idle + Math.max(0, to - busyUntil) + Math.max(0, launching)) / 1e3,
        (packing + shuffling) / 1e3,
        (running - shuffling) / 1e3,
        sum.applyAsDouble("Result Size"),
        sum.applyAsDouble("Shuffle Write Metrics/Shuffle Bytes Written")
            + sum.applyAsDouble("Output Metrics/Bytes Written"));
  }

  private static long launch(JsonNode task) {
    return task.at("/Task Info/Launch Time").asLong();
  }

  private static long finish(JsonNode task) {
    return task.at("/Task Info/Finish Time").asLong();
  }
}
