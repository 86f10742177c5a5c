package groundwalk.physics.model;

import java.io.Serializable;

/**
 * What tells a model from others of its size in a sweep.
 *
 * @param distance the total variation distance by which noise moved |psi|^2, over all bit strings
 * @param sectorDistance the same once the state is restricted to the sector that chains stay in
 */
public record Variant(double noise, double distance, double sectorDistance)
    implements Serializable {
  public static final Variant PLAIN = new Variant(0, 0, 0);
}
