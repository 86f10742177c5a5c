package groundwalk.bench;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.operator.Flips;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** One jump of the fixed-node chain, without measurement, on each kernel. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@org.openjdk.jmh.annotations.Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class KernelBenchmark {
  @Param({"56", "256", "1024", "4096"})
  public int sites;

  @Param({"AUTO", "SCALAR"})
  public KernelChoice kernel;

  private final RandomStream random = RandomStream.stream(1, "benchmark");
  private Dynamics dynamics;
  private Flips next;

  @Setup
  public void start() {
    dynamics = new HaldaneShastry(sites).fixedNode(Bits.neel(sites), kernel);
    next = new Flips(sites);
  }

  @Benchmark
  public double jump() {
    double held = dynamics.plan(random, next);
    dynamics.walker().move(next);
    return held;
  }
}
