package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Evaluates the neighbours of several {@link BatchWalker}s together, before they ask for them. */
public final class Prefetch {
  /** Strings that wait. More would take memory, and fill the batches no better. */
  private static final int MOST_WAITING = 1 << 13;

  private final List<BatchWalker> walkers = new ArrayList<>();
  private final List<Integer> ends = new ArrayList<>();
  private final List<byte[]> strings = new ArrayList<>();

  /**
   * Announces that a walker will ask for an operator's column after this move, which may be empty.
   */
  public void add(BatchWalker walker, Flips move, Operator operator) {
    byte[] position = BatchWalker.flipped(walker.bits(), move);
    if (walker.known != null && Arrays.equals(walker.known.strings().get(0), position)) {
      return;
    }
    strings.add(position);
    operator.connect(
        position,
        new Flips(position.length),
        (flips, re, im) -> strings.add(BatchWalker.flipped(position, flips)));
    walkers.add(walker);
    ends.add(strings.size());
    if (strings.size() >= MOST_WAITING) {
      evaluate();
    }
  }

  public void evaluate() {
    if (walkers.isEmpty()) {
      return;
    }
    ComplexArray logs = ComplexArray.zeros(strings.size(), true);
    walkers.get(0).state.logAmplitudes(strings, logs);
    for (int k = 0, start = 0; k < walkers.size(); start = ends.get(k++)) {
      walkers.get(k).known =
          BatchWalker.Batch.of(List.copyOf(strings.subList(start, ends.get(k))), logs, start);
    }
    walkers.clear();
    ends.clear();
    strings.clear();
  }
}
