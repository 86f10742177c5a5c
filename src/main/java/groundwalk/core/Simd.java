package groundwalk.core;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Says whether this JVM can run Vector API code at speed. An operation that it cannot compile runs
 * on objects, far slower than scalar code.
 */
public final class Simd {
  /** What keeps a JVM on the scalar kernels. */
  public enum Obstacle {
    /** Only C2 is known to compile vectors. */
    COMPILER,
    /** It lacks fused multiply-adds or vectors of doubles, or is neither x86 nor ARM. */
    PROCESSOR,
    MODULE
  }

  private static final String ARCHITECTURE = System.getProperty("os.arch");

  /** Without the instruction, {@link Math#fma} goes through BigDecimal. */
  private static final boolean FUSED = option("UseFMA").equals("true");

  public static final Optional<Obstacle> OBSTACLE = obstacle();

  public static final boolean AVAILABLE = OBSTACLE.isEmpty();

  /** Whether a loop may mask doubles. On x86, the C2 of JDK 17 compiles no mask of two lanes. */
  public static final boolean MASKS =
      AVAILABLE && (Species.DOUBLES.length() > 2 || ARCHITECTURE.equals("aarch64"));

  private Simd() {}

  /** a b + c, rounded once if the processor can, and else twice. */
  public static double multiplyAdd(double a, double b, double c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }

  public static float multiplyAdd(float a, float b, float c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }

  private static Optional<Obstacle> obstacle() {
    if (!option("TieredStopAtLevel").equals("4")
        || option("UseJVMCICompiler").equals("true")
        || System.getProperty("java.vm.info", "").matches(".*(interpreted|emulated-client).*")) {
      return Optional.of(Obstacle.COMPILER);
    }
    if (!FUSED || !ARCHITECTURE.matches("amd64|x86_64|aarch64")) {
      return Optional.of(Obstacle.PROCESSOR);
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of(Obstacle.MODULE);
    }
    return Species.DOUBLES.length() > 1 ? Optional.empty() : Optional.of(Obstacle.PROCESSOR);
  }

  /** Empty if this JVM has none of that name. */
  private static String option(String name) {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm == null ? "" : jvm.getVMOption(name).getValue();
    } catch (IllegalArgumentException unknown) {
      return "";
    }
  }

  /** Loaded only where the module is present. */
  public static final class Species {
    public static final VectorSpecies<Double> DOUBLES =
        DoubleVector.SPECIES_PREFERRED.length() > 8
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;

    public static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);

    public static final VectorSpecies<Integer> INTS = DOUBLES.withLanes(int.class);

    private Species() {}
  }
}
