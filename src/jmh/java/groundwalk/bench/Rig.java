package groundwalk.bench;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.spark.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;

/** Runs the real launcher and the C baseline, each as its own process. */
final class Rig implements AutoCloseable {
  final Path root;
  private final Path scratch;
  private int runs;

  /** A job's rows, and the wall time from launch to exit. */
  record Result(List<JsonNode> rows, double seconds) {
    double first(String column) {
      return rows.get(0).get(column).asDouble();
    }

    double movesPerSecond() {
      return first("moves") / first("cpu_seconds");
    }
  }

  Rig(Path root) throws IOException {
    this.root = root;
    scratch = Files.createTempDirectory("groundwalk-bench");
    run(
        List.of(
            "gcc",
            "-O3",
            "-march=native",
            "-mprefer-vector-width=512",
            "-ffast-math",
            "-o",
            scratch.resolve("baseline").toString(),
            root.resolve("src/jmh/c/baseline.c").toString(),
            "-lm"));
  }

  JsonNode baseline(String mode, int sites, double seconds) {
    return run(List.of(scratch.resolve("baseline").toString(), mode, "" + sites, "" + seconds))
        .rows()
        .get(0);
  }

  /** Takes words separated by spaces, and adds a seed and a new output folder. */
  Result submit(String words) {
    List<String> command = new ArrayList<>(List.of(root.resolve("submit").toString()));
    command.addAll(List.of(words.split(" ", -1)));
    command.addAll(List.of("--seed", "" + (runs + 1), "--json", "--out", newFolder().toString()));
    return run(command);
  }

  Path newFolder() {
    return scratch.resolve("run-" + ++runs);
  }

  Result run(List<String> command) {
    try {
      Path log = scratch.resolve("stderr");
      long began = System.nanoTime();
      Process process = new ProcessBuilder(command).redirectError(log.toFile()).start();
      String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.waitFor() != 0) {
        throw new IllegalStateException(command + " failed:\n" + Files.readString(log));
      }
      return new Result(
          out.lines().<JsonNode>map(line -> Json.parse(line).orElseThrow()).toList(),
          (System.nanoTime() - began) / 1e9);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Runs the baseline before and after a job, because the machine's speed drifts. */
  Comparison compare(String mode, int sites, String words) {
    JsonNode before = baseline(mode, sites, 3);
    Result job = submit(words);
    return new Comparison(job, List.of(before, baseline(mode, sites, 3)));
  }

  record Comparison(Result job, List<JsonNode> baselines) {
    double baseline(String field) {
      return baselines.stream()
          .mapToDouble(row -> row.get(field).asDouble())
          .average()
          .orElseThrow();
    }
  }

  @Override
  public void close() throws IOException {
    FileUtils.deleteDirectory(scratch.toFile());
  }
}
