package groundwalk.physics.operator;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A product of Pauli matrices on distinct sites, written as in {@code X0Y2}. */
public final class PauliString implements Serializable {
  private final int[] sites;
  private final String letters;

  /** Takes the letter X, Y or Z of each site that has one. */
  public PauliString(SortedMap<Integer, Character> factors) {
    sites = factors.keySet().stream().mapToInt(Integer::intValue).toArray();
    StringBuilder text = new StringBuilder();
    factors.values().forEach(text::append);
    letters = text.toString();
  }

  private PauliString(int[] sites, String letters) {
    this.sites = sites;
    this.letters = letters;
  }

  /** One letter on each of these sites. */
  public static PauliString of(char letter, int... sites) {
    return new PauliString(
        IntStream.of(sites).sorted().toArray(), String.valueOf(letter).repeat(sites.length));
  }

  PauliString withLetter(int factor, char letter) {
    return new PauliString(
        sites, letters.substring(0, factor) + letter + letters.substring(factor + 1));
  }

  public int weight() {
    return sites.length;
  }

  public int site(int factor) {
    return sites[factor];
  }

  public String letters() {
    return letters;
  }

  /** The fewest sites that hold this string. */
  public int span() {
    return sites.length == 0 ? 0 : sites[sites.length - 1] + 1;
  }

  /** The sites whose letter is not {@code letter}, ascending. */
  int[] sitesWithout(char letter) {
    return IntStream.range(0, sites.length)
        .filter(k -> letters.charAt(k) != letter)
        .map(k -> sites[k])
        .toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PauliString that
        && Arrays.equals(sites, that.sites)
        && letters.equals(that.letters);
  }

  @Override
  public int hashCode() {
    int hash = letters.hashCode();
    for (int site : sites) {
      hash = hash * 1_000_003 + site;
    }
    return hash;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < sites.length; k++) {
      text.append(letters.charAt(k)).append(sites[k]);
    }
    return text.isEmpty() ? "I" : text.toString();
  }
}
