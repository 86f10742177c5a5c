package groundwalk.physics.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A map of bit strings that permutes the sites, and may flip some of them. */
public final class Symmetry {
  /** For each site: twice the site to which its bit goes, plus one if it is flipped on the way. */
  private final int[] images;

  private Symmetry(int[] images) {
    this.images = images;
  }

  public static Symmetry of(int sites, IntUnaryOperator image, IntPredicate flipped) {
    return new Symmetry(
        IntStream.range(0, sites)
            .map(site -> 2 * image.applyAsInt(site) + (flipped.test(site) ? 1 : 0))
            .toArray());
  }

  public static Symmetry identity(int sites) {
    return of(sites, site -> site, site -> false);
  }

  public static Symmetry spinFlip(int sites) {
    return of(sites, site -> site, site -> true);
  }

  public int image(int site) {
    return images[site] / 2;
  }

  /** The factor, 1 or -1, that Z of this site takes along. */
  public int sign(int site) {
    return 1 - 2 * (images[site] % 2);
  }

  public byte[] apply(byte[] bits) {
    byte[] moved = new byte[bits.length];
    for (int site = 0; site < bits.length; site++) {
      moved[image(site)] = (byte) (bits[site] ^ (images[site] % 2));
    }
    return moved;
  }

  private Symmetry then(Symmetry next) {
    return new Symmetry(Arrays.stream(images).map(at -> next.images[at / 2] ^ (at % 2)).toArray());
  }

  /** All products of the generators, with the identity first; nothing if they are too many. */
  public static Optional<Set<Symmetry>> group(int sites, List<Symmetry> generators, int most) {
    List<Symmetry> found = new ArrayList<>(List.of(identity(sites)));
    Set<Symmetry> known = new LinkedHashSet<>(found);
    for (int at = 0; at < found.size() && found.size() <= most; at++) {
      for (Symmetry generator : generators) {
        Symmetry product = found.get(at).then(generator);
        if (known.add(product)) {
          found.add(product);
        }
      }
    }
    return found.size() <= most ? Optional.of(known) : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Symmetry that && Arrays.equals(images, that.images);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(images);
  }
}
