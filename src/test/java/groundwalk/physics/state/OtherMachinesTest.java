package groundwalk.physics.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.core.Simd;
import groundwalk.physics.dynamics.BondKernel;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.operator.Flips;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * JVMs that feign other machines. An operation that the processor lacks runs on objects, so a slow
 * choice shows in the allocations, and nothing is timed.
 */
class OtherMachinesTest {
  private static final List<String> KERNELS = List.of("56", "600", "jastrow", "rbm", "pair");
  private static final int SITES = 20;
  private static final int JUMPS = 2000;

  @BeforeAll
  static void needsARecentX86() {
    assumeTrue(Simd.MASKS && System.getProperty("os.arch").matches("amd64|x86_64"));
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:+UseFMA, masks",
    "-XX:UseAVX=2, masks",
    "-XX:UseAVX=1, vectors",
    "-XX:MaxVectorSize=16, vectors",
    "-XX:MaxVectorSize=8, PROCESSOR",
    "-XX:UseAVX=0, PROCESSOR",
    "-XX:-UseFMA, PROCESSOR",
    "-Xint, COMPILER",
    "-XX:TieredStopAtLevel=1, COMPILER",
    "-XX:CompilationMode=quick-only, COMPILER",
    "'--limit-modules=jdk.management', MODULE"
  })
  void theChoiceAndItsCause(String option, String choice) throws Exception {
    assertEquals(List.of(choice), launch(option, List.of()));
  }

  @Test
  void withoutFusingOnlyAPairStateRoundsOtherwise() throws Exception {
    List<String> lines = launch("-XX:-UseFMA", KERNELS);
    for (int k = 0; k < KERNELS.size(); k++) {
      double here = walk(dynamics(KERNELS.get(k)));
      double rounding = KERNELS.get(k).equals("pair") ? 1e-6 * here : 0;
      assertEquals(here, Double.parseDouble(lines.get(k)), rounding, KERNELS.get(k));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:UseAVX=2", "-XX:UseAVX=1", "-XX:MaxVectorSize=16"})
  @Tag("system")
  void narrowerVectorsAreCompiledAndChangeNoDigit(String option) throws Exception {
    assertEquals(
        KERNELS.stream().map(name -> Double.toString(walk(dynamics(name)))).toList(),
        launch(option, KERNELS));
  }

  private static List<String> launch(String option, List<String> kernels) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (!option.contains("modules")) {
      command.add("--add-modules=jdk.incubator.vector");
    }
    command.addAll(List.of(option, "-Xbatch", "-cp", System.getProperty("java.class.path")));
    command.add(OtherMachinesTest.class.getName());
    command.addAll(kernels);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output.lines().filter(line -> !line.startsWith("WARNING")).toList();
  }

  /** Prints the choice, or else the chain time that each kernel's first jumps take. */
  public static void main(String[] kernels) {
    if (kernels.length == 0) {
      System.out.println(Simd.OBSTACLE.map(Enum::name).orElse(Simd.MASKS ? "masks" : "vectors"));
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (String name : kernels) {
      Dynamics dynamics = dynamics(name);
      System.out.println(walk(dynamics));
      // Less than one object a jump, once C2 has compiled the loop.
      long bytes = Long.MAX_VALUE;
      for (int round = 0; round < 100 && bytes >= 16 * JUMPS; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        walk(dynamics);
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
      }
      assertTrue(bytes < 16 * JUMPS, name + " allocates " + bytes / JUMPS + " bytes a jump");
    }
  }

  private static Dynamics dynamics(String name) {
    if (Character.isDigit(name.charAt(0))) {
      int sites = Integer.parseInt(name);
      return new HaldaneShastry(sites).fixedNode(Bits.neel(sites), KernelChoice.AUTO);
    }
    KernelsTest models = new KernelsTest();
    return BondKernel.of(models.hamiltonian(SITES, true), models.state(name, SITES))
        .orElseThrow()
        .dynamics(Bits.neel(SITES), KernelChoice.AUTO.vectorised(), Rates.MODULUS);
  }

  private static double walk(Dynamics dynamics) {
    RandomStream random = RandomStream.stream(1, "other machines");
    Flips next = new Flips(2);
    double time = 0;
    for (int jump = 0; jump < JUMPS; jump++) {
      time += dynamics.plan(random, next);
      dynamics.walker().move(next);
    }
    return time;
  }
}
