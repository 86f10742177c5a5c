package groundwalk.physics.operator;

import groundwalk.core.Bits;
import groundwalk.core.DisjointSets;
import groundwalk.core.RandomStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The number of ones in each piece of a graph. Exchanges cannot carry a one from piece to piece.
 *
 * @param pieces the sites of each, in rising order
 */
public record Fillings(List<List<Integer>> pieces, List<Integer> ones) implements Charges {
  /** All sites as one piece. */
  public static Fillings of(int sites, int ones) {
    return new Fillings(List.of(IntStream.range(0, sites).boxed().toList()), List.of(ones));
  }

  /** The sets of sites that the operator's moves join, in the order of their first sites. */
  public static List<List<Integer>> piecesOf(PauliSum operator, int sites) {
    DisjointSets joined = new DisjointSets(sites);
    for (int[] flipped : operator.flipSets()) {
      Arrays.stream(flipped).forEach(site -> joined.join(flipped[0], site));
    }
    return List.copyOf(
        IntStream.range(0, sites)
            .boxed()
            .collect(Collectors.groupingBy(joined::root, TreeMap::new, Collectors.toList()))
            .values());
  }

  /** The fillings of this string. */
  public static Fillings of(List<List<Integer>> pieces, byte[] bits) {
    return new Fillings(pieces, pieces.stream().map(piece -> count(piece, bits)).toList());
  }

  /** Shares the ones as the means of Z do, and rounds by the largest remainders. */
  public static Fillings sharing(int total, List<List<Integer>> pieces, double[] z) {
    double[] wanted =
        pieces.stream()
            .mapToDouble(piece -> piece.stream().mapToDouble(site -> (1 - z[site]) / 2).sum())
            .toArray();
    int[] ones = new int[pieces.size()];
    for (int left = total; left > 0; left--) {
      ones[
          IntStream.range(0, ones.length)
              .filter(k -> ones[k] < pieces.get(k).size())
              .boxed()
              .max(Comparator.comparingDouble(k -> wanted[k] - ones[k]))
              .orElseThrow()]++;
    }
    return new Fillings(pieces, Arrays.stream(ones).boxed().toList());
  }

  private static int count(List<Integer> piece, byte[] bits) {
    return piece.stream().mapToInt(site -> bits[site]).sum();
  }

  public int total() {
    return ones.size() == 1 ? ones.get(0) : ones.stream().mapToInt(Integer::intValue).sum();
  }

  /** Whether each piece is as near half filling as it can be. */
  public boolean areBalanced() {
    return IntStream.range(0, pieces.size())
        .allMatch(k -> Math.abs(2 * ones.get(k) - pieces.get(k).size()) <= 1);
  }

  @Override
  public boolean allow(byte[] bits, Flips flips) {
    // The last piece follows from the total.
    for (int k = 0; k < pieces.size() - 1; k++) {
      int change = 0;
      for (int flip = 0; flip < flips.count(); flip++) {
        int site = flips.site(flip);
        change += Collections.binarySearch(pieces.get(k), site) < 0 ? 0 : 1 - 2 * bits[site];
      }
      if (change != 0) {
        return false;
      }
    }
    return flips.weightChange(bits) == 0;
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return Bits.objectionToWeight(bits, total())
        .or(
            () ->
                pieces.size() == 1 || of(pieces, bits).equals(this)
                    ? Optional.empty()
                    : Optional.of("the pieces of the graph need " + ones + " ones"));
  }

  @Override
  public byte[] random(RandomStream random) {
    byte[] bits = new byte[pieces.stream().mapToInt(List::size).sum()];
    for (int k = 0; k < pieces.size(); k++) {
      byte[] own = Bits.random(pieces.get(k).size(), ones.get(k), random);
      for (int place = 0; place < own.length; place++) {
        bits[pieces.get(k).get(place)] = own[place];
      }
    }
    return bits;
  }

  @Override
  public byte[] likeliest(double[] z) {
    byte[] bits = new byte[z.length];
    for (int k = 0; k < pieces.size(); k++) {
      pieces.get(k).stream()
          .sorted(Comparator.comparingDouble(site -> z[site]))
          .limit(ones.get(k))
          .forEach(site -> bits[site] = 1);
    }
    return bits;
  }
}
