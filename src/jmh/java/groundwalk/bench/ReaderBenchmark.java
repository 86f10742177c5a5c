package groundwalk.bench;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.io.BitOrder;
import groundwalk.io.PauliFile;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliSum;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;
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

/** Reading and grouping a file of random four-qubit terms on 40 qubits. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 2)
@org.openjdk.jmh.annotations.Measurement(iterations = 5, time = 2)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseParallelGC", "-Xmn2g"})
public class ReaderBenchmark {
  private static final int SITES = 40;

  @Param({"openfermion", "qiskit", "table"})
  public String format;

  @Param({"10000", "100000"})
  public int terms;

  private Source source;

  @Setup
  public void write() {
    RandomStream random = RandomStream.stream(1, "terms");
    boolean qiskit = format.equals("qiskit");
    StringJoiner text =
        qiskit
            ? new StringJoiner(",\n", "[", "]")
            : new StringJoiner(format.equals("table") ? "\n" : " +\n");
    for (int term = 0; term < terms; term++) {
      byte[] chosen = Bits.random(SITES, 4, random);
      StringBuilder label = new StringBuilder();
      StringJoiner factors = new StringJoiner(" ");
      for (int site = 0; site < SITES; site++) {
        label.append(chosen[site] == 0 ? 'I' : "XYZ".charAt(random.below(3)));
        if (chosen[site] == 1) {
          factors.add("" + label.charAt(site) + site);
        }
      }
      double coefficient = random.gaussian();
      text.add(
          qiskit
              ? "('" + label + "', " + coefficient + ")"
              : coefficient + (format.equals("table") ? " " + label : " [" + factors + "]"));
    }
    source = Source.of(format, text.toString().getBytes(StandardCharsets.UTF_8));
  }

  @Benchmark
  public Operator read() {
    return new PauliSum(PauliFile.read(source, BitOrder.LITTLE).terms());
  }
}
