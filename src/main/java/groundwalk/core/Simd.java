package groundwalk.core;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Says whether this JVM can run Vector API code at speed. */
public final class Simd {
  /** It takes the module, fused multiply-adds, and C2, which alone compiles vectors. */
  public static final boolean AVAILABLE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          && option("UseFMA").equals("true")
          && option("TieredStopAtLevel").equals("4")
          && Species.DOUBLES.length() > 1;

  private Simd() {}

  private static String option(String name) {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm == null ? "" : jvm.getVMOption(name).getValue();
    } catch (IllegalArgumentException notHotSpot) {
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
