package groundwalk.bench;

import groundwalk.physics.dynamics.KernelChoice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The kernel that {@code auto} picks against the scalar one, with a JVM that feigns older x86s. */
final class Processors {
  private static final List<String> OPTIONS =
      List.of("+UseFMA", "UseAVX=2", "MaxVectorSize=16", "UseAVX=1", "UseAVX=0", "-UseFMA");

  private static final List<String> SYSTEMS =
      List.of("56", "256", "1024", "jastrow", "rbm", "pair");

  /** A shared core can be slow for all of one launch, so the two kernels are launched in turns. */
  private static final int TURNS = 3;

  private Processors() {}

  static void kernels(Rig rig, MarkdownTable table) {
    table.header("JVM option", "ring of 56", "of 256", "of 1,024", "Jastrow", "RBM", "pair");
    for (String option : OPTIONS) {
      List<String> cells = new ArrayList<>(List.of("`-XX:" + option + "`"));
      for (String system : SYSTEMS) {
        cells.add(MarkdownTable.times(speedUp(rig, option, system)));
      }
      table.row(cells.toArray());
    }
  }

  private static double speedUp(Rig rig, String option, String system) {
    double scalar = Double.POSITIVE_INFINITY;
    double auto = Double.POSITIVE_INFINITY;
    for (int turn = 0; turn < TURNS; turn++) {
      scalar = Math.min(scalar, nanoseconds(rig, option, system, KernelChoice.SCALAR));
      auto = Math.min(auto, nanoseconds(rig, option, system, KernelChoice.AUTO));
    }
    return scalar / auto;
  }

  private static double nanoseconds(Rig rig, String option, String name, KernelChoice kernel) {
    return rig.run(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Xbatch",
                "-XX:+UseParallelGC",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:" + option,
                "-cp",
                System.getProperty("java.class.path"),
                JumpTimer.class.getName(),
                name,
                kernel.name()))
        .first()
        .get("nanoseconds");
  }
}
