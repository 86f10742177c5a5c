package groundwalk.physics.haldaneshastry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.operator.Flips;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What C2 makes of a kernel depends on all that has run before, so each gets a JVM of its own. */
class AllocationTest {
  @ParameterizedTest
  @ValueSource(ints = {56, 256, 1024})
  void theLoopAllocatesNothing(int sites) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), getClass().getName(), "" + sites));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
  }

  /** Vectors stop being objects once C2 has compiled the loop, so this waits for that. */
  public static void main(String[] arguments) {
    int sites = Integer.parseInt(arguments[0]);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Dynamics dynamics = new HaldaneShastry(sites).fixedNode(Bits.neel(sites), KernelChoice.AUTO);
    RandomStream random = RandomStream.stream(1, "allocation test");
    Flips next = new Flips(2);
    long bytes = Long.MAX_VALUE;
    for (int round = 0; round < 1000 && bytes >= 1000; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int jump = 0; jump < 20_000; jump++) {
        dynamics.plan(random, next);
        dynamics.walker().move(next);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    if (bytes >= 1000) {
      throw new AssertionError(bytes + " bytes in 20,000 jumps");
    }
  }
}
