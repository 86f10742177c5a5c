package groundwalk.bench;

import static groundwalk.bench.Compare.print;

import groundwalk.physics.dynamics.KernelChoice;
import java.nio.file.Path;
import java.util.List;

/** The kernel that {@code auto} picks against the scalar one, with a JVM that feigns older x86s. */
final class Machines {
  private static final List<String> OPTIONS =
      List.of("+UseFMA", "UseAVX=2", "MaxVectorSize=16", "UseAVX=1", "UseAVX=0", "-UseFMA");

  private Machines() {}

  static void kernels(Rig rig) {
    print("-XX:", "ring or state", "auto picks", "its ns a jump", "scalar's", "speed-up");
    for (String option : OPTIONS) {
      for (String name : List.of("56", "256", "1024", "jastrow", "rbm", "pair")) {
        Rig.Result auto = time(rig, option, name, KernelChoice.AUTO);
        double own = auto.first("nanoseconds");
        double scalar = time(rig, option, name, KernelChoice.SCALAR).first("nanoseconds");
        print(option, name, auto.rows().get(0).get("kernel").asText(), own, scalar, scalar / own);
      }
    }
  }

  private static Rig.Result time(Rig rig, String option, String name, KernelChoice kernel) {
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
            kernel.name()));
  }
}
