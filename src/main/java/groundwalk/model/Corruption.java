package groundwalk.model;

import java.io.Serializable;

/**
 * The noise added to a state, and the total variation distance that it moved |psi|^2.
 *
 * @param distance over all bit strings
 * @param sectorDistance once the noisy state is restricted to the sector that chains stay in
 */
public record Corruption(double noise, double distance, double sectorDistance)
    implements Serializable {
  public static final Corruption NONE = new Corruption(0, 0, 0);
}
