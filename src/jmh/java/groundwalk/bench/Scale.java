package groundwalk.bench;

import static groundwalk.bench.Compare.print;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/** How the wall time and the memory of whole jobs grow. */
final class Scale {
  private static final String SMALL_DRIVER = "--driver-memory 1g -- ";

  private Scale() {}

  private static void compare(String what, double first, double second, String target) {
    print(what, first, second, second / first, target);
  }

  /** The median of three each, in turns. EARLIER_SUBMIT may name another version's launcher. */
  static void startUp(Rig rig) {
    String tiny = "run --sites 8 --chains 2 --time 100";
    String earlier = System.getenv("EARLIER_SUBMIT");
    Map<String, DoubleSupplier> jobs = new LinkedHashMap<>();
    jobs.put("tiny run", () -> rig.submit(tiny).seconds());
    jobs.put("4096 to 1e-4", () -> rig.submit("run --sites 4096 --target-error 1e-4").seconds());

    if (earlier != null) {
      jobs.put("earlier tiny", () -> rig.submit(earlier, tiny).seconds());
    }
    Map<String, List<Double>> seconds = new LinkedHashMap<>();
    for (int turn = 0; turn < 3; turn++) {
      jobs.forEach(
          (name, job) ->
              seconds.computeIfAbsent(name, key -> new ArrayList<>()).add(job.getAsDouble()));
    }
    print("", "seconds");
    seconds.forEach((name, own) -> print(name, own.stream().sorted().toList().get(1)));
  }

  static void scale(Rig rig) {
    print("", "first", "second", "ratio", "target");
    String many = SMALL_DRIVER + "run --sites 16 --time 100 --chains ";
    compare(
        "1e4, 1e5 ch.",
        rig.submit(many + "1e4").seconds(),
        rig.submit(many + "1e5").seconds(),
        "<= 12");
    String timed = SMALL_DRIVER + "run --sites 56 --variance-reduction off --time ";
    Rig.Result brief = rig.submit(timed + "4e4");
    Rig.Result lengthy = rig.submit(timed + "4e5");
    compare("MB, 10x time", brief.megabytes(), lengthy.megabytes(), "1");
    // As text these samples are three times the driver's heap.
    Rig.Result samples =
        rig.submit(SMALL_DRIVER + "run --sites 256 --burn-in 100 --time 6250 --samples 1e7");
    compare("MB, 1e7 samp.", brief.megabytes(), samples.megabytes(), "completes");
  }

  static void cores(Rig rig) {
    print("", "first", "second", "ratio", "target");
    String job = "run --sites 56 --variance-reduction off --time 3e6";
    compare(
        "2 cores, 1",
        rig.submit("--master local[2] -- " + job).seconds(),
        rig.submit("--master local[1] -- " + job).seconds(),
        ">= 1.8");
  }

  /**
   * The cost of one checkpoint, from a run that takes dozens, as a share of the default interval.
   */
  static void checkpoints(Rig rig) {
    String job = "run --sites 56 --observables zz:1,zz:5,zz:10 --time 5e5 --burn-in 100";
    Rig.Result few = rig.submit(job);
    int fewCount = rig.lastCheckpoint();
    Rig.Result many = rig.submit(job + " --checkpoint-every 1");
    double each = (many.seconds() - few.seconds()) / (rig.lastCheckpoint() - fewCount);
    print("checkpoints", "seconds each", "% of 180 s", "target");
    print(rig.lastCheckpoint(), each, each / 1.8, "< 3");
  }
}
