package groundwalk.method.optimise;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Runners take turns of some steps each, and are judged by their mean energy over the second half
 * of the turn. After a heat the lowest go on to the next, and after the last the lowest has won.
 */
final class Race {
  /**
   * A runner that lies above the best by so many of the best's standard deviations of the local
   * energy will not pass it, unless its own deviation is larger still.
   */
  private static final double DECISIVE = 2;

  /** So many starts go on to the final. */
  static final int FINALISTS = 3;

  /**
   * One of them.
   *
   * @param start its number among the plan's
   * @param path through the symmetry sectors
   * @param deviation of the local energy
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Runner(int start, int[] path, double[] parameters, double energy, double deviation) {
    static Runner fresh(int start, int[] path, double[] parameters) {
      return new Runner(start, path, parameters, Double.POSITIVE_INFINITY, 0);
    }

    /** Some level of H lies within one deviation of a state's energy, so it may fall this far. */
    double promise() {
      return energy - deviation;
    }

    private boolean mayPass(Runner best) {
      return !(energy > best.energy + Math.max(DECISIVE * best.deviation, deviation));
    }
  }

  private final List<Runner> runners;

  /** The steps of a turn, in this heat and in those to come. */
  private int[] turns;

  private int current;

  Race(List<Runner> runners, int current, int... turns) {
    this.runners = new ArrayList<>(runners);
    this.current = current;
    this.turns = turns;
  }

  static Race restore(Unpacker in) {
    return new Race(
        Stream.generate(
                () ->
                    new Runner(
                        in.getInt(), in.getInts(), in.getDoubles(), in.getDouble(), in.getDouble()))
            .limit(in.getInt())
            .toList(),
        in.getInt(),
        in.getInts());
  }

  void save(Packer out) {
    out.putInt(runners.size());
    runners.forEach(
        runner ->
            out.putInt(runner.start)
                .putInts(runner.path)
                .putDoubles(runner.parameters)
                .putDouble(runner.energy)
                .putDouble(runner.deviation));
    out.putInt(current).putInts(turns);
  }

  /** The one whose turn it is; or the winner, once the race is over. */
  Runner runner() {
    return runners.get(current);
  }

  /** Those that are still in it; once it is over, with the winner first. */
  List<Runner> survivors() {
    return List.copyOf(runners);
  }

  boolean hasBeenJudged() {
    return runners.stream().anyMatch(runner -> Double.isFinite(runner.energy));
  }

  /** Ends it early, for the lowest of the runners that have had a turn. */
  void stop() {
    runners.sort(Comparator.comparingDouble(Runner::energy));
    current = 0;
    turns = new int[0];
  }

  int turn() {
    return turns[0];
  }

  boolean isOver() {
    return turns.length == 0;
  }

  /** Takes where the runner has come to, and what picks those that go on, from the lowest up. */
  void endTurn(
      double[] parameters, double energy, double deviation, UnaryOperator<List<Runner>> pick) {
    runners.set(current, new Runner(runner().start, runner().path, parameters, energy, deviation));
    if (++current < runners.size()) {
      return;
    }
    current = 0;
    runners.sort(Comparator.comparingDouble(Runner::energy));
    List<Runner> next =
        pick.apply(runners.stream().filter(other -> other.mayPass(runner())).toList());
    runners.clear();
    runners.addAll(next);
    turns = Arrays.copyOfRange(turns, runners.size() == 1 ? turns.length : 1, turns.length);
  }

  /** Ansatzes fall at different paces, so the best of each size goes on whatever its place. */
  static List<Runner> finalists(List<Runner> rising) {
    return Stream.concat(lowestOfEach(rising, runner -> runner.parameters.length), rising.stream())
        .distinct()
        .limit(FINALISTS)
        .toList();
  }

  static Stream<Runner> lowestOfEach(List<Runner> rising, Function<Runner, Object> kind) {
    Set<Object> seen = new HashSet<>();
    return rising.stream().filter(runner -> seen.add(kind.apply(runner)));
  }
}
