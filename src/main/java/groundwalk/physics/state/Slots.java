package groundwalk.physics.state;

import static groundwalk.physics.state.BondState.LANES;

import groundwalk.physics.operator.Bonds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Lays moves out in rows of lanes, so that a row reads two runs of consecutive slots and needs no
 * gather. The first slots are the sites. Moves that fit no such run, like those across a periodic
 * edge, get further slots that repeat their sites.
 */
final class Slots {
  private static final Bonds.Move EMPTY = new Bonds.Move(0, 0, 0, 0);

  /** The site that each slot repeats, or {@link Bonds#NONE} for a slot that always holds one. */
  final int[] sites;

  /** For each row, the first slot of its first sites and of its second sites. */
  final int[] starts;

  final Bonds.Move[] moves;
  final int[][] ofSite;
  final int[][] lanesOfSite;

  Slots(Bonds bonds, int siteCount) {
    List<Integer> slots = new ArrayList<>();
    // A whole row of ones follows the sites: single flips read it, and rows may run into it.
    while (slots.size() < siteCount + LANES || slots.size() % LANES != 0) {
      slots.add(slots.size() < siteCount ? slots.size() : Bonds.NONE);
    }
    Map<Integer, TreeMap<Integer, Bonds.Move>> byOffset = new TreeMap<>();
    for (Bonds.Move move : bonds.moves()) {
      byOffset
          .computeIfAbsent(
              move.second() == Bonds.NONE ? 0 : move.second() - move.first(),
              offset -> new TreeMap<>())
          .put(move.first(), move);
    }
    List<Integer> rowStarts = new ArrayList<>();
    List<Bonds.Move> lanes = new ArrayList<>();
    List<Bonds.Move> strays = new ArrayList<>();
    byOffset.forEach(
        (offset, left) -> {
          while (!left.isEmpty()) {
            int first = left.firstKey();
            if (offset > 0 && left.headMap(first + LANES).size() < 3) {
              strays.add(left.pollFirstEntry().getValue());
              continue;
            }
            rowStarts.addAll(List.of(first, offset == 0 ? siteCount : first + offset));
            IntStream.range(first, first + LANES)
                .forEach(site -> lanes.add(left.getOrDefault(site, EMPTY)));
            left.headMap(first + LANES).clear();
          }
        });
    while (strays.size() % LANES != 0) {
      strays.add(EMPTY);
    }
    for (int row = 0; row < strays.size(); row += LANES) {
      rowStarts.addAll(List.of(slots.size(), slots.size() + LANES));
      strays.subList(row, row + LANES).forEach(move -> slots.add(move.first()));
      strays.subList(row, row + LANES).forEach(move -> slots.add(move.second()));
    }
    lanes.addAll(strays);
    sites = slots.stream().mapToInt(Integer::intValue).toArray();
    ofSite = new int[siteCount][];
    Arrays.setAll(
        ofSite,
        site -> IntStream.range(0, sites.length).filter(slot -> sites[slot] == site).toArray());
    starts = rowStarts.stream().mapToInt(Integer::intValue).toArray();
    moves = lanes.toArray(Bonds.Move[]::new);
    lanesOfSite = new int[siteCount][];
    Arrays.setAll(
        lanesOfSite,
        site ->
            IntStream.range(0, moves.length)
                .filter(
                    lane ->
                        !moves[lane].equals(EMPTY)
                            && (moves[lane].first() == site || moves[lane].second() == site))
                .toArray());
  }

  int count() {
    return sites.length;
  }
}
