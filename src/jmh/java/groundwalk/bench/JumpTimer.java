package groundwalk.bench;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.BondKernel;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.PairState;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.State;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Prints the CPU time of one kernel's jump in this JVM, once it is compiled. */
public final class JumpTimer {
  private static final int SIDE = 10;
  private static final int SITES = SIDE * SIDE;
  private static final long SLICE_NANOS = 20_000_000;
  private static final int SLICES = 50;

  private final RandomStream random = RandomStream.stream(1, "benchmark");
  private final Flips next = new Flips(2);

  private JumpTimer() {}

  /** Takes a ring's size or a state on the square lattice, and a {@link KernelChoice}. */
  public static void main(String[] arguments) {
    JumpTimer timer = new JumpTimer();
    Dynamics dynamics = timer.dynamics(arguments[0], KernelChoice.valueOf(arguments[1]));
    System.out.printf(
        "{\"kernel\": \"%s\", \"nanoseconds\": %s}%n", dynamics.kernel(), timer.fastest(dynamics));
  }

  private double fastest(Dynamics dynamics) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    double fastest = Double.POSITIVE_INFINITY;
    for (int slice = 0; slice < SLICES; slice++) {
      long began = threads.getCurrentThreadCpuTime();
      long spent = 0;
      int jumps = 0;
      while (spent < SLICE_NANOS) {
        int more = 1 + jumps / 4;
        walk(dynamics, more);
        jumps += more;
        spent = threads.getCurrentThreadCpuTime() - began;
      }
      fastest = Math.min(fastest, (double) spent / jumps);
    }
    return fastest;
  }

  private void walk(Dynamics dynamics, int jumps) {
    for (int jump = 0; jump < jumps; jump++) {
      dynamics.plan(random, next);
      dynamics.walker().move(next);
    }
  }

  private Dynamics dynamics(String name, KernelChoice kernel) {
    if (Character.isDigit(name.charAt(0))) {
      int sites = Integer.parseInt(name);
      return new HaldaneShastry(sites).fixedNode(Bits.neel(sites), kernel);
    }
    return BondKernel.of(squareLattice(), state(name))
        .orElseThrow()
        .dynamics(Bits.neel(SITES), kernel.vectorised(), Rates.FIXED_NODE);
  }

  private State state(String name) {
    ComplexArray field = ComplexArray.zeros(SITES, false);
    Jastrow jastrow = new Jastrow(ComplexArray.zeros(SITES * SITES, false), field);
    return switch (name) {
      case "rbm" -> new Rbm(gaussians(SITES * SITES), gaussians(SITES), field);
      case "pair" -> new PairState(jastrow, gaussians(SITES * SITES).re);
      default -> jastrow;
    };
  }

  private ComplexArray gaussians(int count) {
    return new ComplexArray(
        DoubleStream.generate(() -> 0.03 * random.gaussian()).limit(count).toArray(), null);
  }

  private static PauliSum squareLattice() {
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    for (int site = 0; site < SITES; site++) {
      for (int other : new int[] {site / SIDE * SIDE + (site + 1) % SIDE, (site + SIDE) % SITES}) {
        terms.put(PauliString.of('X', site, other), -1.0);
        terms.put(PauliString.of('Y', site, other), -1.0);
        terms.put(PauliString.of('Z', site, other), 1.0);
      }
    }
    return new PauliSum(terms);
  }
}
