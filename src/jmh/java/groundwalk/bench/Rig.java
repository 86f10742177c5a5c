package groundwalk.bench;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;

/** Runs the real launcher and the C baseline, each as its own process. */
final class Rig implements AutoCloseable {
  final Path root;
  private final Path scratch;
  private int runs;

  /** A job's rows, the wall time from launch to exit, and its peak resident memory on Linux. */
  record Result(List<JsonNode> rows, double seconds, double megabytes) {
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
    for (String name : List.of("baseline", "lattice")) {
      run(
          List.of(
              "gcc",
              "-O3",
              "-march=native",
              "-mprefer-vector-width=512",
              "-ffast-math",
              "-o",
              scratch.resolve(name).toString(),
              root.resolve("src/jmh/c/" + name + ".c").toString(),
              "-lm"));
    }
  }

  JsonNode baseline(String mode, int sites, double seconds) {
    String program = mode.matches("jastrow|pair") ? "lattice" : "baseline";
    return run(List.of(scratch.resolve(program).toString(), mode, "" + sites, "" + seconds))
        .rows()
        .get(0);
  }

  /** Takes words separated by spaces, and adds a seed and a new output folder. */
  Result submit(String words) {
    return submit(root.resolve("submit").toString(), words);
  }

  Result submit(String launcher, String words) {
    List<String> command = new ArrayList<>(List.of(launcher));
    command.addAll(List.of(words.split(" ", -1)));
    command.addAll(List.of("--seed", "" + (runs + 1), "--json", "--out", newFolder().toString()));
    return run(command);
  }

  Path lastFolder() {
    return scratch.resolve("run-" + runs);
  }

  Path newFolder() {
    return scratch.resolve("run-" + ++runs);
  }

  Result run(List<String> command) {
    try {
      Path log = scratch.resolve("stderr");
      long began = System.nanoTime();
      Path out = scratch.resolve("stdout");
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(out.toFile())
              .redirectError(log.toFile())
              .start();
      double megabytes = 0;
      while (!process.waitFor(200, TimeUnit.MILLISECONDS)) {
        megabytes = Math.max(megabytes, peakMegabytes(process));
      }
      if (process.waitFor() != 0) {
        throw new IllegalStateException(command + " failed:\n" + Files.readString(log));
      }
      return new Result(
          Files.readAllLines(out).stream()
              .<JsonNode>map(line -> Json.parse(line).orElseThrow())
              .toList(),
          (System.nanoTime() - began) / 1e9,
          megabytes);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static double peakMegabytes(Process process) {
    try {
      Matcher peak =
          Pattern.compile("VmHWM:\\s*(\\d+)")
              .matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Double.parseDouble(peak.group(1)) / 1024 : 0;
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }

  /** How many checkpoints the last run wrote. */
  int lastCheckpoint() {
    return Arrays.stream(lastFolder().resolve("checkpoints").toFile().list())
        .mapToInt(Integer::parseInt)
        .max()
        .orElseThrow();
  }

  /** Runs the baseline before and after a job, because the machine's speed drifts. */
  Comparison compare(String mode, int sites, double seconds, String words) {
    JsonNode before = baseline(mode, sites, seconds);
    Result job = submit(words);
    return new Comparison(job, List.of(before, baseline(mode, sites, seconds)));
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
