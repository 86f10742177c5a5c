package groundwalk.bench;

import com.sun.management.OperatingSystemMXBean;
import groundwalk.spark.cluster.SparkVersion;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The hardware and software that the tables come from. */
final class Machine {
  private static final Path PROCESSORS = Path.of("/proc/cpuinfo");

  private Machine() {}

  static String description(Rig rig) throws IOException {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return "*Machine: %s; %s cores, %s GB; %s, Java %s, Spark %s, gcc %s.*"
        .formatted(
            processor(),
            system.getAvailableProcessors(),
            Math.round(system.getTotalMemorySize() / 1e9),
            system.getName(),
            System.getProperty("java.version"),
            SparkVersion.LOADED,
            rig.run(List.of("gcc", "-dumpversion")).output().strip());
  }

  /** A virtual machine often hides the exact name, which the family and the model then give. */
  private static String processor() throws IOException {
    Map<String, String> facts = new HashMap<>();
    if (Files.exists(PROCESSORS)) {
      Files.readAllLines(PROCESSORS).stream()
          .map(line -> line.split("\\s*:\\s*", 2))
          .filter(pair -> pair.length == 2)
          .forEach(pair -> facts.putIfAbsent(pair[0], pair[1]));
    }
    if (!facts.containsKey("cpu family")) {
      return System.getProperty("os.arch");
    }
    List<String> flags = List.of(facts.getOrDefault("flags", "").split(" ", -1));
    return "%s (family %s, model %s)%s%s"
        .formatted(
            facts.get("model name"),
            facts.get("cpu family"),
            facts.get("model"),
            flags.contains("avx512f")
                ? " with AVX-512"
                : flags.contains("avx2") ? " with AVX2" : "",
            flags.contains("hypervisor") ? ", in a virtual machine" : "");
  }
}
