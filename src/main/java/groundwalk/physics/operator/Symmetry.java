package groundwalk.physics.operator;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A map of bit strings that permutes the sites, and may flip some of them. */
public final class Symmetry implements Serializable {
  private static final long serialVersionUID = 1L;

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

  /** Takes the image of every site. */
  public static Symmetry permutation(int[] images) {
    return of(images.length, site -> images[site], site -> false);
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

  /** The same move between the images of its sites, with the lower of them first. */
  public Bonds.Move apply(Bonds.Move move) {
    int first = image(move.first());
    if (move.second() == Bonds.NONE) {
      return new Bonds.Move(first, Bonds.NONE, move.unequal(), move.equal());
    }
    int second = image(move.second());
    boolean alike = sign(move.first()) == sign(move.second());
    return new Bonds.Move(
        Math.min(first, second),
        Math.max(first, second),
        alike ? move.unequal() : move.equal(),
        alike ? move.equal() : move.unequal());
  }

  /** How often it must be repeated to give the identity. */
  public int order() {
    Symmetry identity = identity(images.length);
    return 1 + (int) Stream.iterate(this, power -> !power.equals(identity), this::then).count();
  }

  public Symmetry inverse() {
    int[] back = new int[images.length];
    IntStream.range(0, images.length)
        .forEach(site -> back[image(site)] = 2 * site + images[site] % 2);
    return new Symmetry(back);
  }

  public int sites() {
    return images.length;
  }

  /** This map, and then the next. */
  public Symmetry then(Symmetry next) {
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
