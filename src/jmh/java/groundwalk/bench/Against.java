package groundwalk.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Times a short job of every command with this build's jar and with another. */
final class Against {
  /** {@code resume}, {@code status} and {@code report} take the folder that {@code run} leaves. */
  private static final List<String> JOBS =
      List.of(
          "run --sites 56,256 --chains 2 --burn-in 100 --time 3e4 --seed 1",
          "resume --time 4e4",
          "status",
          "report",
          "optimise --model heisenberg --lattice square --cells 6x6 --j2 0.5 --ansatz pair --iterations 20"
              + " --batch 2000 --chains 2 --burn-in 20 --time 2e4 --seed 1",
          "project --model heisenberg --lattice square --cells 6x6 --iterations 20 --batch 1000"
              + " --walkers 512 --chains 2 --burn-in 16 --time 200 --seed 1",
          "draw --sites 8 --draws 20 --start neel --seed 1",
          "check-start --sites 8 --draws 20 --start neel --seed 1",
          "gaps --sites 4..14",
          "reproduce --quick --seed 1");

  private static final List<String> AFTER_RUN = List.of("resume", "status", "report");

  private final Rig rig;

  /** Laid out as a release is, so that the same launcher starts either jar in the same way. */
  private final Path home;

  private final Map<String, String> environment = new HashMap<>();

  private Against(Rig rig, String name, Path jar) throws IOException {
    this.rig = rig;
    home = rig.scratch.resolve(name);
    Files.copy(jar, Files.createDirectories(home.resolve("lib")).resolve("groundwalk.jar"));
    Files.copy(
        rig.root.resolve("submit"), home.resolve("submit"), StandardCopyOption.COPY_ATTRIBUTES);
    Files.createSymbolicLink(home.resolve("conf"), rig.root.resolve("conf"));
    Path built = rig.root.resolve("target");
    environment.put("SPARK_HOME", "" + built.resolve("spark"));
    // The launcher uses a class-data archive only with its own Spark, so both are given this one.
    try (Stream<Path> files = Files.list(built)) {
      files
          .filter(file -> file.toString().endsWith(".jsa") && file.toFile().length() > 0)
          .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
          .ifPresent(
              file ->
                  environment.put("SPARK_SUBMIT_OPTS", "\"-XX:SharedArchiveFile=" + file + "\""));
    }
  }

  private static String command(String job) {
    return Rig.words(job).get(0);
  }

  private Outcome time(String job) {
    List<String> words = new ArrayList<>(List.of("" + home.resolve("submit")));
    words.addAll(Rig.words(job + " --json"));
    words.addAll(
        AFTER_RUN.contains(command(job))
            ? List.of("" + home.resolve("run"))
            : List.of("--out", "" + home.resolve(command(job))));
    return rig.run(words, environment);
  }

  /** One step of a large optimisation, from the difference between a short and a longer one. */
  private Outcome step() throws IOException {
    List<Outcome> runs = new ArrayList<>();
    for (int steps : new int[] {4, 20}) {
      FileUtils.deleteDirectory(home.resolve("optimise").toFile());
      runs.add(time(LargeJobs.KAGOME + steps + " --seed 1"));
    }
    return new Outcome(
        "",
        (runs.get(1).seconds() - runs.get(0).seconds()) / 16,
        (runs.get(1).cpuSeconds() - runs.get(0).cpuSeconds()) / 16,
        0);
  }

  /** Takes the other jar, and then any commands to keep to. Returns whether every job ran. */
  static boolean compare(Rig rig, List<String> arguments) throws IOException {
    List<String> commands =
        Stream.concat(JOBS.stream().map(Against::command), Stream.of("step")).toList();
    List<String> wanted = new ArrayList<>(arguments.stream().skip(1).toList());
    if (arguments.isEmpty()
        || !Files.isRegularFile(Path.of(arguments.get(0)))
        || !commands.containsAll(wanted)) {
      System.err.println("error: give another build's jar, and then any of " + commands);
      return false;
    }
    if (wanted.stream().anyMatch(AFTER_RUN::contains)) {
      wanted.add("run");
    }
    Against own = new Against(rig, "own", rig.root.resolve("target/groundwalk.jar"));
    Against other = new Against(rig, "other", Path.of(arguments.get(0)));
    System.out.println("Each ratio is this build's time over the other's, so less is faster.\n");
    MarkdownTable table = new MarkdownTable();
    table.header("command", "seconds", "the other's", "wall time", "CPU time", "CPU time a move");
    boolean succeeded = true;
    boolean ownFirst = true;
    for (String job : JOBS) {
      if (wanted.isEmpty() || wanted.contains(command(job))) {
        try {
          Outcome first = (ownFirst ? own : other).time(job);
          Outcome second = (ownFirst ? other : own).time(job);
          row(table, command(job), ownFirst ? first : second, ownFirst ? second : first);
        } catch (IllegalStateException e) {
          System.err.println("error: " + e.getMessage());
          succeeded = false;
        }
        // Going first in turns cancels a drift of the machine's speed.
        ownFirst = !ownFirst;
      }
    }
    if (wanted.isEmpty() || wanted.contains("step")) {
      row(table, "step", own.step(), other.step());
    }
    return succeeded;
  }

  private static void row(MarkdownTable table, String command, Outcome own, Outcome other) {
    table.row(
        command,
        own.seconds(),
        other.seconds(),
        own.seconds() / other.seconds(),
        own.cpuSeconds() / other.cpuSeconds(),
        command.equals("status") ? Double.NaN : secondsPerMove(own) / secondsPerMove(other));
  }

  /** Of the measuring alone, which start-up does not dilute; NaN for a command without any. */
  private static double secondsPerMove(Outcome outcome) {
    return outcome.rows().stream().mapToDouble(row -> row.get("cpu_seconds")).sum()
        / outcome.rows().stream().mapToDouble(row -> row.get("moves")).sum();
  }
}
