package groundwalk.physics.exact;

import groundwalk.core.BadInputException;
import groundwalk.core.Memory;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.operator.Operator;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** The basis states of a small system, or of one number of ones, in rising order. */
public final class Basis {
  public static final int MAX_SITES = 30;

  private static final int CHUNK = 2048;

  final int sites;
  private final int[] states;

  // A state's position is the sum of an entry for its high bits and one for its low bits.
  private final int lowBits;
  private final int[] lowPosition;
  private final int[] highPosition;

  public Basis(int sites, OptionalInt ones) {
    this.sites = sites;
    IntStream all = IntStream.range(0, 1 << sites);
    states =
        (ones.isPresent() ? all.filter(state -> Integer.bitCount(state) == ones.getAsInt()) : all)
            .toArray();
    lowBits = sites / 2;
    lowPosition = new int[1 << lowBits];
    highPosition = new int[1 << (sites - lowBits)];
    for (int position = 0; position < states.length; position++) {
      int high = states[position] >> lowBits;
      if (position == 0 || high != states[position - 1] >> lowBits) {
        highPosition[high] = position;
      }
      lowPosition[states[position] & (lowPosition.length - 1)] = position - highPosition[high];
    }
  }

  /** The space in which a model's spectrum is sought. */
  public static Basis of(Model model) {
    return new Basis(model.sites(), model.ones());
  }

  /** Refuses at once a problem that needs this many vectors and cannot fit. */
  public static void requireRoom(int sites, OptionalInt ones, int vectors) {
    if (sites > MAX_SITES) {
      throw new BadInputException(
          "exact diagonalisation of "
              + sites
              + " sites cannot fit; the limit is "
              + MAX_SITES
              + " sites. Find a state with the optimise command, and give its folder as --state");
    }
    double size =
        ones.isPresent()
            ? CombinatoricsUtils.binomialCoefficientDouble(sites, ones.getAsInt())
            : Math.scalb(1.0, sites);
    Memory.require("exact diagonalisation of " + sites + " sites", size * vectors * Double.BYTES);
  }

  public int size() {
    return states.length;
  }

  public int state(int position) {
    return states[position];
  }

  public int position(int state) {
    return highPosition[state >> lowBits] + lowPosition[state & (lowPosition.length - 1)];
  }

  @FunctionalInterface
  interface ColumnTask {
    void accept(int position, Entries entries);
  }

  /** Visits every column of an operator, on all cores. */
  void forEachColumn(Operator operator, ColumnTask task) {
    forEachColumn(operator, position -> true, task);
  }

  /** The same for some of them. */
  void forEachColumn(Operator operator, IntPredicate wanted, ColumnTask task) {
    IntStream.rangeClosed(0, (states.length - 1) / CHUNK)
        .parallel()
        .forEach(
            chunk -> {
              Entries entries = new Entries(operator);
              for (int position = chunk * CHUNK;
                  position < Math.min(states.length, (chunk + 1) * CHUNK);
                  position++) {
                if (wanted.test(position)) {
                  operator.column(states[position], sites, entries);
                  task.accept(position, entries);
                }
              }
            });
  }
}
