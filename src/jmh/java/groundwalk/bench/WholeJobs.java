package groundwalk.bench;

import static groundwalk.bench.MarkdownTable.times;

import groundwalk.core.Numbers;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** The wall time and the memory of whole jobs. */
final class WholeJobs {
  private static final String SMALL_DRIVER = "--driver-memory 1g -- ";

  private WholeJobs() {}

  static void startUp(Rig rig, MarkdownTable table) {
    table.header("job", "launches", "median seconds");
    launch(rig, table, "run --sites 8 --chains 2 --time 100", 3);
    launch(rig, table, "run --sites 4096 --target-error 1e-4", 1);
  }

  private static void launch(Rig rig, MarkdownTable table, String job, int count) {
    double[] seconds =
        DoubleStream.generate(() -> rig.submit(job).seconds()).limit(count).sorted().toArray();
    table.row("`" + job + "`", count, seconds[count / 2]);
  }

  static void cores(Rig rig, MarkdownTable table) {
    String job = " -- run --sites 56 --time 1e6" + Ring.PLAIN;
    Outcome one = rig.submit("--master local[1]" + job);
    Outcome two = rig.submit("--master local[2]" + job);
    table.header("master", "seconds", "CPU seconds of measuring", "speed over one core");
    for (Outcome run : List.of(one, two)) {
      table.row(
          run.equals(one) ? "`local[1]`" : "`local[2]`",
          run.seconds(),
          run.first().get("cpu_seconds"),
          times(one.seconds() / run.seconds()));
    }
  }

  static void checkpoints(Rig rig, MarkdownTable table) {
    String job = "run --sites 56 --observables zz:1,zz:5,zz:10 --time 1.5e5 --burn-in 100";
    Outcome few = rig.submit(job);
    int fewCount = checkpointsWritten(rig);
    Outcome many = rig.submit(job + " --checkpoint-every 1");
    int more = checkpointsWritten(rig) - fewCount;
    double each = (many.seconds() - few.seconds()) / more;
    double interval =
        Settings.NONE.withDefaults(List.of(Keys.CHECKPOINT_EVERY)).real(Keys.CHECKPOINT_EVERY);
    rig.submit("project --model heisenberg --lattice square --cells 6x6 --j2 0.5");
    long bytes =
        FileUtils.sizeOfDirectory(
            rig.lastFolder()
                .resolve("checkpoints/%06d".formatted(checkpointsWritten(rig)))
                .toFile());
    table.header(
        "extra checkpoints",
        "seconds each",
        "share of the default interval",
        "MB for a projection");
    table.row(
        more, Numbers.round(each, 2), Numbers.round(100 * each / interval, 1) + "%", bytes / 1e6);
  }

  /** Only the last ones are kept, but they are numbered from the first. */
  private static int checkpointsWritten(Rig rig) {
    return Stream.of(rig.lastFolder().resolve("checkpoints").toFile().list())
        .filter(name -> name.matches("\\d+"))
        .mapToInt(Integer::parseInt)
        .max()
        .orElseThrow();
  }

  static void scale(Rig rig, MarkdownTable table) {
    table.header("second job against first", "quantity", "first", "second", "ratio");
    String many = SMALL_DRIVER + "run --sites 16 --time 100 --chains ";
    compare(
        table,
        "100,000 chains against 10,000",
        "seconds",
        rig.submit(many + "1e4").seconds(),
        rig.submit(many + "1e5").seconds());
    String ring = SMALL_DRIVER + Ring.chains(1024, 6) + Ring.PLAIN + " --observables ";
    compare(
        table,
        "`zz:all` against `zz:1` at L = 1,024",
        "CPU seconds",
        rig.submit(ring + "zz:1").first().get("cpu_seconds"),
        rig.submit(ring + "zz:all").first().get("cpu_seconds"));
    String timed = SMALL_DRIVER + "run --sites 56" + Ring.PLAIN + " --time ";
    double brief = rig.submit(timed + "4e4").megabytes();
    compare(
        table, "ten times the chain time", "peak MB", brief, rig.submit(timed + "4e5").megabytes());
    // As text these samples are three times the driver's heap.
    String samples = SMALL_DRIVER + "run --sites 256 --burn-in 100 --time 6250 --samples 1e7";
    compare(
        table,
        "1e7 stored samples of 256 bits against a short run without any",
        "peak MB",
        brief,
        rig.submit(samples).megabytes());
  }

  private static void compare(
      MarkdownTable table, String jobs, String quantity, double first, double second) {
    table.row(jobs, quantity, first, second, times(second / first));
  }
}
