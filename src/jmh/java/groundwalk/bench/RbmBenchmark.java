package groundwalk.bench;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.Walker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** One jump on a Heisenberg ring of 100 sites, with an RBM of 200 hidden units. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@org.openjdk.jmh.annotations.Measurement(iterations = 5, time = 1)
@Fork(1)
public class RbmBenchmark {
  private static final int SITES = 100;
  private static final int HIDDEN = 200;

  @Param({"tables", "log-cosh"})
  public String ratios;

  private final RandomStream random = RandomStream.stream(1, "benchmark");
  private final Flips next = new Flips(SITES);
  private Dynamics dynamics;

  @Setup
  public void start() {
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    for (int site = 0; site < SITES; site++) {
      for (char axis : new char[] {'X', 'Y', 'Z'}) {
        terms.put(
            new PauliString(new TreeMap<>(Map.of(site, axis, (site + 1) % SITES, axis))),
            axis == 'Z' ? 1.0 : -1.0);
      }
    }
    double[] weights =
        DoubleStream.generate(() -> 0.03 * random.gaussian()).limit(SITES * HIDDEN).toArray();
    Walker walker =
        ratios.equals("tables")
            ? new Rbm(
                    new ComplexArray(weights, null),
                    ComplexArray.zeros(HIDDEN, false),
                    ComplexArray.zeros(SITES, false))
                .walker(Bits.neel(SITES))
            : new LogCosh(weights);
    dynamics = new GenericDynamics(new PauliSum(terms), walker);
  }

  @Benchmark
  public double jump() {
    double held = dynamics.plan(random, next);
    dynamics.walker().move(next);
    return held;
  }

  /** The usual way: cached angles and their cached sum of log cosh. */
  private static final class LogCosh implements Walker {
    private final double[] weights;
    private final byte[] bits = Bits.neel(SITES);
    private final double[] moved = new double[HIDDEN];
    private final double[] angles = new double[HIDDEN];
    private double log;

    LogCosh(double[] weights) {
      this.weights = weights;
      for (int entry = 0; entry < weights.length; entry++) {
        angles[entry % HIDDEN] += (1 - 2 * bits[entry / HIDDEN]) * weights[entry];
      }
      log = logAfter(new Flips(0));
    }

    private double logAfter(Flips flips) {
      System.arraycopy(angles, 0, moved, 0, HIDDEN);
      for (int k = 0; k < flips.count(); k++) {
        int site = flips.site(k);
        for (int unit = 0; unit < HIDDEN; unit++) {
          moved[unit] += (4 * bits[site] - 2) * weights[site * HIDDEN + unit];
        }
      }
      double sum = 0;
      for (double angle : moved) {
        sum += Math.abs(angle) + Math.log(1 + Math.exp(-2 * Math.abs(angle)));
      }
      return sum;
    }

    @Override
    public byte[] bits() {
      return bits;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      result.set(Math.exp(logAfter(flips) - log), 0);
    }

    @Override
    public void move(Flips flips) {
      log = logAfter(flips);
      System.arraycopy(moved, 0, angles, 0, HIDDEN);
      flips.applyTo(bits);
    }
  }
}
