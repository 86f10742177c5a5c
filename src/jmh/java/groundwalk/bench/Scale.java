package groundwalk.bench;

import static groundwalk.bench.Compare.print;

import java.util.Arrays;
import java.util.List;

/** How the wall time and the memory of whole jobs grow. */
final class Scale {
  private static final String SMALL_DRIVER = "--driver-memory 1g -- ";

  private Scale() {}

  private static void compare(String what, double first, double second, String target) {
    print(what, first, second, second / first, target);
  }

  /** The launcher starts both, so they get the same JVM. The median of three each, in turns. */
  static void startUp(Rig rig) {
    double[][] seconds = new double[2][3];
    for (int turn = 0; turn < 3; turn++) {
      seconds[0][turn] =
          rig.run(
                  List.of(
                      rig.root.resolve("submit").toString(),
                      "--driver-class-path",
                      rig.root.resolve("target/bench-classes").toString(),
                      "--class",
                      EmptyJob.class.getName(),
                      rig.root.resolve("target/groundwalk.jar").toString(),
                      rig.newFolder().toString(),
                      "--"))
              .seconds();
      seconds[1][turn] = rig.submit("run --sites 8 --chains 2 --time 100").seconds();
    }
    Arrays.stream(seconds).forEach(Arrays::sort);
    print("", "empty job", "tiny run", "ratio", "target");
    compare("seconds", seconds[0][1], seconds[1][1], "1.5");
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
