package groundwalk.physics.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What tells a model from others of its size in a sweep.
 *
 * @param distance the total variation distance by which noise moved |psi|^2, over all bit strings
 * @param sectorDistance the same once the state is restricted to the sector that chains stay in
 * @param coupling the name of the coupling or field that is swept, if any
 * @param value its value here
 * @param sector the symmetry sector that the job names for it, if any
 */
public record Variant(
    double noise,
    double distance,
    double sectorDistance,
    @Nullable String coupling,
    double value,
    @Nullable String sector)
    implements Serializable {
  public static final Variant PLAIN = noisy(0, 0, 0);

  public static Variant noisy(double noise, double distance, double sectorDistance) {
    return new Variant(noise, distance, sectorDistance, null, Double.NaN, null);
  }

  public static Variant at(String coupling, double value) {
    return new Variant(0, 0, 0, coupling, value, null);
  }

  public Variant in(String other) {
    return new Variant(noise, distance, sectorDistance, coupling, value, other);
  }

  /** Gives each point of a sweep random streams of its own. */
  public String name() {
    return noise
        + (coupling == null ? "" : "/" + coupling + "=" + value)
        + (sector == null ? "" : "/" + sector);
  }
}
